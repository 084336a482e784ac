package machine

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

func (h *heap) channelIndex(id uint32) (index int, found bool) {
	index = sort.Search(len(h.channels), func(i int) bool { return h.channels[i].id >= id })
	return index, index < len(h.channels) && h.channels[index].id == id
}

func (h *heap) channel(handle int32) *channel {
	if h != nil {
		if i, found := h.channelIndex(uint32(handle)); found {
			return &h.channels[i]
		}
	}
	return nil
}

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

// shrinkChannels trims the rings that have more than slack times the room that they need.
func (h *heap) shrinkChannels(slack int32) {
	for i := range h.channels {
		if c := &h.channels[i]; c.slots/slack > c.count {
			h.resize(c, c.count)
		}
	}
}

type channelKind struct{ namedByID }

func (channelKind) count(h *heap) int { return len(h.channels) }

func (channelKind) find(h *heap, word int32) (int, bool) { return h.channelIndex(uint32(word)) }

func (channelKind) trace(tr *tracer, index int) {
	c := &tr.heap.channels[index]
	for place := int32(0); c.elem.HasRefs && place < c.count; place++ {
		tr.value(c.value(place), c.elem.Type)
	}
}

func (channelKind) sweep(tr *tracer, marked []bool) {
	const keptRingWords, slack = 64, 256
	h, kept := tr.heap, 0
	for i := range h.channels {
		if c := &h.channels[i]; marked[i] {
			h.channels[kept], *c = *c, h.channels[kept]
			kept++
		} else if cap(c.ring) > keptRingWords {
			c.ring = nil
		}
	}
	h.channels = trimmed(h.channels[:kept], channelBytes+keptRingWords*wordBytes)
	h.shrinkChannels(slack)
}

func (channelKind) measure(h *heap) (total int64) {
	for i := range h.channels {
		total += h.channels[i].bytes()
	}
	return total
}

func (channelKind) copy(to, from *heap) {
	to.lastChannel = from.lastChannel
	to.channels = slices.Grow(to.channels[:0], len(from.channels))[:len(from.channels)]
	for i, c := range from.channels {
		c.ring = copyInto(to.channels[i].ring, c.ring)
		to.channels[i] = c
	}
}

func (channelKind) save(s *Saver, marked []bool) {
	s.w.Count(countMarked(marked))
	for i, isMarked := range marked {
		if !isMarked {
			continue
		}
		c := &s.in.heap.channels[i]
		s.w.Uint(uint64(c.id))
		s.w.Count(s.typeIndex(c.elem.Fingerprint))
		s.w.Int(int64(c.capacity))
		s.w.Bool(c.closed)
		s.w.Int(int64(c.count))
		for place := int32(0); c.elem.Words > 0 && place < c.count; place++ {
			s.add(c.value(place), c.elem.Type)
		}
		s.flush()
	}
}

type savedChannel struct {
	savedObject
	capacity, count int32
	closed          bool
}

func (channelKind) read(r *wire.Reader, d *dictionary, im *savedInstance) {
	var last uint32
	im.channels = readList(r, func() savedChannel {
		c := savedChannel{savedObject: d.readObject(r, &last), capacity: int32(r.Int(1, math.MaxInt32)), closed: r.Bool()}
		c.count, c.words = int32(r.Int(0, int64(c.capacity))), readWords(r)
		return c
	})
}

func (channelKind) restoreWord(b *restorer, word int32, t *types.Type) int32 {
	saved := b.saved.channels
	if i, ok := slices.BinarySearchFunc(saved, uint32(word), func(c savedChannel, id uint32) int { return cmp.Compare(c.id, id) }); ok {
		b.reach(&saved[i].savedObject, t.Elem)
	}
	return word
}

func (channelKind) restore(b *restorer) {
	if b.saved.lastChannel != 0 {
		b.in.ownHeap().lastChannel = b.saved.lastChannel
	}
	for _, saved := range b.saved.channels {
		if saved.reached == nil {
			continue
		}
		c := channel{
			id: saved.id, elem: bytecode.Type{Type: saved.reached, Fingerprint: saved.of},
			ring: saved.words, count: saved.count, capacity: saved.capacity, closed: saved.closed,
		}
		if c.elem.Words > 0 {
			c.slots = c.count
		}
		if int64(len(c.ring)) != int64(c.count)*int64(c.elem.Words) {
			b.damaged("what a channel holds")
		}
		if b.afford(c.bytes()) {
			h := b.in.ownHeap()
			h.channels, h.bytes = append(h.channels, c), h.bytes+c.bytes()
		}
	}
}
