package lower

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// maxRegisterWordsFor trades speed for size in a huge script, where a few bytes of
// source must not turn into dozens of instructions.
func maxRegisterWordsFor(p *tree.Program) int32 {
	const hugeBytes, usual, inHuge = 512 << 10, 16, 2
	size := 0
	for _, file := range p.Files {
		size += len(file.Text)
	}
	if size > hugeBytes {
		return inHuge
	}
	return usual
}

// livesInMemory reports whether values of a type are kept as blocks: large ones, and any that can be indexed.
func (t *tables) livesInMemory(of *types.Type) bool {
	if of.IsScalar() || of.Words == 0 {
		return false
	}
	if of.Kind == types.KindArray || of.Words > t.maxRegisterWords {
		return true
	}
	inMemory, known := t.inMemory[of]
	if !known {
		inMemory = slices.ContainsFunc(of.Fields, func(f types.Field) bool { return t.livesInMemory(f.Type) })
		t.inMemory[of] = inMemory
	}
	return inMemory
}

func scalar(of *types.Type, word ir.Operand) ir.Value {
	return ir.Value{Type: of, Words: []ir.Operand{word}}
}

func intValue(n int32) ir.Value { return scalar(types.Int, ir.Constant(n)) }

// newValue returns fresh registers for a value.
func (l *lowerer) newValue(of *types.Type) ir.Value {
	if l.livesInMemory(of) {
		return ir.Value{Type: of, InMemory: true, Place: ir.Place{Block: l.fn.NewBlock(of)}}
	}
	words := make([]ir.Operand, of.Words)
	of.EachWord(func(offset int32, scalar *types.Type) { words[offset].Reg = l.fn.NewReg(scalar) })
	return ir.Value{Type: of, Words: words}
}

// copyAs returns a copy of a value in fresh registers.
func (l *lowerer) copyAs(of *types.Type, value ir.Value) ir.Value {
	fresh := l.newValue(of)
	l.store(access{Value: fresh}, value)
	return fresh
}

func (t *tables) constant(c *tree.Const) ir.Value {
	if c.Type.Words == 0 {
		return ir.Value{Type: c.Type}
	}
	if c.Type.IsScalar() && !c.Type.HasRefs {
		return scalar(c.Type, ir.Constant(c.Value.Words[0]))
	}
	key := constantKey{&c.Value.Words[0], c.Type}
	value, known := t.constants[key]
	if known {
		return value
	}
	value.Type = c.Type
	if t.livesInMemory(c.Type) {
		value.InMemory, value.Place = true, ir.Place{Space: bytecode.InConstants, Offset: int32(len(t.out.Constants))}
		t.out.Constants = t.appendWords(t.out.Constants, c.Value, c.Type)
	} else {
		for _, word := range t.appendWords(nil, c.Value, c.Type) {
			value.Words = append(value.Words, ir.Constant(word))
		}
	}
	t.constants[key] = value
	return value
}

// access is a part of a variable or of a value, not yet read or written. Its
// Value may be in any space, whatever its type.
type access struct {
	ir.Value
	indices []index
	// in is set for a part of an element of a list or map. Place and indices then count within that element.
	in *item
	// missingIsZero is set for the read of a compound assignment, which a missing key does not fault.
	missingIsZero bool
	// isHeld is whether the whole needs no place in the record: it is a variable, or has one already.
	isHeld bool
	// isFresh marks a block that nothing else refers to, which a new local can take over.
	isFresh bool
	// several holds the results of a call that has more than one.
	several []ir.Value
}

// index is a computed index into an array.
type index struct {
	operand        ir.Operand
	length, stride int32
	at             source.Span
	// unchecked is set on a path through a list or map, which is checked only as it is followed.
	unchecked bool
}

func variableIn(space bytecode.Space, offset int32, of *types.Type) access {
	return access{Value: ir.Value{Type: of, InMemory: true, Place: ir.Place{Space: space, Offset: offset}}, isHeld: true}
}

// part narrows a to what has a type at an offset.
func (a access) part(offset int32, of *types.Type) access {
	a.Type, a.isFresh = of, false
	if a.InMemory {
		a.Place.Offset += offset
	} else {
		a.Words = a.Words[offset : offset+of.Words]
	}
	return a
}

// subscript computes the index or key for whole. Both stay alive until the caller releases them.
func (l *lowerer) subscript(whole *access, e *tree.Index) ir.Value {
	if !whole.isHeld {
		l.hold(whole.Value)
		whole.isHeld = true
	}
	value := l.value(e.Index)
	l.hold(value)
	return value
}

// element narrows an array to one element, and checks the index unless that is to be done later.
func (l *lowerer) element(array access, e *tree.Index, checkLater bool) access {
	i, length := l.subscript(&array, e).Words[0], e.X.Info().Type.Len
	if i.IsConst() && uint32(i.Const) < uint32(length) {
		return array.part(i.Const*e.Type.Words, e.Type)
	}
	if !checkLater {
		l.at(e.At)
		l.emit(ir.Instr{Op: ir.Check, X: i, Y: ir.Constant(length)})
	}
	array.indices = append(slices.Clip(array.indices), index{i, length, e.Type.Words, e.At, checkLater})
	return array.part(0, e.Type)
}

// locate returns the place of an access in memory, and the offset that its indices add.
func (l *lowerer) locate(a access) (place ir.Place, offset ir.Operand) {
	place = a.Place
	for n, i := range a.indices {
		l.at(i.at)
		if i.unchecked {
			l.emit(ir.Instr{Op: ir.Check, X: i.operand, Y: ir.Constant(i.length)})
		}
		term := i.operand
		if i.stride != 1 {
			term = l.arith(arith.Mul, term, ir.Constant(i.stride))
		}
		if n > 0 {
			term = l.arith(arith.Add, offset, term)
		}
		offset, place.Extent = term, max(place.Extent, 1)+(i.length-1)*i.stride
	}
	return place, offset
}

// load reads an access.
func (l *lowerer) load(a access) ir.Value {
	if a.in != nil && a.missingIsZero {
		return l.loadItem(a, bytecode.MapPeek)
	}
	if a.in != nil {
		return l.loadItem(a, bytecode.MapGet)
	}
	if a.Type.Words == 0 {
		return ir.Value{Type: a.Type}
	}
	isStable := a.Place.Space == bytecode.InFrame || a.Place.Space == bytecode.InConstants
	if !a.InMemory || l.livesInMemory(a.Type) && isStable && len(a.indices) == 0 {
		return a.Value
	}
	place, offset := l.locate(a)
	value := l.newValue(a.Type)
	if value.InMemory {
		l.emitWide(ir.Instr{Op: ir.Read, Place: place, Y: offset}, ir.Wide{Results: []ir.Value{value}})
		return value
	}
	a.Type.EachWord(func(word int32, scalar *types.Type) {
		l.emit(ir.Instr{Op: ir.Load, Dst: value.Words[word].Reg, Place: wordOf(place, word, scalar), Y: offset})
	})
	return value
}

// store writes an access, word by word.
func (l *lowerer) store(a access, value ir.Value) {
	if a.in != nil {
		l.storeItem(a, value)
		return
	}
	if !a.InMemory || a.Type.Words == 0 {
		for i, word := range value.Words {
			l.move(a.Words[i], word)
		}
		return
	}
	place, offset := l.locate(a)
	if value.InMemory {
		l.emitWide(ir.Instr{Op: ir.Write, Place: place, Y: offset}, ir.Wide{Args: []ir.Value{value}})
		return
	}
	a.Type.EachWord(func(word int32, scalar *types.Type) {
		l.emit(ir.Instr{Op: ir.Store, X: value.Words[word], Place: wordOf(place, word, scalar), Y: offset})
	})
}

func wordOf(place ir.Place, word int32, scalar *types.Type) ir.Place {
	place.Offset += word
	place.Kind = scalar.Kind
	return place
}
