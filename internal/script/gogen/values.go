package gogen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// The types of the generated variables.
const (
	wordType  = "int32"
	wordsType = "native.Words"
)

// placeRegisters decides which registers get Go variables. A pinned one would have to be
// stored at each suspension and loaded after it, which is only worth it for the few that
// are used most in loops that never suspend.
func (w *writer) placeRegisters() {
	const mostPromoted = 16
	fn := w.fn
	uses := make([]int, len(fn.Regs))
	count := func(reg ir.Reg) { uses[reg]++ }
	for _, l := range w.loops {
		for i := l.head; i <= l.end && !l.suspends; i++ {
			fn.Code[i].EachUse(count)
			fn.Code[i].EachDef(count)
		}
	}
	w.atHome = make([]bool, len(fn.Regs))
	for reg, info := range fn.Regs {
		if w.atHome[reg] = info.Pinned; info.Pinned && info.BlockWords == 0 && uses[reg] > 0 {
			w.promoted = append(w.promoted, ir.Reg(reg))
		}
	}
	slices.SortStableFunc(w.promoted, func(a, b ir.Reg) int { return cmp.Compare(uses[b], uses[a]) })
	w.promoted = w.promoted[:min(len(w.promoted), mostPromoted)]
	for _, reg := range w.promoted {
		w.atHome[reg] = false
	}
}

func (w *writer) use(name string) string {
	w.used[name] = true
	return name
}

func (w *writer) declare(name, of string) string {
	w.variables[name] = of
	return name
}

// space returns the value of f, g or k: the frame, the globals or the constants.
func (w *writer) space(name string) string {
	switch name {
	case "f":
		return fmt.Sprintf("(*[%d]int32)(t.Frame(at))", w.fn.Out.Words)
	case "g":
		return fmt.Sprintf("(*[%d]int32)(t.Globals())", len(w.Out.FirstGlobals))
	default:
		return fmt.Sprintf("(*[%d]int32)(t.Constants())", len(w.Out.Constants))
	}
}

var spaceNames = [...]string{bytecode.InFrame: "f", bytecode.InGlobals: "g", bytecode.InConstants: "k"}

func (w *writer) wordIn(space bytecode.Space, offset int32) string {
	return fmt.Sprintf("%s[%d]", w.use(spaceNames[space]), offset)
}

func (w *writer) frameWord(reg bytecode.Reg) string { return w.wordIn(bytecode.InFrame, reg) }

func (w *writer) offsetOf(place ir.Place) int32 { return w.fn.Homes[place.Block] + place.Offset }

func (w *writer) variable(reg ir.Reg) string {
	if w.atHome[reg] {
		return w.frameWord(w.fn.Homes[reg])
	}
	return w.declare(fmt.Sprint("v", reg), wordType)
}

// read returns an operand as a Go expression.
func (w *writer) read(o ir.Operand) string {
	if o.IsConst() {
		return fmt.Sprint(o.Const)
	}
	return w.variable(o.Reg)
}

func (w *writer) set(to, from string) {
	if to != from {
		w.printf("%s = %s", to, from)
	}
}

// assign sets a register, unless it is none. The collector finds references only at their homes.
func (w *writer) assign(reg ir.Reg, value string) {
	if reg == 0 {
		return
	}
	name := w.variable(reg)
	w.set(name, value)
	if w.fn.Regs[reg].Ref != nil {
		w.set(w.frameWord(w.fn.Homes[reg]), name)
	}
	if w.found.needs(reg) {
		w.found = lookUp{}
	}
}

// readAll returns an expression for each word of some small values.
func (w *writer) readAll(values []ir.Value) (words []string) {
	for _, value := range values {
		for i := range value.Type.Words {
			if value.InMemory {
				words = append(words, w.wordIn(value.Place.Space, w.offsetOf(value.Place)+i))
			} else {
				words = append(words, w.read(value.Words[i]))
			}
		}
	}
	return words
}

// assignAll is the reverse of readAll.
func (w *writer) assignAll(values []ir.Value, words []string) {
	for _, value := range values {
		for i := range value.Type.Words {
			if value.InMemory {
				w.set(w.frameWord(w.offsetOf(value.Place)+i), words[i])
			} else {
				w.assign(value.Words[i].Reg, words[i])
			}
		}
		words = words[value.Type.Words:]
	}
}

// put lays values out in the frame from a word on, and returns the one after them.
func (w *writer) put(to bytecode.Reg, values []ir.Value) bytecode.Reg {
	for _, value := range values {
		if value.InMemory {
			from := bytecode.Place{Space: value.Place.Space, Offset: w.offsetOf(value.Place)}
			w.transfer(&bytecode.Transfer{To: bytecode.Place{Offset: to}, From: from, Words: value.Type.Words}, ir.Operand{})
		}
		for i, word := range value.Words {
			w.set(w.frameWord(to+int32(i)), w.read(word))
		}
		to += value.Type.Words
	}
	return to
}

// take is the reverse of put.
func (w *writer) take(values []ir.Value, from bytecode.Reg) {
	for _, value := range values {
		if value.InMemory {
			to := bytecode.Place{Offset: w.offsetOf(value.Place)}
			w.transfer(&bytecode.Transfer{To: to, From: bytecode.Place{Offset: from}, Words: value.Type.Words}, ir.Operand{})
		}
		for i, word := range value.Words {
			if !word.IsConst() {
				w.assign(word.Reg, w.frameWord(from+int32(i)))
			}
		}
		from += value.Type.Words
	}
}

// isFree reports whether a copy takes no steps, and so needs no help.
func isFree(t *bytecode.Transfer) bool {
	return t.Words < bytecode.WordsPerStep && t.To.Space != bytecode.InProperties && t.From.Space != bytecode.InProperties
}

// transfer copies words. The index is for the side that has an extent, if one does.
func (w *writer) transfer(t *bytecode.Transfer, index ir.Operand) {
	extent := max(t.To.Extent, t.From.Extent)
	if !isFree(t) {
		if extent > 0 {
			w.set(w.frameWord(max(t.To.Index, t.From.Index)), w.read(index))
		}
		w.serve(w.next())
		return
	}
	if extent > 0 && !w.checkIndex(index, extent) {
		return
	}
	run := func(place bytecode.Place) string {
		return fmt.Sprintf("*(*[%d]int32)(%s[%s:])", t.Words, w.use(spaceNames[place.Space]), w.subscript(place.Offset, place.Extent, index))
	}
	w.set(run(t.To), run(t.From))
}

// checkIndex faults unless an index is below an extent. It reports whether it ever is.
func (w *writer) checkIndex(index ir.Operand, extent int32) bool {
	if !index.IsConst() {
		w.faultIf(fmt.Sprintf("uint32(%s) >= %d", w.read(index), extent), w.last(), w.read(index))
	} else if uint32(index.Const) >= uint32(extent) {
		w.faultIf("", w.last(), w.read(index))
	}
	return w.reachable
}

// subscript is written so that Go, having seen checkIndex, needs no check of its own.
func (w *writer) subscript(offset, extent int32, index ir.Operand) string {
	switch {
	case extent == 0:
		return fmt.Sprint(offset)
	case index.IsConst():
		return fmt.Sprint(offset + index.Const)
	default:
		return strings.TrimPrefix(fmt.Sprintf("%d+uint(uint32(%s))", offset, w.read(index)), "0+")
	}
}
