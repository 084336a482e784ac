package lower

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

func (l *lowerer) composite(e *tree.Composite) access {
	parts := l.operands(nil, e.Parts)
	if !l.livesInMemory(e.Type) {
		words := make([]ir.Operand, 0, e.Type.Words)
		for _, part := range parts {
			words = append(words, part.Words...)
		}
		return access{Value: ir.Value{Type: e.Type, Words: words}}
	}
	whole := access{Value: l.newValue(e.Type), isFresh: true}
	var offset int32
	for _, part := range parts {
		l.store(whole.part(offset, part.Type), part)
		offset += part.Type.Words
	}
	return whole
}

// someFields builds a struct from the fields that are named, and zeros.
func (l *lowerer) someFields(e *tree.Composite) access {
	parts := l.operands(nil, e.Parts)
	l.at(e.At)
	if l.livesInMemory(e.Type) {
		whole := access{Value: l.routine(bytecode.Zero, e.Type), isFresh: true}
		for i, part := range parts {
			l.store(whole.part(e.Type.Fields[e.Fields[i]].Offset, part.Type), part)
		}
		return whole
	}
	words := make([]ir.Operand, e.Type.Words)
	for i, part := range parts {
		copy(words[e.Type.Fields[e.Fields[i]].Offset:], part.Words)
	}
	e.Type.EachRef(func(offset int32, of *types.Type) {
		if of.IsCollection() && words[offset].IsConst() {
			words[offset] = l.routine(bytecode.Zero, of).Words[0]
		}
	})
	return access{Value: ir.Value{Type: e.Type, Words: words}}
}

func (l *lowerer) repeat(e *tree.Repeat) access {
	if e.Type.Elem.HasCollections {
		return l.repeatEach(e)
	}
	first := l.value(e.X)
	if e.Type.Kind == types.KindList {
		l.at(e.At)
		return access{Value: l.routine(bytecode.ListRepeat, e.Type, intValue(e.Len), first)}
	}
	whole := access{Value: l.newValue(e.Type), isFresh: true}
	if whole.InMemory {
		l.at(e.At)
		l.store(whole.part(0, first.Type), first)
		l.emit(ir.Instr{Op: ir.Fill, Place: whole.Place, X: ir.Constant(first.Type.Words)})
	}
	return whole
}

// repeatEach computes every element anew. The whole starts as a zero, so that a
// save finds a valid value while an element waits.
func (l *lowerer) repeatEach(e *tree.Repeat) access {
	defer l.release(l.live)
	l.at(e.At)
	whole := l.keep(access{Value: l.routine(bytecode.Zero, e.Type), isFresh: true})
	counter := l.keep(access{Value: intValue(0)})
	l.count(e.At, counter.Words[0], ir.Constant(e.Len), func() {
		value := l.value(e.X)
		if l.at(e.At); e.Type.Kind == types.KindList {
			l.routine(bytecode.ListPush, types.None, whole, value)
		} else {
			l.store(elementAt(whole, counter, e.At), value)
		}
	}, nil)
	return access{Value: whole, isFresh: true}
}
