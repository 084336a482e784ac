package machine

import (
	"cmp"
	"slices"
	"sort"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// result is the room for what a task returns. It is made at the spawn, so that
// finishing can't fail.
type result struct {
	id   TaskID
	at   int32
	of   bytecode.Type
	done bool
}

// resultOverhead is what a result counts for, apart from its words.
const resultOverhead = 32

func resultBytes(of bytecode.Type) int64 { return resultOverhead + int64(of.Words)*wordBytes }

func (r *result) is(of bytecode.Type) bool { return r != nil && r.of.Fingerprint == of.Fingerprint }

func (h *heap) resultIndex(id TaskID) (index int, found bool) {
	index = sort.Search(len(h.results), func(i int) bool { return h.results[i].id >= id })
	return index, index < len(h.results) && h.results[index].id == id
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

// expectResult adds the result of a task that is younger than all the others.
func (h *heap) expectResult(id TaskID, of bytecode.Type) *result {
	at := len(h.resultWords)
	h.resultWords = grown(h.resultWords, int(of.Words))[:at+int(of.Words)]
	h.results = append(h.results, result{id: id, at: int32(at), of: of})
	h.bytes += resultBytes(of)
	return &h.results[len(h.results)-1]
}

type resultKind struct{ namedByID }

func (resultKind) count(h *heap) int { return len(h.results) }

func (resultKind) find(h *heap, word int32) (int, bool) { return h.resultIndex(TaskID(word)) }

func (resultKind) trace(tr *tracer, index int) {
	if r := &tr.heap.results[index]; r.done {
		tr.value(tr.heap.wordsOf(r), r.of.Type)
	}
}

func (resultKind) sweep(tr *tracer, marked []bool) {
	h := tr.heap
	kept, words := h.results[:0], h.resultWords[:0]
	for i, r := range h.results {
		if marked[i] {
			value := h.wordsOf(&r)
			r.at = int32(len(words))
			kept, words = append(kept, r), append(words, value...)
		}
	}
	h.results, h.resultWords = trimmed(kept, resultOverhead), trimmed(words, wordBytes)
}

func (resultKind) measure(h *heap) int64 {
	return int64(len(h.results))*resultOverhead + int64(len(h.resultWords))*wordBytes
}

func (resultKind) copy(to, from *heap) {
	to.results, to.resultWords = copyInto(to.results, from.results), copyInto(to.resultWords, from.resultWords)
}

func (resultKind) save(s *Saver, marked []bool) {
	s.w.Count(countMarked(marked))
	for i, isMarked := range marked {
		if !isMarked {
			continue
		}
		r := &s.in.heap.results[i]
		s.w.Uint(uint64(r.id))
		s.w.Count(s.typeIndex(r.of.Fingerprint))
		s.w.Bool(r.done)
		if r.done {
			s.add(s.in.heap.wordsOf(r), r.of.Type)
		}
		s.flush()
	}
}

type savedResult struct {
	savedObject
	done bool
}

func (resultKind) read(r *wire.Reader, d *dictionary, im *savedInstance) {
	var last uint32
	im.results = readList(r, func() savedResult {
		result := savedResult{savedObject: d.readObject(r, &last), done: r.Bool()}
		result.words = readWords(r)
		return result
	})
	if TaskID(last) > im.lastID {
		r.Damaged(outOfOrder)
	}
}

func (resultKind) restoreWord(b *restorer, word int32, t *types.Type) int32 {
	saved := b.saved.results
	if i, ok := slices.BinarySearchFunc(saved, uint32(word), func(r savedResult, id uint32) int { return cmp.Compare(r.id, id) }); ok {
		b.reach(&saved[i].savedObject, t.Elem)
	}
	return word
}

func (resultKind) restore(b *restorer) {
	for _, saved := range b.saved.results {
		if saved.reached == nil {
			continue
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
}
