package machine

import (
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
)

// Within an instance equal strings have equal words, so == compares words. A
// word above zero is one of the program's literals, and one below zero is a
// string that came from the host.

// stringStore holds the host's strings: word -1 is the first. A free slot is "".
type stringStore struct {
	slots []string
	words map[string]int32
	free  []int32
}

// stringOverhead is what a string counts for, apart from its bytes.
const stringOverhead = 48

// text returns the string that a word stands for.
func (in *Instance) text(word int32) string {
	if literals := in.program.Strings; uint32(word) < uint32(len(literals)) {
		return literals[word]
	}
	if in.heap != nil && uint32(^word) < uint32(len(in.heap.strings.slots)) {
		return in.heap.strings.slots[^word]
	}
	return ""
}

// intern returns the word for s. It never collects garbage.
func (in *Instance) intern(s string) int32 {
	if word, ok := in.program.StringWord(s); ok {
		return word
	}
	h := in.ownHeap()
	if word, ok := h.strings.words[s]; ok {
		return word
	}
	slot := int32(len(h.strings.slots))
	if last := len(h.strings.free) - 1; last >= 0 {
		slot, h.strings.free = h.strings.free[last], h.strings.free[:last]
		h.strings.slots[slot] = s
	} else {
		h.strings.slots = append(h.strings.slots, s)
	}
	if h.strings.words == nil {
		h.strings.words = map[string]int32{}
	}
	h.strings.words[s] = ^slot
	h.bytes += stringBytes(s)
	return ^slot
}

func stringBytes(s string) int64 { return stringOverhead + int64(len(s)) }

// internBytes returns the most that interning s can add, even after a collection.
func (in *Instance) internBytes(s string) int64 {
	if _, isLiteral := in.program.StringWord(s); isLiteral {
		return 0
	}
	return stringBytes(s)
}

type stringKind struct{}

func (stringKind) count(h *heap) int { return len(h.strings.slots) }

func (stringKind) find(h *heap, word int32) (int, bool) {
	return int(^word), uint32(^word) < uint32(len(h.strings.slots))
}

func (stringKind) trace(*tracer, int) {}

func (stringKind) sweep(tr *tracer, marked []bool) {
	store := &tr.heap.strings
	for slot, s := range store.slots {
		if s != "" && !marked[slot] {
			delete(store.words, s)
			store.slots[slot], store.free = "", append(store.free, int32(slot))
		}
	}
}

func (stringKind) measure(h *heap) (total int64) {
	for _, s := range h.strings.slots {
		if s != "" {
			total += stringBytes(s)
		}
	}
	return total
}

func (stringKind) copy(to, from *heap) {
	to.strings.free = copyInto(to.strings.free, from.strings.free)
	if !slices.Equal(to.strings.slots, from.strings.slots) {
		to.strings.slots = copyInto(to.strings.slots, from.strings.slots)
		if to.strings.words == nil {
			to.strings.words = map[string]int32{}
		}
		clear(to.strings.words)
		maps.Copy(to.strings.words, from.strings.words)
	}
}

func (stringKind) exportWord(e exporter, word int32, _ *types.Type) int32 {
	return e.to.Intern(e.in.text(word))
}

func (stringKind) importWord(in *Instance, from types.Value, word int32, _ *types.Type) int32 {
	return in.intern(from.Text(word))
}

func (stringKind) saveWord(s *Saver, word int32) int32 { return s.stringWord(s.in.text(word)) }

// Strings are saved in the dictionary, so an instance has no list of them.

func (stringKind) save(*Saver, []bool) {}

func (stringKind) read(*wire.Reader, *dictionary, *image) {}

func (stringKind) restoreWord(b *restorer, word int32, _ *types.Type) int32 {
	return b.in.intern(b.text(word))
}

func (stringKind) restore(*restorer) {}
