package machine

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// newList makes the list that a routine returns and gives its elements, not cleared, or faults.
func (r *Runner) newList(call *bytecode.RoutineCall, words []int32, length int32) (elements []int32, ok bool) {
	t := call.Results.Fields[0].Type
	bytes := collectionBytes(t, length)
	if !r.afford(bytes, bytes/256) {
		return nil, false
	}
	h := r.in.ownHeap()
	word, c := h.addCollection(t, length)
	words[call.Params.Words] = word
	return h.elements(c), true
}

func (r *Runner) listOf(call *bytecode.RoutineCall, words []int32) bool {
	elements, ok := r.newList(call, words, words[0])
	clear(elements[copy(elements, words[1:call.Params.Words]):])
	return ok
}

func (r *Runner) listRepeat(call *bytecode.RoutineCall, words []int32) bool {
	elements, ok := r.newList(call, words, max(words[0], 0))
	repeat(elements, copy(elements, words[1:call.Params.Words]))
	return ok
}

// repeat fills s with copies of its first elements.
func repeat[T int32 | byte](s []T, first int) {
	if first == 0 {
		clear(s)
	}
	for filled := first; 0 < filled && filled < len(s); {
		filled += copy(s[filled:], s[:filled])
	}
}

func (r *Runner) listIndexFault(index, length int32) bool {
	if length == 0 {
		return r.fault(FaultIndex, fmt.Sprintf("index %d is out of range: this list is empty", index))
	}
	return r.fault(FaultIndex, fmt.Sprintf("index %d is out of range: this list has the indices 0 to %d", index, length-1))
}

// part returns some words of an item, or faults. Their offset was checked where it was
// computed, but a save may have supplied it since.
func (r *Runner) part(item []int32, offset, size int32) ([]int32, bool) {
	if offset < 0 || int(offset)+int(size) > len(item) {
		return nil, r.indexFault(offset, int32(len(item)))
	}
	return item[offset : offset+size], r.charge(copySteps(size))
}

// elementPart finds what words name by a list, an index and an offset, or faults.
func (r *Runner) elementPart(words []int32, size int32) ([]int32, bool) {
	c := r.in.heap.collection(words[0])
	if uint32(words[1]) >= uint32(c.count) {
		return nil, r.listIndexFault(words[1], c.count)
	}
	return r.part(r.in.heap.item(c, words[1]), words[2], size)
}

func (r *Runner) listGet(call *bytecode.RoutineCall, words []int32) bool {
	part, ok := r.elementPart(words, call.Results.Words)
	if ok {
		copy(words[3:], part)
	}
	return ok
}

func (r *Runner) listSet(call *bytecode.RoutineCall, words []int32) bool {
	part, ok := r.elementPart(words, call.Params.Words-3)
	if ok {
		copy(part, words[3:])
	}
	return ok
}

func (r *Runner) listPush(call *bytecode.RoutineCall, words []int32) bool {
	return r.insert(words[0], r.in.heap.collection(words[0]).count, words[1:call.Params.Words])
}

func (r *Runner) listInsert(call *bytecode.RoutineCall, words []int32) bool {
	if length := r.in.heap.collection(words[0]).count; uint32(words[1]) > uint32(length) {
		return r.fault(FaultIndex, fmt.Sprintf("index %d is out of range: this list can take a value at 0 to %d", words[1], length))
	}
	return r.insert(words[0], words[1], words[2:call.Params.Words])
}

func (r *Runner) insert(list, index int32, value []int32) bool {
	h := r.in.heap
	c := h.collection(list)
	ok := r.charge(moveSteps((c.count-index)*c.width) + copySteps(c.width))
	if ok && c.count >= c.paid {
		c, ok = r.makeRoom(list)
	}
	if !ok {
		return false
	}
	c.count++
	rest := h.elements(c)[index*c.width:]
	if len(rest) > int(c.width) {
		copy(rest[c.width:], rest)
	}
	copy(rest, value)
	return true
}

func (r *Runner) listPop(call *bytecode.RoutineCall, words []int32) bool {
	c := r.in.heap.collection(words[0])
	if c.count == 0 {
		return r.fault(FaultIndex, "there is nothing to pop: this list is empty")
	}
	return r.removeAt(c, c.count-1, words[1:1+call.Results.Words])
}

func (r *Runner) listRemoveAt(call *bytecode.RoutineCall, words []int32) bool {
	c := r.in.heap.collection(words[0])
	if uint32(words[1]) >= uint32(c.count) {
		return r.listIndexFault(words[1], c.count)
	}
	return r.removeAt(c, words[1], words[2:2+call.Results.Words])
}

func (r *Runner) removeAt(c *collection, index int32, removed []int32) bool {
	rest := r.in.heap.elements(c)[index*c.width:]
	if !r.charge(moveSteps(int32(len(rest))) + copySteps(c.width)) {
		return false
	}
	copy(removed, rest)
	copy(rest, rest[c.width:])
	c.count--
	return true
}

func (r *Runner) listReverse(_ *bytecode.RoutineCall, words []int32) bool {
	c := r.in.heap.collection(words[0])
	elements := r.in.heap.elements(c)
	if !r.charge(copySteps(int32(len(elements))) * 2) {
		return false
	}
	slices.Reverse(elements)
	for at := int32(0); c.width > 1 && int(at) < len(elements); at += c.width {
		slices.Reverse(elements[at : at+c.width])
	}
	return true
}

func (r *Runner) listSlice(call *bytecode.RoutineCall, words []int32) bool {
	h := r.in.heap
	length := h.collection(words[0]).count
	from := min(max(words[1], 0), length)
	elements, ok := r.newList(call, words, min(max(words[2], from), length)-from)
	if ok {
		c := h.collection(words[0])
		copy(elements, h.elements(c)[from*c.width:])
	}
	return ok
}

// listSearch is contains, index_of and remove. Plain values are equal if their words are.
func (r *Runner) listSearch(call *bytecode.RoutineCall, words []int32) bool {
	h, value, result := r.in.heap, words[1:call.Params.Words], &words[call.Params.Words]
	c := h.collection(words[0])
	index, elements := int32(-1), h.elements(c)
	if !r.charge(1) { // so that a task with no steps left does not search first
		return false
	}
	if len(value) == 1 {
		index = int32(slices.Index(elements, value[0]))
	}
	for i := int32(0); len(value) != 1 && index < 0 && i < c.count; i++ {
		if slices.Equal(elements[i*c.width:][:len(value)], value) {
			index = i
		}
	}
	if index >= 0 {
		elements = elements[:index*c.width]
	}
	if steps := copySteps(int32(len(elements))); !r.chargeDone(steps) {
		return false
	}
	*result = arith.Word(index >= 0)
	switch {
	case call.Routine == bytecode.ListIndexOf:
		*result = index
	case call.Routine == bytecode.ListRemove && index >= 0:
		return r.removeAt(c, index, nil)
	}
	return true
}

// Equal plain values can't be told apart, so the result does not depend on how it is
// sorted. Nor do the steps, which come from the sizes alone.
func (r *Runner) listSort(_ *bytecode.RoutineCall, words []int32) bool {
	h := r.in.heap
	c := h.collection(words[0])
	elem, elements, rounds := c.of.Elem, h.elements(c), int64(bits.Len32(uint32(c.count)))
	if elem.Words == 0 || c.count < 2 {
		return true
	}
	if elem.Words == 1 && !elem.HasRefs {
		ok := r.charge(int64(c.count) * rounds / 16)
		if ok {
			slices.Sort(elements)
		}
		return ok
	}
	if !r.charge(int64(c.count) * rounds * int64(8+c.width) / 40) {
		return false
	}
	var textSize int64
	h.eachRef(*c, func(at int32, _ *types.Type) { textSize += int64(len(r.in.view(h.collections.items[at]))) })
	if !r.charge(textSize * rounds / 1024) {
		return false
	}
	r.sortElements(elements, elem)
	return true
}

func (r *Runner) sortElements(elements []int32, elem *types.Type) {
	// The scratch holds a flag for each word that is a string, where each element starts, and the elements.
	width, count := int(elem.Words), len(elements)/int(elem.Words)
	r.scratch = append(zeroExtended(r.scratch[:0], width+count), elements...)
	isString, order, unsorted := r.scratch[:width], r.scratch[width:width+count], r.scratch[width+count:]
	elem.EachRef(func(offset int32, _ *types.Type) { isString[offset] = 1 })
	for i := range order {
		order[i] = int32(i * width)
	}
	slices.SortFunc(order, func(a, b int32) int {
		for i, flag := range isString {
			if x, y := unsorted[int(a)+i], unsorted[int(b)+i]; x != y && flag != 0 {
				return strings.Compare(r.in.view(x), r.in.view(y))
			} else if x != y {
				return cmp.Compare(x, y)
			}
		}
		return 0
	})
	for i, start := range order {
		copy(elements[i*width:], unsorted[start:][:width])
	}
}
