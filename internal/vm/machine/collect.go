package machine

import "github.com/tapir/tapir/internal/lang/types"

// leastGarbage is how many bytes a heap may gain before a collection is worth it.
const leastGarbage = 512

const mostExtraGarbage = 16 << 10

// tracer finds what some values keep alive on a heap.
type tracer struct {
	heap      *heap
	marks     [kindCount][]bool
	allMarked [kindCount]bool
	// pending holds the objects that are marked, and whose contents are not yet.
	pending []objectPlace
	// work counts roughly the steps that tracing has taken.
	work int64
	// freesAll says that the sweep is to keep no room for reuse.
	freesAll bool
	// A sweep closes gaps by copying what is alive to these and back.
	packedWords []int32
	packedBytes []byte
}

type objectPlace struct {
	kind  kindIndex
	index int32
}

func (tr *tracer) start(h *heap) {
	tr.heap, tr.work, tr.allMarked = h, 0, [kindCount]bool{}
	for i, kind := range objectKinds {
		tr.marks[i] = zeroExtended(tr.marks[i][:0], kind.count(h))
	}
}

// value marks what the value at the start of from refers to.
func (tr *tracer) value(from []int32, t *types.Type) {
	if t.HasRefs {
		t.EachRef(func(offset int32, scalar *types.Type) { tr.word(from[offset], scalar) })
	}
}

func (tr *tracer) word(word int32, scalar *types.Type) { tr.mark(kindIndices[scalar.Kind], word) }

func (tr *tracer) markAll(kind kindIndex) {
	if tr.allMarked[kind] {
		return
	}
	tr.allMarked[kind] = true
	for i := range tr.marks[kind] {
		tr.marks[kind][i], tr.pending = true, append(tr.pending, objectPlace{kind, int32(i)})
	}
}

func (tr *tracer) mark(kind kindIndex, word int32) {
	tr.work++
	if i, found := objectKinds[kind].find(tr.heap, word); found && !tr.marks[kind][i] {
		tr.marks[kind][i], tr.pending = true, append(tr.pending, objectPlace{kind, int32(i)})
	}
}

// finish follows the contents of all that is marked.
func (tr *tracer) finish() {
	for last := len(tr.pending) - 1; last >= 0; last = len(tr.pending) - 1 {
		object := tr.pending[last]
		tr.pending = tr.pending[:last]
		objectKinds[object.kind].trace(tr, int(object.index))
	}
}

// variables marks what the globals and properties refer to. With no row, it marks all that they might.
func (tr *tracer) variables(in *Instance, row Row) {
	for i := range in.program.Globals {
		g := &in.program.Globals[i]
		tr.value(in.memory[g.Offset:], g.Type)
	}
	for _, held := range in.heap.collections.properties {
		tr.mark(collectionObjects, held.word)
	}
	for i := range in.program.Properties {
		p := &in.program.Properties[i]
		p.Type.EachRef(func(offset int32, scalar *types.Type) {
			switch {
			case scalar.Kind == types.KindString || scalar.IsCollection():
			case row.Binding == nil:
				tr.markAll(kindIndices[scalar.Kind])
			default:
				tr.word(*row.slots[p.Offset+offset].word(uintptr(row.Index)), scalar)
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
		r.collect(false)
		// A script that makes much garbage in one tick gets more room for it each time.
		if r.collections++; r.collections > 1 {
			h.due += min(int64(leastGarbage)<<min(r.collections, 16), mostExtraGarbage)
		}
	}
}

func (r *Runner) collect(freesAll bool) int64 {
	r.tracer.freesAll = freesAll
	return r.tracer.collect(r.in, r.properties(), r.unfinished)
}

// collect frees the objects that the script can't reach, except a list that is
// being made, and returns the work that it took.
func (tr *tracer) collect(in *Instance, row Row, unfinished int32) int64 {
	h := in.heap
	if h == nil {
		return int64(len(in.tasks))
	}
	tr.start(h)
	tr.variables(in, row)
	if unfinished != 0 {
		tr.mark(collectionObjects, unfinished)
	}
	for i := range in.tasks {
		if t := &in.tasks[i]; t.state != dead {
			tr.stack(in, t)
		}
	}
	tr.finish()
	objects := len(in.tasks)
	for i, kind := range objectKinds {
		objects += len(tr.marks[i])
		kind.sweep(tr, tr.marks[i])
	}
	tr.work += int64(objects) / 8
	h.bytes = 0
	for _, kind := range objectKinds {
		h.bytes += kind.measure(h)
	}
	// Waiting for garbage in proportion to the work keeps collections a constant share.
	h.due = 2*h.bytes + 32*tr.work + leastGarbage
	return tr.work
}
