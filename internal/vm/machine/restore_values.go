package machine

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// convert checks saved words against a type and rewrites their strings in
// place. It notes the channels and results that they refer to: only those come
// back, and their types are known only from the values that reach them.
func (b *restorer) convert(value []int32, t *types.Type, intern func(string) int32) bool {
	if len(value) != int(t.Words) {
		b.damaged("a value")
		return false
	}
	t.EachWord(func(offset int32, scalar *types.Type) {
		switch word := value[offset]; {
		case scalar.Kind == types.KindBool && uint32(word) > 1,
			scalar.Kind == types.KindString && uint32(word) > uint32(len(b.strings)):
			b.damaged("a value")
		case word == 0:
		case scalar.Kind == types.KindString:
			value[offset] = intern(b.strings[word-1])
		case scalar.HasRefs:
			b.reach(b.image.object(scalar.Kind, uint32(word)), scalar.Elem)
		}
	})
	return b.err == nil
}

func (im *image) object(kind types.Kind, id uint32) *savedObject {
	if kind == types.KindChannel {
		if i, ok := slices.BinarySearchFunc(im.channels, id, func(c savedChannel, id uint32) int { return cmp.Compare(c.id, id) }); ok {
			return &im.channels[i].savedObject
		}
	} else if i, ok := slices.BinarySearchFunc(im.results, id, func(r savedResult, id uint32) int { return cmp.Compare(r.id, id) }); ok {
		return &im.results[i].savedObject
	}
	return nil
}

func (b *restorer) reach(object *savedObject, of *types.Type) {
	if object != nil && object.reached == nil && object.of == of.ID() {
		object.reached = of
		b.reached = append(b.reached, object)
	}
}

func (b *restorer) restoreHeap() {
	for len(b.reached) > 0 && b.err == nil {
		object := b.reached[len(b.reached)-1]
		b.reached = b.reached[:len(b.reached)-1]
		for value := range slices.Chunk(object.words, int(max(object.reached.Words, 1))) {
			b.convert(value, object.reached, b.in.intern)
		}
	}
	if b.image.lastChannel != 0 {
		b.in.ownHeap().lastChannel = b.image.lastChannel
	}
	for i := range b.image.channels {
		b.restoreChannel(&b.image.channels[i])
	}
	for i := range b.image.results {
		b.restoreResult(&b.image.results[i])
	}
	b.afford(0)
}

func (b *restorer) restoreChannel(saved *savedChannel) {
	if saved.reached == nil {
		return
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

func (b *restorer) restoreResult(saved *savedResult) {
	if saved.reached == nil {
		return
	}
	of := bytecode.Type{Type: saved.reached, Fingerprint: saved.of}
	if saved.done && len(saved.words) != int(of.Words) {
		b.damaged("a task's result")
	}
	if b.afford(resultBytes(of)) {
		h := b.in.ownHeap()
		r := h.expectResult(TaskID(saved.id), of)
		r.done = saved.done
		copy(h.wordsOf(r), saved.words)
	}
}
