package machine

import (
	"math"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
)

// collectionKind describes lists and maps.
type collectionKind struct{}

func (collectionKind) count(h *heap) int { return len(h.collections.slots) }

func (collectionKind) find(h *heap, word int32) (int, bool) {
	c := h.collection(word)
	return int(word - 1), c != nil && c.of != nil
}

func (collectionKind) trace(tr *tracer, index int) {
	store := tr.heap.collections
	tr.heap.eachRef(store.slots[index], func(at int32, scalar *types.Type) { tr.word(store.items[at], scalar) })
}

func (collectionKind) sweep(tr *tracer, marked []bool) {
	const toleratedRoom = 4
	h, store, packed := tr.heap, tr.heap.collections, tr.packedWords[:0]
	if cap(store.slots) == 0 {
		return
	}
	for i := range store.properties {
		store.properties[i].isPublished = false
	}
	for i := range store.slots {
		c := &store.slots[i]
		if !marked[i] {
			*c = collection{}
			continue
		}
		if c.room > 3*c.count+toleratedRoom {
			if c.room = 2 * c.count; c.isMap() {
				h.closeEntryGaps(c)
			}
		}
		block := h.block(c)
		c.at, c.paid, packed = int32(len(packed)), c.count, append(grown(packed, len(block)), block...)
	}
	tr.packedWords, store.spare = packed, 0
	store.items = append(shortened(tr, store.items, 0, len(packed), &store.spare), packed...)
	used := listFreeSlots(&store.free, marked)
	store.slots = shortened(tr, store.slots, used, used, &store.spare)
}

func (collectionKind) measure(h *heap) int64 {
	total := h.collections.spare
	for i := range h.collections.slots {
		if c := &h.collections.slots[i]; c.of != nil {
			total += collectionBytes(c.of, c.paid)
		}
	}
	for _, p := range h.collections.properties {
		total += p.copyBytes
	}
	return total
}

func (collectionKind) copy(to, from *heap) {
	if to.collections == from.collections {
		return
	}
	mine, other := to.ownCollections(), from.collections
	*mine = collectionStore{
		slots: copyInto(mine.slots, other.slots), free: copyInto(mine.free, other.free),
		items: copyInto(mine.items, other.items), properties: copyInto(mine.properties, other.properties), spare: other.spare,
	}
}

func (collectionKind) exportWord(e exporter, word int32, t *types.Type) int32 {
	h := e.in.heap
	c := h.collection(word)
	if c == nil || c.count == 0 {
		return 0
	}
	start, count := len(e.to.Items)+1, c.count
	if e.itemsLeft != nil {
		count = min(count, max(*e.itemsLeft, 0))
	}
	e.to.Items = h.appendItems(append(e.to.Items, count), c, count)
	if t.ItemsHaveRefs() {
		eachItemWord(t, count, func(offset int, scalar *types.Type) {
			if e.itemsLeft != nil {
				*e.itemsLeft--
			}
			inner := kindOf(scalar).exportWord(e, e.to.Items[start+offset], scalar)
			e.to.Items[start+offset] = inner
		})
	} else if e.itemsLeft != nil {
		*e.itemsLeft -= count
	}
	return int32(start)
}

// eachItemWord calls visit for the words that refer to something, among items as appendItems lays them out.
func eachItemWord(t *types.Type, count int32, visit func(offset int, scalar *types.Type)) {
	start := 0
	visitPart := func(offset int32, scalar *types.Type) { visit(start+int(offset), scalar) }
	for range count {
		if t.Key != nil {
			t.Key.EachRef(visitPart)
			start += int(t.Key.Words)
		}
		t.Elem.EachRef(visitPart)
		start += int(t.Elem.Words)
	}
}

func (collectionKind) importWord(in *Instance, from types.Value, word int32, t *types.Type) int32 {
	h, length := in.ownHeap(), from.Len(word)
	made, c := h.addCollection(t, int32(length))
	if length == 0 {
		return made
	}
	h.setItems(c, from.Items[word:][:length*int(t.ItemWords())])
	h.eachRef(*c, func(at int32, scalar *types.Type) {
		inner := kindOf(scalar).importWord(in, from, h.collections.items[at], scalar)
		h.collections.items[at] = inner
	})
	if t.Key != nil {
		h.linkUntrustedEntries(h.collection(made))
	}
	return made
}

// A save numbers lists and maps from 1, in the order in which it first meets them.
func (collectionKind) saveWord(s *Saver, word int32) int32 {
	if c := s.in.heap.collection(word); c == nil || c.of == nil {
		return 0
	}
	if s.numbers[word-1] == 0 {
		s.numbered = append(s.numbered, word)
		s.numbers[word-1] = int32(len(s.numbered))
	}
	return s.numbers[word-1]
}

func (collectionKind) save(s *Saver, marked []bool) {
	if len(s.numbered) == 0 {
		return
	}
	h := s.in.heap
	s.w.Count(countMarked(marked))
	var last *types.Type
	var lastIndex int
	for i := 0; i < len(s.numbered); i++ { //nolint:intrange // saving one numbers those inside it
		c := h.collection(s.numbered[i])
		if c.of != last {
			last, lastIndex = c.of, s.typeIndex(c.of.ID())
		}
		s.w.Count(lastIndex)
		s.w.Count(int(c.count))
		s.words = h.appendItems(s.words, c, c.count)
		if c.of.ItemsHaveRefs() {
			eachItemWord(c.of, c.count, func(offset int, scalar *types.Type) {
				s.words[offset] = kindOf(scalar).saveWord(s, s.words[offset])
			})
		}
		s.flush()
	}
}

type savedCollection struct {
	of    types.ID
	count int32
	words []int32
	// word is what stands for it in the instance, once a kept value has referred to it.
	word int32
}

func (collectionKind) read(r *wire.Reader, d *dictionary, im *savedInstance) {
	if im.script.hasCollections {
		im.collections = readList(r, func() savedCollection {
			return savedCollection{of: *readEntry(r, d.types), count: int32(r.Uint(math.MaxInt32)), words: readWords(r)}
		})
	}
}

// The machine trusts the word of a list or map, so this lets in only one of the right type.
func (collectionKind) restoreWord(b *restorer, word int32, t *types.Type) int32 {
	if uint32(word-1) >= uint32(len(b.saved.collections)) || b.saved.collections[word-1].of != b.idOf(t) {
		b.damaged("a list or map")
		return 0
	}
	saved := &b.saved.collections[word-1]
	if saved.word != 0 {
		return saved.word
	}
	if int64(len(saved.words)) != int64(saved.count)*int64(t.ItemWords()) {
		b.damaged("a list or map")
	}
	if b.afford(collectionBytes(t, saved.count)) {
		h := b.in.ownHeap()
		var c *collection
		saved.word, c = h.addCollection(t, saved.count)
		h.setItems(c, saved.words)
		b.unconverted = append(b.unconverted, saved.word)
	}
	return saved.word
}

// convertItems turns the saved words in a list or map into the instance's.
func (b *restorer) convertItems(word int32) {
	h := b.in.heap
	h.eachItem(*h.collection(word), func(at int32, t *types.Type) {
		t.EachWord(func(offset int32, scalar *types.Type) {
			converted := b.convertWord(h.collections.items[at+offset], scalar)
			h.collections.items[at+offset] = converted
		})
	})
	if c := h.collection(word); c.isMap() {
		h.linkUntrustedEntries(c)
	}
}

func (collectionKind) restore(*restorer) {}
