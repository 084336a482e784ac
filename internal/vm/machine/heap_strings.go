package machine

import (
	"hash/maphash"
	"math/bits"
	"strings"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/chars"
	"github.com/tapir/tapir/internal/lang/types"
)

// Within an instance equal strings have equal words, so == and maps compare words.
// A word above zero is one of the program's literals, and one below zero is on the heap.

// stringStore holds the strings that are not literals: word -1 is the first slot.
type stringStore struct {
	slots []heapString
	free  []int32
	// table finds a string by its hash, with open addressing. It holds words, and
	// its length is a power of two and at least twice that of slots.
	table []int32
	// bytes holds the strings that the script made, so that making one allocates nothing.
	bytes []byte
	// spare is what the room that the last collection kept for reuse counts for.
	spare int64
}

// heapString is a slot, which is free if its size is 0.
type heapString struct {
	// shared is the string if the host gave it or has had it. Otherwise it is in bytes.
	shared          string
	at, size, chars int32
	hash            uint32
}

// stringOverhead is what a string counts for, apart from its bytes.
const stringOverhead = 48

// hashSeed differs in each process, so no script can choose strings or keys that
// collide. Nothing that a script or a save can see depends on a hash.
var hashSeed = maphash.MakeSeed()

func hashOfString(s string) uint32 { return uint32(maphash.String(hashSeed, s)) }

func (store *stringStore) text(s *heapString) string {
	if s.shared != "" || s.size == 0 {
		return s.shared
	}
	return viewOf(store.bytes[s.at : s.at+s.size])
}

func (in *Instance) heapString(word int32) *heapString {
	if in.heap != nil && uint32(^word) < uint32(len(in.heap.strings.slots)) {
		return &in.heap.strings.slots[^word]
	}
	return nil
}

// view returns the string that a word stands for. It holds only until the next collection.
func (in *Instance) view(word int32) string {
	if literals := in.program.Strings; uint32(word) < uint32(len(literals)) {
		return literals[word]
	}
	if h := in.heap; h != nil && uint32(^word) < uint32(len(h.strings.slots)) {
		return h.strings.text(&h.strings.slots[^word])
	}
	return ""
}

// text is like view, but returns a string that the host may keep.
func (in *Instance) text(word int32) string {
	s := in.heapString(word)
	if s == nil || s.shared != "" {
		return in.view(word)
	}
	text := strings.Clone(in.view(word))
	if in.running { // between ticks, several goroutines may be reading
		s.shared = text
	}
	return text
}

// length returns the number of characters in a string.
func (in *Instance) length(word int32) int32 {
	if lengths := in.program.StringLengths; uint32(word) < uint32(len(lengths)) {
		return lengths[word]
	}
	if s := in.heapString(word); s != nil {
		return s.chars
	}
	return 0
}

// lookUp returns the word for s if it has one, and otherwise its hash.
func (in *Instance) lookUp(s string) (word int32, hash uint32, found bool) {
	if word, found = in.program.StringWord(s); found {
		return word, 0, true
	}
	hash = hashOfString(s)
	if in.heap == nil || len(in.heap.strings.table) == 0 {
		return 0, hash, false
	}
	store := in.heap.strings
	for i, mask := hash, uint32(len(store.table)-1); store.table[i&mask] != 0; i++ {
		word = store.table[i&mask]
		if slot := &store.slots[^word]; slot.hash == hash && store.text(slot) == s {
			return word, hash, true
		}
	}
	return 0, hash, false
}

// intern returns the word for a string of the host's. It never collects garbage.
func (in *Instance) intern(s string) int32 {
	word, hash, found := in.lookUp(s)
	if found {
		return word
	}
	return in.ownHeap().addString(heapString{shared: s, size: int32(len(s)), chars: int32(chars.Len(s)), hash: hash})
}

// makeString sets a word to a copy of s, or faults. It may collect garbage, so s must not be a view.
func (r *Runner) makeString(into *int32, s string) bool {
	word, hash, found := r.in.lookUp(s)
	if !found {
		h, bytes := r.in.ownHeap(), stringBytes(len(s))
		if (h.bytes+bytes > h.due || !r.isFree(bytes)) && !r.reserveOnHeap(bytes) {
			return false
		}
		word = h.addString(heapString{at: int32(len(h.strings.bytes)), size: int32(len(s)), chars: int32(chars.Len(s)), hash: hash})
		if len(s) > cap(h.strings.bytes)-len(h.strings.bytes) {
			h.strings.bytes = grown(h.strings.bytes, len(s))
		}
		h.strings.bytes = append(h.strings.bytes, s...)
	}
	*into = word
	return true
}

func (h *heap) addString(s heapString) (word int32) {
	store := h.ownStrings()
	h.bytes += stringBytes(int(s.size))
	slot := takeSlot(&store.slots, &store.free)
	store.slots[slot] = s
	if 2*len(store.slots) > len(store.table) {
		store.rebuildTable(len(store.slots))
	} else {
		store.enter(slot)
	}
	return ^slot
}

func (store *stringStore) enter(slot int32) {
	i, mask := store.slots[slot].hash, uint32(len(store.table)-1)
	for store.table[i&mask] != 0 {
		i++
	}
	store.table[i&mask] = ^slot
}

// rebuildTable makes a table with room for so many slots.
func (store *stringStore) rebuildTable(slots int) {
	store.table = zeroExtended(store.table[:0], 2<<bits.Len(uint(slots)))
	for slot := range store.slots {
		if store.slots[slot].size != 0 {
			store.enter(int32(slot))
		}
	}
}

func stringBytes(size int) int64 { return stringOverhead + int64(size) }

// internBytes returns the most that interning s can add, even after a collection.
func (in *Instance) internBytes(s string) int64 {
	if _, isLiteral := in.program.StringWord(s); isLiteral {
		return 0
	}
	return stringBytes(len(s))
}

type stringKind struct{}

func (stringKind) count(h *heap) int { return len(h.strings.slots) }

func (stringKind) find(h *heap, word int32) (int, bool) {
	return int(^word), uint32(^word) < uint32(len(h.strings.slots))
}

func (stringKind) trace(*tracer, int) {}

func (stringKind) sweep(tr *tracer, marked []bool) {
	if len(marked) == 0 && cap(tr.heap.strings.slots) == 0 {
		return
	}
	store, packed := tr.heap.strings, tr.packedBytes[:0]
	for i := range store.slots {
		if s := &store.slots[i]; !marked[i] || s.size == 0 {
			*s, marked[i] = heapString{}, false
		} else if s.shared == "" {
			text := store.text(s)
			s.at, packed = int32(len(packed)), append(grown(packed, len(text)), text...)
		}
	}
	tr.packedBytes, store.spare = packed, 0
	store.bytes = append(shortened(tr, store.bytes, 0, len(packed), &store.spare), packed...)
	used := listFreeSlots(&store.free, marked)
	store.slots = shortened(tr, store.slots, used, used, &store.spare)
	store.table = shortened(tr, store.table, 0, 4*used, &store.spare)
	if !tr.freesAll {
		used = len(marked) // as many will be needed again
	}
	store.rebuildTable(used)
}

func (stringKind) measure(h *heap) int64 {
	total := h.strings.spare
	for i := range h.strings.slots {
		if size := h.strings.slots[i].size; size != 0 {
			total += stringBytes(int(size))
		}
	}
	return total
}

func (stringKind) copy(to, from *heap) {
	if to.strings == from.strings {
		return
	}
	mine, other := to.ownStrings(), from.strings
	*mine = stringStore{
		slots: copyInto(mine.slots, other.slots), free: copyInto(mine.free, other.free),
		table: copyInto(mine.table, other.table), bytes: copyInto(mine.bytes, other.bytes), spare: other.spare,
	}
}

func (stringKind) exportWord(e exporter, word int32, _ *types.Type) int32 {
	if e.isBrief {
		return e.to.Intern(e.in.view(word))
	}
	return e.to.Intern(e.in.text(word))
}

func (stringKind) importWord(in *Instance, from types.Value, word int32, _ *types.Type) int32 {
	return in.intern(from.Text(word))
}

// longText is the length from which a save or load hashes a string only once: a list may hold it a million times.
const longText = 256

func (stringKind) saveWord(s *Saver, word int32) int32 {
	text := s.in.view(word)
	if len(text) >= longText && s.longStrings[word] != 0 {
		return s.longStrings[word]
	}
	index, known := s.strings.indices[text]
	saved := int32(index + 1)
	if !known { // the dictionary keeps its keys, so it needs a copy
		saved = s.stringWord(s.in.text(word))
	}
	if len(text) >= longText {
		if s.longStrings == nil {
			s.longStrings = map[int32]int32{}
		}
		s.longStrings[word] = saved
	}
	return saved
}

// Strings are saved in the dictionary, so an instance has no list of them.

func (stringKind) save(*Saver, []bool) {}

func (stringKind) read(*wire.Reader, *dictionary, *savedInstance) {}

func (stringKind) restoreWord(b *restorer, word int32, _ *types.Type) int32 {
	text := b.text(word)
	if len(text) < longText {
		return b.in.intern(text)
	}
	if b.longStrings[word] == 0 {
		if b.longStrings == nil {
			b.longStrings = map[int32]int32{}
		}
		b.longStrings[word] = b.in.intern(text)
	}
	return b.longStrings[word]
}

func (stringKind) restore(*restorer) {}
