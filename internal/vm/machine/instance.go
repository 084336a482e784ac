package machine

import (
	"errors"
	"fmt"
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Instance is one running copy of a script. It may be moved between ticks, so
// it can live in a column; to duplicate one, use CopyFrom. The zero Instance has
// no program: it can be skipped, copied and overwritten, and nothing else.
type Instance struct {
	program *bytecode.Program
	// tasks is in order of age. Between ticks none of them is dead.
	tasks []task
	// memory holds the globals, then the stacks, with gaps where stacks were.
	memory []int32
	heap   *heap

	frame      int32
	lastID     TaskID
	alive      int32
	stackWords int32
	running    bool
}

// Ticks is a number of ticks.
type Ticks int32

// Forever is how long an instance is idle when only an event can wake it.
const Forever Ticks = math.MaxInt32

// Errors that refuse an event or a save.
var (
	ErrRunning     = errors.New("the script is in the middle of a tick")
	ErrTaskLimit   = errors.New("the script has too many tasks")
	ErrMemoryLimit = errors.New("the script holds too much memory")
)

// NewInstance returns an instance whose top-level task starts in its first tick.
func NewInstance(p *bytecode.Program) Instance {
	in := Instance{program: p, tasks: make([]task, 0, p.StartTasks)}
	in.memory = append(make([]int32, 0, p.StartWords), p.FirstGlobals...)
	for i := range p.Globals {
		in.startGlobal(&p.Globals[i])
	}
	in.startTask(p.Funcs[0], noParent)
	return in
}

// startGlobal makes the objects that a global's first value has.
func (in *Instance) startGlobal(g *bytecode.Global) {
	switch {
	case !g.Type.HasCollections:
	case g.First.Words == nil:
		in.setZero(in.memory[g.Offset:], g.Type)
	default:
		// Importing moves its instance to Go's heap, which must not cost the scripts that have no lists.
		moved := *in
		moved.importValue(moved.memory[g.Offset:], g.First, g.Type)
		*in = moved
	}
	if g.Capacity > 0 {
		elem := bytecode.Type{Type: g.Type.Elem, Fingerprint: g.Type.Elem.ID()}
		in.memory[g.Offset] = in.ownHeap().makeChannel(elem, g.Capacity)
	}
}

// Program returns the program that the instance runs, or nil for the zero Instance.
func (in *Instance) Program() *bytecode.Program { return in.program }

// Frame returns the number of ticks so far, skipped ones included.
func (in *Instance) Frame() int32 { return in.frame }

// TaskCount returns the number of tasks alive, paused and blocked ones included.
func (in *Instance) TaskCount() int { return int(in.alive) }

// Running reports whether the instance is in the middle of a tick.
func (in *Instance) Running() bool { return in.running }

// Bytes returns what counts against the memory limit, garbage included. It is
// the same on every platform, but a save and a load may lower it.
func (in *Instance) Bytes() int64 {
	total := int64(in.stackWords)*wordBytes + int64(in.alive)*taskBytes
	if in.heap != nil {
		total += in.heap.bytes
	}
	return total
}

// Global returns the value of one of the program's globals, unless it is too large to copy.
func (in *Instance) Global(g *bytecode.Global) (value types.Value, ok bool) {
	return in.Inspect(in.memory[g.Offset:], g.Type)
}

// ShowGlobal returns a global as a script would write it, cut after about limit bytes.
// It reads no more of a list or map than it shows.
func (in *Instance) ShowGlobal(g *bytecode.Global, limit int) string {
	return in.Show(in.memory[g.Offset:], g.Type, limit)
}

// Send starts a handler of the instance's program, with arguments of the types
// of its Params. The task first runs in the next tick, so an idle instance must
// be ticked again. During a tick, or past a limit, the event is refused.
func (in *Instance) Send(handler *bytecode.Func, args types.Value, limits Limits) error {
	limits = limits.WithDefaults()
	switch {
	case in.running:
		return ErrRunning
	case len(args.Words) != int(handler.Params.Words) || in.program.Funcs[handler.Index] != handler:
		panic("machine: the event does not fit the instance's program")
	case int(in.alive) >= limits.Tasks:
		return fmt.Errorf("%w: the limit is %d", ErrTaskLimit, limits.Tasks)
	case !in.hasRoomForEvent(StartBytes(handler)+in.importBytes(args, handler.Params), limits):
		return fmt.Errorf("%w: the limit is %s", ErrMemoryLimit, byteSize(limits.Bytes))
	}
	t := in.startTask(handler, noParent)
	in.importValue(in.firstArgs(t), args, handler.Params)
	in.restart(t)
	return nil
}

// hasRoomForEvent collects garbage if it must, but only once between two ticks.
func (in *Instance) hasRoomForEvent(bytes int64, limits Limits) bool {
	if h := in.heap; h != nil && in.Bytes()+bytes > int64(limits.Bytes) && h.freedAtFrame != in.frame+1 {
		h.freedAtFrame = in.frame + 1
		(&tracer{freesAll: true}).collect(in, Row{}, 0)
		in.shrink()
	}
	return in.Bytes()+bytes <= int64(limits.Bytes)
}

// Idle returns the number of ticks, from the next one on, in which no task will run.
func (in *Instance) Idle() Ticks {
	idle := Forever
	for i := range in.tasks {
		switch t := &in.tasks[i]; {
		case t.state == ready:
			return 0
		case t.state == sleeping:
			idle = min(idle, Ticks(t.waitsFor))
		case t.state.isBlocked() && in.canContinue(t):
			return 0
		}
	}
	return idle
}

// Skip has the effect of n ticks at no cost. n must not be more than Idle
// returned after the last tick. Skip before Send, a save or a look at Frame.
func (in *Instance) Skip(n Ticks) {
	in.frame += int32(n)
	skipTasks(in.tasks, n)
}

func skipTasks(tasks []task, n Ticks) {
	for i := range tasks {
		if t := &tasks[i]; t.state == sleeping {
			t.countDown(int32(n))
		}
	}
}

// CopyFrom makes in an independent copy of other, reusing the memory that in
// has: once that is large enough, it allocates nothing. The two must not share
// memory already, as they would after a plain assignment.
func (in *Instance) CopyFrom(other *Instance) {
	tasks, memory, spare := in.tasks, in.memory, in.heap
	*in = *other
	in.tasks, in.memory = copyInto(tasks, other.tasks), copyInto(memory, other.memory)
	if other.heap != nil {
		in.heap = spare
		in.ownHeap().copyFrom(other.heap)
	}
}

// copyInto returns a copy of items, in room's memory if that is large enough.
func copyInto[T any](room, items []T) []T { return append(room[:0], items...) }

func byteSize(n int) string {
	switch {
	case n%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", n>>20)
	case n%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", n>>10)
	default:
		return fmt.Sprintf("%d bytes", n)
	}
}
