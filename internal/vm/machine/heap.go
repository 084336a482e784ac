package machine

import (
	"maps"
	"slices"
	"sort"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// heap holds what outlives a frame. Its lookups work on a nil *heap too.
//
// Handles count up rather than name a slot, so that they do not depend on when
// garbage was collected, and a run that was saved gets the same ones.
type heap struct {
	// channels is sorted by id. Its spare capacity keeps small rings for reuse.
	channels    []channel
	lastChannel uint32
	// results is sorted by id, and resultWords is in the same order.
	results     []result
	resultWords []int32
	// strings holds the host's strings: word -1 is the first. A free slot is "".
	strings     []string
	stringWords map[string]int32
	freeStrings []int32

	bytes int64
	// due is the number of bytes at which the next collection runs.
	due int64
}

// result is the room for what a task returns. It is made at the spawn, so that
// finishing can't fail.
type result struct {
	id   TaskID
	at   int32
	of   bytecode.Type
	done bool
}

// What the heap's entries count for, apart from their contents.
const (
	resultOverhead = 32
	stringOverhead = 48
)

func resultBytes(of bytecode.Type) int64 { return resultOverhead + int64(of.Words)*wordBytes }

func (r *result) is(of bytecode.Type) bool { return r != nil && r.of.Fingerprint == of.Fingerprint }

func (in *Instance) ownHeap() *heap {
	if in.heap == nil {
		in.heap = &heap{due: leastGarbage}
	}
	return in.heap
}

func (h *heap) channelIndex(id uint32) (index int, found bool) {
	index = sort.Search(len(h.channels), func(i int) bool { return h.channels[i].id >= id })
	return index, index < len(h.channels) && h.channels[index].id == id
}

func (h *heap) resultIndex(id TaskID) (index int, found bool) {
	index = sort.Search(len(h.results), func(i int) bool { return h.results[i].id >= id })
	return index, index < len(h.results) && h.results[index].id == id
}

func (h *heap) channel(handle int32) *channel {
	if h != nil {
		if i, found := h.channelIndex(uint32(handle)); found {
			return &h.channels[i]
		}
	}
	return nil
}

func (h *heap) result(handle int32) *result {
	if h != nil {
		if i, found := h.resultIndex(TaskID(handle)); found {
			return &h.results[i]
		}
	}
	return nil
}

func (h *heap) wordsOf(r *result) []int32 { return h.resultWords[r.at : r.at+r.of.Words] }

func (h *heap) makeChannel(elem bytecode.Type, capacity int32) (handle int32) {
	// After four billion channels the ids go round, passing over those in use.
	at, taken := 0, true
	for taken {
		h.lastChannel = max(h.lastChannel+1, 1)
		at, taken = h.channelIndex(h.lastChannel)
	}
	h.channels = slices.Grow(h.channels, 1)
	spare := h.channels[:len(h.channels)+1][len(h.channels)].ring
	h.channels = slices.Insert(h.channels, at, channel{id: h.lastChannel, elem: elem, capacity: capacity, ring: spare[:0]})
	h.bytes += channelBytes
	return int32(h.lastChannel)
}

// expectResult adds the result of a task that is younger than all the others.
func (h *heap) expectResult(id TaskID, of bytecode.Type) *result {
	at := len(h.resultWords)
	h.resultWords = grown(h.resultWords, int(of.Words))[:at+int(of.Words)]
	h.results = append(h.results, result{id: id, at: int32(at), of: of})
	h.bytes += resultBytes(of)
	return &h.results[len(h.results)-1]
}

// shrinkChannels trims the rings that have more than slack times the room that they need.
func (h *heap) shrinkChannels(slack int32) {
	for i := range h.channels {
		if c := &h.channels[i]; c.slots/slack > c.count {
			h.resize(c, c.count)
		}
	}
}

func (h *heap) copyFrom(other *heap) {
	old := *h
	*h = *other
	h.channels = slices.Grow(old.channels[:0], len(other.channels))[:len(other.channels)]
	for i, c := range other.channels {
		c.ring = copyInto(h.channels[i].ring, c.ring)
		h.channels[i] = c
	}
	h.results = copyInto(old.results, other.results)
	h.resultWords = copyInto(old.resultWords, other.resultWords)
	h.freeStrings = copyInto(old.freeStrings, other.freeStrings)
	h.strings, h.stringWords = old.strings, old.stringWords
	if !slices.Equal(h.strings, other.strings) {
		h.strings = copyInto(h.strings, other.strings)
		if h.stringWords == nil {
			h.stringWords = map[string]int32{}
		}
		clear(h.stringWords)
		maps.Copy(h.stringWords, other.stringWords)
	}
}
