package machine

import (
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/chars"
	"github.com/tapir/tapir/internal/lang/types"
)

// A new string is built in Runner.text, which no collection moves, and then copied to the heap.

// startText returns room for a string of a size and takes the steps for making it, or faults.
func (r *Runner) startText(size, moreSteps int64) (text []byte, ok bool) {
	if size > int64(r.limits.Bytes) {
		return nil, r.tooLarge(0)
	}
	if !r.charge(size/256 + moreSteps) {
		return nil, false
	}
	if int(size) > cap(r.text) {
		r.text = grown(r.text[:0], int(size))
	}
	return r.text[:0], true
}

// finishText makes text the result of a routine.
func (r *Runner) finishText(call *bytecode.RoutineCall, words []int32, text []byte) bool {
	r.text = text
	return r.makeString(&words[call.Params.Words], viewOf(text))
}

// appendSaid appends a value as `say` writes it, or faults.
func (r *Runner) appendSaid(text []byte, value []int32, t *types.Type, f types.Format) ([]byte, bool) {
	bytes, ok := r.measureCopy(value, t, true)
	if !ok {
		return text, false
	}
	start, limit := len(text), r.limits.Bytes
	lent := r.lend(value, t)
	text = lent.AppendFormatted(text, t, f, limit)
	steps := printSteps(len(text)-start, int(t.Words)+len(lent.Items)) - deepCopySteps(bytes)/2
	if len(text) > limit {
		return text, r.tooLarge(max(steps, 0))
	}
	return text, r.chargeDone(max(steps, 0))
}

var asSaid = types.Format{Decimals: -1}

func (r *Runner) concat(call *bytecode.RoutineCall, words []int32) bool {
	parts := call.Params.Fields
	var size int64
	for i := range parts {
		if parts[i].Type.Kind == types.KindString {
			size += int64(len(r.in.view(words[parts[i].Offset])))
		}
	}
	text, ok := r.startText(size, int64(1+len(parts)/4))
	for i := 0; ok && i < len(parts); i++ {
		switch part := &parts[i]; part.Type.Kind {
		case types.KindString:
			text = append(text, r.in.view(words[part.Offset])...)
		case types.KindInt:
			text = strconv.AppendInt(text, int64(words[part.Offset]), 10)
		default:
			text, ok = r.appendSaid(text, words[part.Offset:], part.Type, asSaid)
		}
	}
	return ok && r.finishText(call, words, text)
}

func (r *Runner) format(call *bytecode.RoutineCall, words []int32) bool {
	t := call.Params.Fields[0].Type
	f := types.Format{Width: words[t.Words], Zeros: words[t.Words+1] != 0, Decimals: words[t.Words+2]}
	text, ok := r.startText(int64(max(f.Width, f.Decimals, 0)), 1)
	if ok && t.IsScalar() && !t.HasRefs && t.Kind != types.KindEnum {
		text = types.Value{Words: words}.AppendFormatted(text, t, f, r.limits.Bytes)
	} else if ok {
		text, ok = r.appendSaid(text, words, t, f)
	}
	return ok && r.finishText(call, words, text)
}

func (r *Runner) listJoin(call *bytecode.RoutineCall, words []int32) bool {
	h, separator := r.in.heap, r.in.view(words[1])
	c := h.collection(words[0])
	elem, size := c.of.Elem, int64(max(c.count-1, 0))*int64(len(separator))
	if !r.charge(1 + int64(c.count)/8) {
		return false
	}
	if elem.Kind == types.KindString {
		for _, word := range h.elements(c) {
			size += int64(len(r.in.view(word)))
		}
	}
	text, ok := r.startText(size, 0)
	for i := int32(0); ok && i < c.count; i++ {
		if i > 0 {
			text = append(text, separator...)
		}
		if element := h.item(c, i); elem.Kind == types.KindString {
			text = append(text, r.in.view(element[0])...)
		} else {
			text, ok = r.appendSaid(text, element, elem, asSaid)
		}
	}
	return ok && r.finishText(call, words, text)
}

func (r *Runner) stringLength(_ *bytecode.RoutineCall, words []int32) bool {
	words[1] = r.in.length(words[0])
	return true
}

// stringTest is a comparison, starts_with or ends_with. Bytes of UTF-8 sort as their code points do.
func (r *Runner) stringTest(call *bytecode.RoutineCall, words []int32) bool {
	s, other := r.in.view(words[0]), r.in.view(words[1])
	if !r.charge(int64(min(len(s), len(other))) / 1024) {
		return false
	}
	switch call.Routine {
	case bytecode.StringStartsWith:
		words[2] = arith.Word(strings.HasPrefix(s, other))
	case bytecode.StringEndsWith:
		words[2] = arith.Word(strings.HasSuffix(s, other))
	default:
		words[2] = int32(strings.Compare(s, other))
	}
	return true
}

// stringSearch is find and contains. It pays for as much as it had to read.
func (r *Runner) stringSearch(call *bytecode.RoutineCall, words []int32) bool {
	s, part := r.in.view(words[0]), r.in.view(words[1])
	if !r.charge(1) {
		return false
	}
	at := chars.Index(s, part)
	words[2] = arith.Word(at >= 0)
	if at >= 0 {
		s = s[:at]
	}
	if call.Routine == bytecode.StringFind {
		if words[2] = -1; at >= 0 {
			words[2] = int32(chars.Len(s))
		}
	}
	return r.chargeDone(scanSteps(len(s) + len(part)))
}

func (r *Runner) stringSlice(call *bytecode.RoutineCall, words []int32) bool {
	s, length := r.in.view(words[0]), r.in.length(words[0])
	from := min(max(words[1], 0), length)
	to := min(max(words[2], from), length)
	switch {
	case int(length) == len(s): // a byte for each character
		s = s[from:to]
	case r.charge(scanSteps(3 * int(to))):
		s = chars.Slice(s, from, to)
	default:
		return false
	}
	text, ok := r.startText(int64(len(s)), 1)
	return ok && r.finishText(call, words, append(text, s...))
}

func (r *Runner) stringSplit(call *bytecode.RoutineCall, words []int32) bool {
	s, separator := r.in.view(words[0]), r.in.view(words[1])
	text, ok := r.startText(int64(len(s)), 1+scanSteps(2*len(s)+len(separator)))
	if !ok {
		return false
	}
	r.text = append(append(text, s...), separator...)
	s, separator = viewOf(r.text[:len(s)]), viewOf(r.text[len(s):])
	count := int32(chars.Parts(s, separator))
	elements, ok := r.newList(call, words, count)
	if !ok || !r.charge(int64(count)/2) {
		return false
	}
	clear(elements)
	// No register holds the list yet, and making a part may collect garbage.
	h := r.in.heap
	r.unfinished = words[2]
	for i := int32(0); ok && i < count; i++ {
		var part string
		var word int32
		part, s = chars.Cut(s, separator)
		if ok = r.makeString(&word, part); ok {
			h.item(h.collection(r.unfinished), i)[0] = word
		}
	}
	r.unfinished = 0
	return ok
}

// stringMap is trim, upper and lower.
func (r *Runner) stringMap(call *bytecode.RoutineCall, words []int32) bool {
	s := r.in.view(words[0])
	wide := int64(len(s)) - int64(r.in.length(words[0])) // Unicode's tables are slow
	text, ok := r.startText(int64(len(s)), 1+scanSteps(len(s))+wide/4)
	if !ok {
		return false
	}
	switch call.Routine {
	case bytecode.StringUpper:
		text = chars.AppendUpper(text, s)
	case bytecode.StringLower:
		text = chars.AppendLower(text, s)
	default:
		text = append(text, chars.Trim(s)...)
	}
	return r.finishText(call, words, text)
}

func (r *Runner) stringReplace(call *bytecode.RoutineCall, words []int32) bool {
	s, old, with := r.in.view(words[0]), r.in.view(words[1]), r.in.view(words[2])
	if !r.charge(1 + scanSteps(2*len(s)+len(old))) {
		return false
	}
	matches := int64(0)
	if old != "" {
		matches = int64(chars.Count(s, old))
	}
	text, ok := r.startText(int64(len(s))+matches*int64(len(with)-len(old)), matches/8)
	return ok && r.finishText(call, words, chars.AppendReplaced(text, s, old, with))
}

func (r *Runner) stringRepeat(call *bytecode.RoutineCall, words []int32) bool {
	s := r.in.view(words[0])
	size := int64(len(s)) * int64(max(words[1], 0))
	text, ok := r.startText(size, 1)
	if !ok {
		return false
	}
	text = text[:size]
	repeat(text, copy(text, s))
	return r.finishText(call, words, text)
}

func (r *Runner) stringToInt(_ *bytecode.RoutineCall, words []int32) bool {
	s := r.in.view(words[0])
	if !r.charge(scanSteps(len(s))) {
		return false
	}
	n, ok := chars.ToInt(s)
	words[1], words[2] = n, arith.Word(ok)
	return true
}
