package machine

import (
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
)

// heap holds the objects that outlive a frame. Its lookups work on a nil *heap too.
type heap struct {
	// These two are noHeap's until they first hold something.
	strings     *stringStore
	collections *collectionStore
	// channels is sorted by id. Its spare capacity keeps small rings for reuse.
	channels    []channel
	lastChannel uint32
	// results is sorted by id, and resultWords is in the same order.
	results     []result
	resultWords []int32

	// bytes is what the objects count for, garbage included.
	bytes int64
	// due is the number of bytes at which the next collection runs.
	due int64
	// freedAtFrame is the last frame, plus one, in which an event had garbage collected.
	freedAtFrame int32
}

// objectKind describes one kind of heap object. The collector, snapshots, saves and
// the host reach objects only through it, so a new kind is a new row of objectKinds.
// A word is what a value holds to refer to an object, and t is that word's type.
type objectKind interface {
	// count returns how many indices the objects have, and find the one that a word names.
	count(h *heap) int
	find(h *heap, word int32) (index int, found bool)
	// trace marks what an object refers to.
	trace(tr *tracer, index int)
	// sweep frees the objects that are not marked.
	sweep(tr *tracer, marked []bool)
	// measure returns what the objects count for against the memory limit.
	measure(h *heap) int64
	// copy gives one heap the objects of another, reusing its memory.
	copy(to, from *heap)

	// exportWord returns what stands for an object in a types.Value, which is what
	// the host gets and what is printed. importWord is the reverse.
	exportWord(e exporter, word int32, t *types.Type) int32
	importWord(in *Instance, from types.Value, word int32, t *types.Type) int32

	// saveWord returns what stands for an object in a save, and save writes the marked ones.
	saveWord(s *Saver, word int32) int32
	save(s *Saver, marked []bool)
	// read reads what save wrote. restoreWord is the reverse of saveWord, and restore
	// adds to the heap those objects that restoreWord has met and left for later.
	read(r *wire.Reader, d *dictionary, im *savedInstance)
	restoreWord(b *restorer, word int32, t *types.Type) int32
	restore(b *restorer)
}

// kindIndex is a row of objectKinds. Saves hold the kinds in this order.
type kindIndex uint8

const (
	stringObjects kindIndex = iota
	channelObjects
	resultObjects
	collectionObjects
	kindCount
)

var objectKinds = [kindCount]objectKind{
	stringObjects:     stringKind{},
	channelObjects:    channelKind{},
	resultObjects:     resultKind{},
	collectionObjects: collectionKind{},
}

// kindIndices holds the row for each scalar type that has HasRefs.
var kindIndices = [...]kindIndex{
	types.KindString:  stringObjects,
	types.KindChannel: channelObjects,
	types.KindTask:    resultObjects,
	types.KindList:    collectionObjects,
	types.KindMap:     collectionObjects,
}

func kindOf(scalar *types.Type) objectKind { return objectKinds[kindIndices[scalar.Kind]] }

// namedByID is part of the kinds whose word is an id that counts up. Such a word does
// not depend on when garbage was collected, so it is the same in a save and to the host.
type namedByID struct{}

func (namedByID) exportWord(_ exporter, word int32, _ *types.Type) int32 { return word }

func (namedByID) importWord(_ *Instance, _ types.Value, word int32, _ *types.Type) int32 { return word }

func (namedByID) saveWord(_ *Saver, word int32) int32 { return word }

// noHeap is shared, and never written.
var noHeap = heap{strings: &stringStore{}, collections: &collectionStore{}}

func (h *heap) ownStrings() *stringStore {
	if h.strings == noHeap.strings {
		h.strings = &stringStore{}
	}
	return h.strings
}

func (h *heap) ownCollections() *collectionStore {
	if h.collections == noHeap.collections {
		h.collections = &collectionStore{}
	}
	return h.collections
}

func (in *Instance) ownHeap() *heap {
	if in.heap == nil {
		in.heap = &heap{strings: noHeap.strings, collections: noHeap.collections, due: leastGarbage}
	}
	return in.heap
}

func (h *heap) copyFrom(other *heap) {
	h.bytes, h.due, h.freedAtFrame = other.bytes, other.due, other.freedAtFrame
	for _, kind := range objectKinds {
		kind.copy(h, other)
	}
}
