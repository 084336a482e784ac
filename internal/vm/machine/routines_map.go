package machine

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

// mapArguments splits words into a map, a key and what follows them, or faults.
func (r *Runner) mapArguments(words []int32) (c *collection, key, rest []int32, ok bool) {
	c = r.in.heap.collection(words[0])
	keyWords := c.of.Key.Words
	return c, words[1 : 1+keyWords], words[1+keyWords:], r.charge(keySteps(keyWords))
}

func (r *Runner) missingKeyFault(c *collection, key []int32) bool {
	return r.fault(FaultIndex, "this map has no key "+r.show(key, c.of.Key)+": test with `has`, or read with `get` and a fallback")
}

func (r *Runner) mapGet(call *bytecode.RoutineCall, words []int32) bool {
	c, key, rest, ok := r.mapArguments(words)
	if !ok {
		return false
	}
	entry, _ := r.in.heap.findEntry(c, key)
	switch {
	case entry != nil:
	case call.Routine == bytecode.MapPeek:
		return r.zero(call, rest[1:])
	default:
		return r.missingKeyFault(c, key)
	}
	part, ok := r.part(entry[entryKey+len(key):], rest[0], call.Results.Words)
	if ok {
		copy(rest[1:], part)
	}
	return ok
}

// reach returns the value of a key, which it adds if it is missing, or faults.
func (r *Runner) reach(word int32, key []int32) (value []int32, ok bool) {
	h := r.in.heap
	if entry, _ := h.findEntry(h.collection(word), key); entry != nil {
		return entry[entryKey+len(key):], true
	}
	return r.addKey(word, key)
}

func (r *Runner) addKey(word int32, key []int32) (value []int32, ok bool) {
	h := r.in.heap
	c := h.collection(word)
	elem := c.of.Elem
	// Adding may move and hash again all that is there, which each key pays its share of.
	steps := 2*keySteps(int32(len(key))) + copySteps(elem.Words)
	if zeros := zeroBytes(elem); zeros > 0 {
		// The entry is reserved with them, so that no collection comes between the two.
		ok = r.afford(zeros+int64(c.width)*wordBytes, steps+deepCopySteps(zeros))
	} else {
		ok = r.charge(steps)
	}
	if ok {
		c, ok = r.makeRoom(word)
	}
	if !ok {
		return nil, false
	}
	value = h.addEntry(c, key)[entryKey+len(key):]
	r.in.setZero(value, elem)
	return value, true
}

// mapStore is MapSet and MapReach.
func (r *Runner) mapStore(call *bytecode.RoutineCall, words []int32) bool {
	_, key, rest, ok := r.mapArguments(words)
	if !ok {
		return false
	}
	value, ok := r.reach(words[0], key)
	if !ok {
		return false
	}
	size := call.Params.Words + call.Results.Words - int32(len(key)) - 2
	part, ok := r.part(value, rest[0], size)
	if ok && call.Routine == bytecode.MapSet {
		copy(part, rest[1:])
	} else if ok {
		copy(rest[1:], part)
	}
	return ok
}

func (r *Runner) mapGetOr(call *bytecode.RoutineCall, words []int32) bool {
	c, key, rest, ok := r.mapArguments(words)
	size := call.Results.Words
	if !ok || !r.charge(copySteps(size)) {
		return false
	}
	value := rest[:size]
	if entry, _ := r.in.heap.findEntry(c, key); entry != nil {
		value = entry[entryKey+len(key):]
	}
	copy(rest[size:], value)
	return true
}

// mapSearch is has and remove.
func (r *Runner) mapSearch(call *bytecode.RoutineCall, words []int32) bool {
	c, key, rest, ok := r.mapArguments(words)
	if !ok {
		return false
	}
	entry, link := r.in.heap.findEntry(c, key)
	rest[0] = arith.Word(entry != nil)
	if entry != nil && call.Routine == bytecode.MapRemove {
		// Closing the gaps moves and hashes all that is left, which each removal pays its share of.
		if !r.charge(1 + copySteps(c.width) + keySteps(int32(len(key)))) {
			return false
		}
		r.in.heap.removeEntry(c, entry, link)
	}
	return true
}

// mapToList is keys and values.
func (r *Runner) mapToList(call *bytecode.RoutineCall, words []int32) bool {
	h := r.in.heap
	length := h.collection(words[0]).count
	if !r.charge(int64(length) / 16) {
		return false
	}
	elements, ok := r.newList(call, words, length)
	if !ok {
		return false
	}
	c := h.collection(words[0])
	from, to := int32(entryKey), entryKey+c.of.Key.Words
	if call.Routine == bytecode.MapValues {
		from, to = to, c.width
	}
	for i := range c.used {
		if entry := h.item(c, i); entry[entryNext] != removedEntry {
			elements = elements[copy(elements, entry[from:to]):]
		}
	}
	return true
}
