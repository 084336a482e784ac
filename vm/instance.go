package vm

import (
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Instance is one running copy of a script, apart from its properties. It is
// plain data, with no goroutine: to end it, drop it. Duplicate one only with
// [Instance.CopyFrom].
type Instance struct{ state machine.Instance }

// NewInstance returns an instance whose top-level code starts in its first tick.
func NewInstance(p *Program) *Instance {
	return &Instance{machine.NewInstance(p.bytecode())}
}

// Frame returns the number of ticks so far, as the script's frame() does.
func (in *Instance) Frame() int32 { return in.state.Frame() }

// TaskCount returns the number of live tasks, paused and blocked ones included.
// An instance with none still takes events.
func (in *Instance) TaskCount() int { return in.state.TaskCount() }

// Tasks describes the live tasks, oldest first.
func (in *Instance) Tasks() []Task { return convert.Tasks[Task](&in.state) }

// CopyFrom makes in an independent copy of other, for rewinding or rollback;
// copy the struct of properties beside it. in may be a zero Instance. Its
// memory is reused, so once warm this allocates nothing. CopyFrom panics if
// either is in the middle of a tick.
func (in *Instance) CopyFrom(other *Instance) {
	if in.state.Running() || other.state.Running() {
		panic("vm: CopyFrom was called during the instance's tick")
	}
	if in != other {
		in.state.CopyFrom(&other.state)
	}
}
