package machine

import "github.com/tapir/tapir/internal/lang/types"

// leastGarbage is how many bytes a heap may gain before a collection is worth it.
const leastGarbage = 512

// tracer finds what some values keep alive on a heap.
type tracer struct {
	heap                       *heap
	channels, results, strings []bool
	// These are marked, and their contents are not yet.
	newChannels, newResults []int
	// work counts roughly the steps that tracing has taken.
	work int64
}

func (tr *tracer) start(h *heap) {
	tr.heap, tr.work = h, 0
	tr.channels = zeroExtended(tr.channels[:0], len(h.channels))
	tr.results = zeroExtended(tr.results[:0], len(h.results))
	tr.strings = zeroExtended(tr.strings[:0], len(h.strings))
}

// value marks what the value at the start of from refers to.
func (tr *tracer) value(from []int32, t *types.Type) {
	if t.HasRefs {
		t.EachRef(func(offset int32, scalar *types.Type) { tr.word(from[offset], scalar.Kind) })
	}
}

func (tr *tracer) word(word int32, kind types.Kind) {
	tr.work++
	switch kind {
	case types.KindChannel:
		if i, found := tr.heap.channelIndex(uint32(word)); found && !tr.channels[i] {
			tr.channels[i], tr.newChannels = true, append(tr.newChannels, i)
		}
	case types.KindTask:
		if i, found := tr.heap.resultIndex(TaskID(word)); found && !tr.results[i] {
			tr.results[i], tr.newResults = true, append(tr.newResults, i)
		}
	default:
		if uint32(^word) < uint32(len(tr.strings)) {
			tr.strings[^word] = true
		}
	}
}

// finish follows the contents of all that is marked.
func (tr *tracer) finish() {
	for {
		if last := len(tr.newChannels) - 1; last >= 0 {
			c := &tr.heap.channels[tr.newChannels[last]]
			tr.newChannels = tr.newChannels[:last]
			for place := int32(0); c.elem.HasRefs && place < c.count; place++ {
				tr.value(c.value(place), c.elem.Type)
			}
		} else if last := len(tr.newResults) - 1; last >= 0 {
			r := &tr.heap.results[tr.newResults[last]]
			tr.newResults = tr.newResults[:last]
			if r.done {
				tr.value(tr.heap.wordsOf(r), r.of.Type)
			}
		} else {
			return
		}
	}
}

// variables marks what the globals and properties refer to.
func (tr *tracer) variables(in *Instance, row Row) {
	for i := range in.program.Globals {
		g := &in.program.Globals[i]
		tr.value(in.memory[g.Offset:], g.Type)
	}
	for i := range in.program.Properties {
		p := &in.program.Properties[i]
		p.Type.EachRef(func(offset int32, scalar *types.Type) {
			if scalar.Kind != types.KindString {
				tr.word(*row.slots[p.Offset+offset].word(uintptr(row.Index)), scalar.Kind)
			}
		})
	}
	tr.work += int64(len(in.program.Globals)+len(in.program.Properties)) / 16
}

// stack marks what a task's registers refer to. It works at any instruction.
func (tr *tracer) stack(in *Instance, t *task) {
	tr.value(in.firstArgs(t), in.funcOf(t).Params)
	for pc, fp := range in.frames(t) {
		refs := in.program.FuncAt(pc).Refs
		for i := range refs {
			if ref := &refs[i]; ref.From <= pc && pc <= ref.To {
				tr.value(in.memory[fp+ref.Reg:], ref.Type)
			}
		}
		tr.work += 1 + int64(len(refs))/32
	}
}

func (r *Runner) collectIfDue(more int64) {
	if h := r.in.heap; h != nil && h.bytes+more > h.due {
		r.collect()
	}
}

// collect frees the channels, results and strings that the script can't reach,
// and returns the work that it took.
func (r *Runner) collect() int64 {
	in, tr, h := r.in, &r.tracer, r.in.heap
	if h == nil {
		return int64(len(in.tasks))
	}
	tr.start(h)
	tr.variables(in, r.properties())
	for i := range in.tasks {
		if t := &in.tasks[i]; t.state != dead {
			tr.stack(in, t)
		}
	}
	tr.finish()
	tr.work += int64(len(in.tasks)+len(h.channels)+len(h.results)+len(h.strings)) / 8
	h.sweepChannels(tr.channels)
	h.sweepResults(tr.results)
	h.sweepStrings(tr.strings)
	// Waiting for garbage in proportion to the work keeps collections a constant share.
	h.due = 2*h.bytes + 32*tr.work + leastGarbage
	return tr.work
}

func (h *heap) sweepChannels(marked []bool) {
	const keptRingWords, slack = 64, 256
	kept := 0
	for i := range h.channels {
		c := &h.channels[i]
		if marked[i] {
			h.channels[kept], *c = *c, h.channels[kept]
			kept++
			continue
		}
		h.bytes -= c.bytes()
		if cap(c.ring) > keptRingWords {
			c.ring = nil
		}
	}
	h.channels = trimmed(h.channels[:kept], channelBytes+keptRingWords*wordBytes)
	h.shrinkChannels(slack)
}

func (h *heap) sweepResults(marked []bool) {
	kept, words := h.results[:0], h.resultWords[:0]
	for i, r := range h.results {
		if !marked[i] {
			h.bytes -= resultBytes(r.of)
			continue
		}
		value := h.wordsOf(&r)
		r.at = int32(len(words))
		kept, words = append(kept, r), append(words, value...)
	}
	h.results, h.resultWords = trimmed(kept, resultOverhead), trimmed(words, wordBytes)
}

func (h *heap) sweepStrings(marked []bool) {
	for slot, s := range h.strings {
		if s != "" && !marked[slot] {
			delete(h.stringWords, s)
			h.strings[slot], h.freeStrings = "", append(h.freeStrings, int32(slot))
			h.bytes -= stringBytes(s)
		}
	}
}
