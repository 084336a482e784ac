package machine

import "github.com/tapir/tapir/internal/lang/types"

// collectionStore holds the lists and maps: word 1 is the first slot. Scripts can't
// compare such words and saves number them afresh, so a slot may be used again.
//
// Their contents share one slice of words. A block that grows moves to its end, and
// a collection of garbage closes the gaps, so a warm script allocates nothing in Go.
type collectionStore struct {
	slots []collection
	free  []int32
	items []int32
	// properties has an entry for each list or map among the properties, or none yet.
	properties []heldProperty
	// spare is what the room that the last collection kept for reuse counts for.
	spare int64
}

// collection is a list or a map, or a free slot if of is nil.
type collection struct {
	of *types.Type
	// Its block starts at items[at], and has room for so many items of width words.
	at, room, width int32
	// count is its length, and used the items that hold or held something: a map
	// leaves a gap where a key was removed. A list has no use for used.
	count, used int32
	// paid is how many items count against the memory limit: from count up to room.
	// Only count is left after a collection, so no limit depends on how a block grew.
	paid int32
}

func (c *collection) isMap() bool { return c.of.Key != nil }

// span returns the number of items from the first to the last that may be in use.
func (c *collection) span() int32 {
	if c.isMap() {
		return c.used
	}
	return c.count
}

// collectionBytes returns what a list or map of type t and of some length counts for.
func collectionBytes(t *types.Type, length int32) int64 {
	return types.CollectionBytes + int64(length)*int64(t.SlotWords())*wordBytes
}

// collection returns what a word stands for, or nil. The pointer holds until the next one is made.
func (h *heap) collection(word int32) *collection {
	if h != nil && uint32(word-1) < uint32(len(h.collections.slots)) {
		return &h.collections.slots[word-1]
	}
	return nil
}

// item returns the words of one item. They move when any list or map is made or grows.
func (h *heap) item(c *collection, i int32) []int32 {
	start := c.at + i*c.width
	return h.collections.items[start : start+c.width]
}

// elements returns the words of all the elements of a list.
func (h *heap) elements(c *collection) []int32 {
	return h.collections.items[c.at : c.at+c.count*c.width]
}

// addCollection makes a list or map of some length, whose items are not cleared.
// Once a map's keys are filled in, it needs linkEntries.
func (h *heap) addCollection(t *types.Type, length int32) (word int32, c *collection) {
	store := h.ownCollections()
	slot := takeSlot(&store.slots, &store.free)
	c = &store.slots[slot]
	*c = collection{of: t, room: length, width: t.SlotWords(), count: length, used: length, paid: length}
	c.at = store.allocate(length * c.width)
	h.bytes += collectionBytes(t, length)
	return slot + 1, c
}

func (store *collectionStore) allocate(words int32) (at int32) {
	at = int32(len(store.items))
	store.items = grown(store.items, int(words))[:at+words]
	return at
}

// enlarge gives a list or map more room.
func (store *collectionStore) enlarge(c *collection, room int32) {
	if int(c.at+c.room*c.width) == len(store.items) {
		store.allocate((room - c.room) * c.width)
	} else {
		at := store.allocate(room * c.width)
		copy(store.items[at:], store.items[c.at:c.at+c.span()*c.width])
		c.at = at
	}
	c.room = room
}

// makeRoom sees to it that a list or map can take one more item, or faults. It may
// collect garbage. Growing takes no steps: the items that fill the room pay for it.
func (r *Runner) makeRoom(word int32) (*collection, bool) {
	h := r.in.heap
	c := h.collection(word)
	itemBytes := int64(c.width) * wordBytes
	if c.count >= c.paid {
		if !r.reserveOnHeap(itemBytes) {
			return nil, false
		}
		c = h.collection(word)
	}
	if c.span() >= c.room {
		r.grow(c)
	}
	if c.count >= c.paid {
		// Paying for several at once lets the inner loop add the others.
		more := min(c.room-c.count, max(c.count/8, 16))
		if !r.isFree(int64(more) * itemBytes) {
			more = 1
		}
		c.paid, h.bytes = c.count+more, h.bytes+int64(more)*itemBytes
	}
	return c, true
}

func (r *Runner) grow(c *collection) {
	const firstWords = 16
	h := r.in.heap
	if !c.isMap() || c.count >= c.room-c.room/4 {
		// Room that the limit would never let it fill is not worth having.
		left := (int64(r.limits.Bytes) - r.in.Bytes()) / (int64(c.width) * wordBytes)
		more := max(int32(min(int64(c.room), left)), c.room/8, firstWords/c.width, 1)
		h.collections.enlarge(c, c.room+more)
	}
	if c.isMap() {
		h.closeEntryGaps(c)
	}
}

// eachItem calls visit with where each element, or each key and each value, starts in
// the store's items, in order. visit may make other lists and maps.
func (h *heap) eachItem(c collection, visit func(at int32, t *types.Type)) {
	for at, end := c.at, c.at+c.span()*c.width; at < end; at += c.width {
		if !c.isMap() {
			visit(at, c.of.Elem)
		} else if h.collections.items[at+entryNext] != removedEntry {
			visit(at+entryKey, c.of.Key)
			visit(at+entryKey+c.of.Key.Words, c.of.Elem)
		}
	}
}

// eachRef is eachItem for the words that refer to something.
func (h *heap) eachRef(c collection, visit func(at int32, scalar *types.Type)) {
	if !c.of.ItemsHaveRefs() {
		return
	}
	h.eachItem(c, func(at int32, t *types.Type) {
		if !t.IsScalar() {
			t.EachRef(func(offset int32, scalar *types.Type) { visit(at+offset, scalar) })
		} else if t.HasRefs {
			visit(at, t)
		}
	})
}

// appendItems appends the first elements, or keys and values, as a save or a types.Value has them.
func (h *heap) appendItems(words []int32, c *collection, count int32) []int32 {
	if !c.isMap() {
		return append(words, h.elements(c)[:count*c.of.Elem.Words]...)
	}
	for i := int32(0); count > 0; i++ {
		if entry := h.item(c, i); entry[entryNext] != removedEntry {
			words, count = append(words, entry[entryKey:]...), count-1
		}
	}
	return words
}

// setItems is the reverse of appendItems, for a list or map that has just been made.
func (h *heap) setItems(c *collection, words []int32) {
	if !c.isMap() {
		elements := h.elements(c)
		clear(elements[copy(elements, words):])
		return
	}
	for i := range c.count {
		entry := h.item(c, i)
		entry[entryNext], words = 0, words[copy(entry[entryKey:], words):]
	}
}

// zeroBytes returns what the lists and maps in the zero of a type count for.
func zeroBytes(t *types.Type) (total int64) {
	if t.HasCollections {
		t.EachRef(func(_ int32, scalar *types.Type) {
			if scalar.IsCollection() {
				total += types.CollectionBytes
			}
		})
	}
	return total
}

// setZero makes value the zero of a type, with lists and maps of its own. It never moves
// any items, so value may be among them.
func (in *Instance) setZero(value []int32, t *types.Type) {
	clear(value[:t.Words])
	if t.HasCollections {
		t.EachRef(func(offset int32, scalar *types.Type) {
			if scalar.IsCollection() {
				value[offset], _ = in.ownHeap().addCollection(scalar, 0)
			}
		})
	}
}

// makeZero is setZero for registers, within the limits.
func (r *Runner) makeZero(value []int32, t *types.Type) bool {
	if size := zeroBytes(t); size > 0 && !r.afford(size, size/types.CollectionBytes/2) {
		return false
	}
	r.in.setZero(value, t)
	return true
}

// copyBytes returns what a copy of a value's lists and maps would count for, all the way
// down, and with its strings if asked. It stops counting once that is over limit.
func (in *Instance) copyBytes(value []int32, t *types.Type, withText bool, limit int64) (total int64) {
	t.EachRef(func(offset int32, scalar *types.Type) {
		in.addCopyBytes(&total, value[offset], scalar, withText, limit)
	})
	return total
}

func (in *Instance) addCopyBytes(total *int64, word int32, scalar *types.Type, withText bool, limit int64) {
	const header = 16 // of a Go string
	switch h := in.heap; {
	case *total > limit:
	case scalar.Kind == types.KindString && withText && word != 0:
		*total += header + int64(len(in.view(word)))
	case scalar.IsCollection():
		c := h.collection(word)
		if c == nil || c.of == nil {
			return
		}
		*total += collectionBytes(scalar, c.count)
		if withText || scalar.Elem.HasCollections {
			h.eachRef(*c, func(at int32, inner *types.Type) {
				in.addCopyBytes(total, h.collections.items[at], inner, withText, limit)
			})
		}
	}
}

// deepCopy returns a separate list or map, with separate ones inside it.
func (h *heap) deepCopy(word int32) int32 {
	from, store := *h.collection(word), h.collections
	word, c := h.addCollection(from.of, from.count)
	block := store.items[c.at : c.at+c.count*c.width]
	if !c.isMap() {
		copy(block, h.elements(&from))
	} else {
		for i := range from.used {
			if entry := h.item(&from, i); entry[entryNext] != removedEntry {
				block = block[copy(block, entry):]
			}
		}
		h.linkEntries(c)
	}
	if c.of.Elem.HasCollections {
		h.eachRef(*c, func(at int32, scalar *types.Type) {
			if scalar.IsCollection() {
				inner := h.deepCopy(store.items[at])
				store.items[at] = inner
			}
		})
	}
	return word
}
