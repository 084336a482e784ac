package gogen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

// routine writes out the common case of the routines that take no steps on small values, and leaves all else to the machine.
func (w *writer) routine(in *ir.Instr) {
	if !isSmallRoutine(in) {
		w.service(in)
		return
	}
	switch in.Routine {
	case bytecode.Length:
		w.assign(in.Results[0].Words[0].Reg, w.lengthOf(in.Args[0].Words[0]))
	case bytecode.StringLength:
		w.assign(in.Results[0].Words[0].Reg, "t.StringLen("+w.read(in.Args[0].Words[0])+")")
	case bytecode.ListGet, bytecode.ListSet:
		w.element(in)
	case bytecode.ListPush:
		w.push(in)
	case bytecode.ListPop:
		w.pop(in)
	case bytecode.MapHas, bytecode.MapGet, bytecode.MapPeek, bytecode.MapReach, bytecode.MapSet, bytecode.MapGetOr:
		w.entry(in)
	default:
		w.service(in)
	}
}

// isSmallRoutine reports whether all of a routine's values are in registers.
func isSmallRoutine(in *ir.Instr) bool {
	isLarge := func(value ir.Value) bool { return value.InMemory || value.Type.Words == 0 }
	return len(in.Args) > 0 && !slices.ContainsFunc(in.Args, isLarge) && !slices.ContainsFunc(in.Results, isLarge) &&
		(!in.Args[0].Type.IsCollection() || !in.Args[0].Words[0].IsConst())
}

// lookUpList sets three variables, whose names end alike, to a list's length and place.
func (w *writer) lookUpList(suffix, handle string) {
	w.printf("%s = t.Len(%s)", w.declare("n"+suffix, wordType), handle)
	w.printf("%s, %s = t.Items(%s)", w.declare("p"+suffix, wordsType), w.declare("i"+suffix, wordType), handle)
}

func (w *writer) heldList(list ir.Operand) (suffix string) {
	if w.index < w.heldUntil {
		return w.held[list.Reg]
	}
	return ""
}

func (w *writer) lengthOf(collection ir.Operand) string {
	if suffix := w.heldList(collection); suffix != "" {
		return "n" + suffix
	}
	return "t.Len(" + w.read(collection) + ")"
}

// elementWords returns some words of an element of a list that lookUpList has found.
func (w *writer) elementWords(suffix string, list *types.Type, index string, offset ir.Operand, count int32) []string {
	if width := list.SlotWords(); width > 1 {
		index = fmt.Sprintf("%s*%d", index, width)
	}
	return w.wordsAt("p"+suffix, "i"+suffix+" + "+index, offset, count)
}

func (w *writer) wordsAt(base, start string, offset ir.Operand, count int32) (words []string) {
	if !offset.IsConst() {
		start += " + " + w.read(offset)
	}
	for i := range count {
		words = append(words, fmt.Sprintf("*native.At(%s, %s)", base, strings.TrimSuffix(fmt.Sprint(start, " + ", offset.Const+i), " + 0")))
	}
	return words
}

// partOf returns what a routine reads or writes of an item, and the test that this lies within the item, if one is needed.
func (w *writer) partOf(in *ir.Instr) (part ir.Value, offset ir.Operand, andFits string) {
	if part, offset = in.Args[len(in.Args)-1], in.Args[2].Words[0]; len(in.Results) > 0 {
		part = in.Results[0]
	}
	if !offset.IsConst() {
		andFits = fmt.Sprintf(" && uint32(%s) <= %d", w.read(offset), in.Args[0].Type.Elem.Words-part.Type.Words)
	}
	return part, offset, andFits
}

// movePart reads words into a routine's result, or else writes its last argument to them.
func (w *writer) movePart(in *ir.Instr, words []string) {
	if len(in.Results) > 0 {
		w.assignAll(in.Results, words)
		return
	}
	for i, word := range w.readAll(in.Args[len(in.Args)-1:]) {
		w.set(words[i], word)
	}
}

// orService ends the block of a common case with the machine's handling of all others.
func (w *writer) orService(in *ir.Instr) {
	w.printf("} else {")
	w.service(in)
	w.printf("}")
}

func (w *writer) element(in *ir.Instr) {
	list, index := in.Args[0].Words[0], w.read(in.Args[1].Words[0])
	suffix := w.heldList(list)
	if suffix == "" {
		w.lookUpList("", w.read(list))
	}
	if in.Args[1].Words[0].IsConst() { // Go would refuse a negative one below, or an overflow
		w.set(w.declare("j", wordType), index)
		index = "j"
	}
	part, offset, andFits := w.partOf(in)
	words := w.elementWords(suffix, in.Args[0].Type, index, offset, part.Type.Words)
	if in.IsWordRoutine() {
		w.faultIf(fmt.Sprintf("uint32(%s) >= uint32(%s)", index, "n"+suffix), w.last(), index)
		w.movePart(in, words)
		return
	}
	w.printf("if uint32(%s) < uint32(%s)%s {", index, "n"+suffix, andFits)
	w.moveApart(in, words)
	w.orService(in)
}

// moveApart is movePart for words whose place may depend on a register of the result.
func (w *writer) moveApart(in *ir.Instr, words []string) {
	if len(in.Results) > 0 && len(words) > 1 {
		names := passedNames("r", int32(len(words)))
		for i, name := range names {
			w.set(w.declare(name, wordType), words[i])
		}
		words = names
	}
	w.movePart(in, words)
}

func (w *writer) push(in *ir.Instr) {
	list := w.read(in.Args[0].Words[0])
	if in.IsWordRoutine() {
		w.printf("for !t.Push(%s) {", list)
		w.serve(w.last())
		w.printf("}")
	} else {
		w.printf("if t.Push(%s) {", list)
	}
	w.lookUpList("", list)
	w.movePart(in, w.elementWords("", in.Args[0].Type, "(n-1)", ir.Operand{}, in.Args[1].Type.Words))
	if !in.IsWordRoutine() {
		w.orService(in)
	}
}

func (w *writer) pop(in *ir.Instr) {
	list := w.read(in.Args[0].Words[0])
	w.lookUpList("", list)
	w.printf("if n > 0 {\nt.Pop(%s)", list)
	w.movePart(in, w.elementWords("", in.Args[0].Type, "(n-1)", ir.Operand{}, in.Results[0].Type.Words))
	w.orService(in)
}

// lookUp is the map and the key whose entry the variable e holds, so that `m[k] += 1` searches once.
type lookUp [3]ir.Operand

func (l lookUp) needs(reg ir.Reg) bool { return slices.Contains(l[:], ir.Operand{Reg: reg}) }

func (w *writer) find(in *ir.Instr) {
	m, key := in.Args[0].Words[0], in.Args[1].Words
	wanted, method := lookUp{m, key[0]}, "Find"
	if len(key) == 2 {
		wanted[2], method = key[1], "FindPair"
	}
	if w.found != wanted {
		w.printf("%s = t.%s(%s)", w.declare("e", wordsType), method, strings.Join(w.readAll(in.Args[:2]), ", "))
		w.found = wanted
	}
}

func (w *writer) entry(in *ir.Instr) {
	key := in.Args[1].Words
	if len(key) > 2 {
		w.service(in)
		return
	}
	w.find(in)
	start := fmt.Sprint(len(key))
	switch in.Routine {
	case bytecode.MapHas:
		w.assign(in.Results[0].Words[0].Reg, "native.Word(e != nil)")
		return
	case bytecode.MapGetOr:
		w.printf("if e != nil {")
		w.movePart(in, w.wordsAt("e", start, ir.Operand{}, in.Results[0].Type.Words))
		w.printf("} else {")
		w.moveApart(in, w.readAll(in.Args[2:]))
		w.printf("}")
		return
	default:
	}
	part, offset, andFits := w.partOf(in)
	words := w.wordsAt("e", start, offset, part.Type.Words)
	switch {
	case in.IsWordRoutine() && in.Routine == bytecode.MapGet:
		w.faultIf("e == nil", w.last(), w.read(key[0]))
		w.movePart(in, words)
	case in.IsWordRoutine() && in.Routine == bytecode.MapSet:
		w.printf("if e == nil {")
		w.set(w.frameWord(w.Out.Code[w.last()].C), w.read(key[0]))
		w.serve(w.last())
		w.find(in)
		w.printf("}")
		w.movePart(in, words)
	case in.Routine == bytecode.MapPeek && andFits == "" && !part.Type.HasCollections:
		w.printf("if e != nil {")
		w.movePart(in, words)
		w.printf("} else {")
		w.movePart(in, slices.Repeat([]string{"0"}, len(words)))
		w.printf("}")
	default:
		w.printf("if e != nil%s {", andFits)
		w.moveApart(in, words)
		w.orService(in)
	}
}
