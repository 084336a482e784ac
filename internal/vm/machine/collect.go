package machine

import "github.com/tapir/tapir/internal/lang/types"

// leastGarbage is how many bytes a heap may gain before a collection is worth it.
const leastGarbage = 512

// tracer finds what some values keep alive on a heap.
type tracer struct {
	heap  *heap
	marks [kindCount][]bool
	// pending holds the objects that are marked, and whose contents are not yet.
	pending []objectPlace
	// work counts roughly the steps that tracing has taken.
	work int64
}

type objectPlace struct {
	kind  kindIndex
	index int32
}

func (tr *tracer) start(h *heap) {
	tr.heap, tr.work = h, 0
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

func (tr *tracer) word(word int32, scalar *types.Type) {
	tr.work++
	kind := kindIndices[scalar.Kind]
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
		r.collect()
	}
}

// collect frees the objects that the script can't reach,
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
