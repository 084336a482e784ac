package machine

import (
	"iter"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/text/source"
)

// Debugger follows a runner. While a method runs, the task stands still, and may be looked at and changed.
type Debugger interface {
	// Reach is called at each trace point of a debug build.
	Reach(r *Runner, point bytecode.TracePoint)
	// Fault is called before a fault ends the running task.
	Fault(r *Runner, kind FaultKind, message string)
}

func (r *Runner) tracePoint(instr *bytecode.Instr) bool {
	if r.Debugger != nil {
		r.Debugger.Reach(r, bytecode.TracePoint(instr.B))
	}
	return true
}

// Running returns the task that is running, and its instance's properties.
func (r *Runner) Running() (LiveTask, Row) { return LiveTask{r.in, r.index}, r.properties() }

// LiveTask is a view of a task. It holds until its instance runs on.
type LiveTask struct {
	Instance *Instance
	index    int
}

// TaskKey is the same for as long as a task lives, and no other task of its instance has it in that time.
type TaskKey struct {
	// ID is 0 for the top-level task and for handlers.
	ID TaskID
	// A handler is known by the last handle given out before it, and its place among those that share that.
	after   TaskID
	handler uint32
}

// Bits returns a number for hashing.
func (k TaskKey) Bits() uint64 { return uint64(k.ID|k.after)<<32 | uint64(k.handler) }

// LiveTasks yields the tasks in the order of [Instance.Tasks].
func (in *Instance) LiveTasks() iter.Seq[LiveTask] {
	return func(yield func(LiveTask) bool) {
		for i := range in.tasks {
			if in.tasks[i].state != dead && !yield(LiveTask{in, i}) {
				return
			}
		}
	}
}

// LastID returns the handle of the task that was last spawned.
func (in *Instance) LastID() TaskID { return in.lastID }

func (t LiveTask) task() *task { return &t.Instance.tasks[t.index] }

// Key identifies the task.
func (t LiveTask) Key() TaskKey {
	switch own := t.task(); {
	case own.named():
		return TaskKey{ID: own.id}
	case own.fn() == 0:
		return TaskKey{}
	default:
		return TaskKey{after: own.id, handler: 1 + uint32(own.serial())}
	}
}

// Func returns the function with which the task started.
func (t LiveTask) Func() *bytecode.Func { return t.Instance.funcOf(t.task()) }

// Top returns the innermost call, which may be one of library code.
func (t LiveTask) Top() CallFrame { return CallFrame{t.Instance, t.task().pc, t.task().fp} }

// Calls returns those of the script's own functions, innermost first. A task that
// runs only library code has its first call.
func (t LiveTask) Calls() (calls []CallFrame) {
	var last CallFrame
	for pc, fp := range t.Instance.frames(t.task()) {
		if last = (CallFrame{t.Instance, pc, fp}); !last.Func().InLibrary {
			calls = append(calls, last)
		}
	}
	if len(calls) == 0 {
		calls = append(calls, last)
	}
	return calls
}

// CallFrame is a view of one call on a task's stack.
type CallFrame struct {
	in *Instance
	// PC is the instruction at which the call stands.
	PC bytecode.Address
	fp int32
}

// Func returns the function that was called.
func (f CallFrame) Func() *bytecode.Func { return f.in.program.FuncAt(f.PC) }

// Depth returns the number of calls below this one.
func (f CallFrame) Depth() int32 { return f.in.memory[f.fp+bytecode.DepthReg] }

// At returns the place in the source. For library code, it is where the script spawned that.
func (f CallFrame) At() source.Span {
	if fn := f.Func(); fn.InLibrary {
		return fn.At
	}
	return f.in.program.Sites[f.PC].At
}

// Locals returns the variables in scope, outermost first.
func (f CallFrame) Locals() (locals []Variable) {
	if fn := f.Func(); !fn.InLibrary {
		for _, local := range fn.LocalsAt(f.PC) {
			locals = append(locals, f.Local(local))
		}
	}
	return locals
}

// Unpack makes p a whole instance, so that [Variable.Set] can add to its heap. It must not be running.
func (p *Packed) Unpack(program *bytecode.Program) {
	if p.whole() == nil {
		view := p.Open(program, new(Instance))
		p.makeWhole(len(view.tasks), len(view.memory)).CopyFrom(view)
	}
}
