package machine

import (
	"iter"

	"github.com/tapir/tapir/internal/text/source"
)

// FaultKind says why a task was ended.
type FaultKind string

// The kinds of fault.
const (
	FaultDivideByZero  FaultKind = "divide_by_zero"
	FaultSqrtNegative  FaultKind = "sqrt_negative"
	FaultIndex         FaultKind = "index"
	FaultAssert        FaultKind = "assert"
	FaultClosedChannel FaultKind = "closed_channel"
	FaultExtern        FaultKind = "extern"
	FaultStepLimit     FaultKind = "step_limit"
	FaultCallDepth     FaultKind = "call_depth"
	FaultTaskLimit     FaultKind = "task_limit"
	FaultMemoryLimit   FaultKind = "memory_limit"
)

// Fault is an error that ended a task.
type Fault struct {
	Row     int
	Kind    FaultKind
	Message string
	// Cause is what an extern returned, or wraps what it panicked with.
	Cause error
	Trace
}

// Trace is where a task stands in the script. Library code is left out, and
// inlined calls are put back.
type Trace struct {
	// Task is 0 for the top-level task and for handlers.
	Task TaskID
	// At is the same as Stack[0].At.
	At source.Span
	// Stack starts with the innermost call, and is never empty.
	Stack []StackFrame
	// Omitted counts the outer calls that a deep Stack leaves out.
	Omitted int
}

// StackFrame is a place within a function.
type StackFrame struct {
	Func string
	At   source.Span
}

const maxStackFrames = 24

// fault ends the running task. It returns false, for its caller to pass on.
func (r *Runner) fault(kind FaultKind, message string) bool {
	if r.Debugger != nil {
		r.Debugger.Fault(r, kind, message)
	}
	t := r.task()
	trace := r.in.trace(t)
	r.Out.Faults = append(r.Out.Faults, Fault{Row: int(r.row), Kind: kind, Message: message, Trace: trace})
	r.fuel -= faultSteps + int64(trace.Omitted/8)
	r.end(t)
	return false
}

func (in *Instance) trace(t *task) Trace {
	var trace Trace
	if t.named() {
		trace.Task = t.id
	}
	for frame := range in.scriptFrames(t) {
		if len(trace.Stack) < maxStackFrames {
			trace.Stack = append(trace.Stack, frame)
		} else {
			trace.Omitted++
		}
	}
	trace.At = trace.Stack[0].At
	return trace
}

// place returns the innermost place in the script at which t stands.
func (in *Instance) place(t *task) (at source.Span) {
	for frame := range in.scriptFrames(t) {
		return frame.At
	}
	return at
}

// scriptFrames yields at least one frame: a task that runs only library code
// stands where the script spawns it.
func (in *Instance) scriptFrames(t *task) iter.Seq[StackFrame] {
	return func(yield func(StackFrame) bool) {
		for pc := range in.frames(t) {
			for site := in.program.Sites[pc]; site != nil; site = site.InlinedAt {
				if !site.Func.InLibrary && !yield(StackFrame{Func: site.Func.Name, At: site.At}) {
					return
				}
			}
		}
		if fn := in.funcOf(t); fn.InLibrary {
			yield(StackFrame{Func: fn.Name, At: fn.At})
		}
	}
}
