package machine

import (
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Runner ticks instances, one at a time. It is not safe for concurrent use, and
// an extern must not tick anything with the runner that called it.
type Runner struct {
	// What the inner loop reads comes first, to share cache lines.
	in       *Instance
	code     cursor
	slots    []slot
	row      uintptr
	index    int // of the running task
	sweepEnd int // the inner loop may go on to a task below this index by itself
	maxDepth int32
	tickState
	nativeState
	// unpacked is the packed instance that is being ticked, and roomy is lent to it for its first tick.
	unpacked Instance
	roomy    *roomyBlock
	rows     rowRun

	// Out receives triggers, said lines and faults. A host may swap it between ticks.
	Out *Output
	// Governor, if set, decides on what goes beyond FreeSteps and FreeBytes in one tick of one instance.
	Governor             Governor
	FreeSteps, FreeBytes int64

	limits  Limits
	binding *Binding
	call    Call
	waiters waiters
	// spent holds the steps of each task that has blocked in this tick.
	spent   []int32
	tracer  tracer
	scratch []int32
	watch   loopWatch
	// unwatchedSteps is half of a task's steps, or all of a tick's if those are fewer.
	unwatchedSteps int64
	copier         copier
	// lent and text are the value being printed and the string being built.
	lent types.Value
	text []byte
	// unfinished is a list that a routine is filling, or 0.
	unfinished int32
	// Debugger, if set, hears of trace points and faults.
	Debugger Debugger
}

// tickState is what starts afresh with each tick of an instance.
type tickState struct {
	// fuel is the steps that may be taken before the limits are looked at again.
	// issued-fuel is the instance's steps so far, and taskMark-fuel the task's.
	fuel, issued, taskMark int64

	grantedSteps, grantedBytes, outputBytes int64

	collections int32
	spawns      int32
	refusals    uint8
	flags       flags
}

// flags records what happened in a tick, so that a quiet one has nothing to look into.
type flags uint16

const (
	anyBlocked flags = 1 << iota
	anyWoken         // something happened that may let a blocked task go on
	anyDead
	inLaterSweeps // the first sweep is over
	reclaimedOnce
	ranAway
	watchesLoops
	holdsProperties // some are lists or maps
	askedGovernor
)

// NewRunner returns a runner with an Output of its own and no Governor.
func NewRunner(limits Limits) *Runner {
	limits = limits.WithDefaults()
	return &Runner{
		Out: &Output{}, FreeSteps: math.MaxInt32, FreeBytes: math.MaxInt32,
		limits: limits, maxDepth: int32(limits.CallDepth), unwatchedSteps: int64(min(limits.TaskSteps/2, limits.TickSteps)),
	}
}

// Bind chooses the program, properties and externs for the ticks that follow.
func (r *Runner) Bind(b *Binding) {
	r.binding, r.slots, r.code = b, b.slots, cursor{&b.program.Code[0]}
	if b.conversions != nil {
		r.code = cursor{b.convertingCode()}
	}
	if b.entries != nil || r.entries != nil {
		r.bindNative(b)
	}
}

// Tick advances an instance of the bound program, whose properties are at row,
// and returns its Idle. The instance and the columns must stay where they are
// until it returns.
func (r *Runner) Tick(in *Instance, row int) Ticks {
	if in.program != r.binding.program || in.running {
		panic("machine: the instance runs another program, or is running already")
	}
	r.in, r.row, in.running = in, uintptr(row), true
	fuel := min(r.FreeSteps, r.unwatchedSteps)
	r.tickState = tickState{fuel: fuel, issued: fuel}
	if r.binding.collections != nil {
		r.takeInProperties()
	}

	if r.entries != nil {
		r.sweepNative(in)
	} else {
		r.sweep(0)
	}
	return r.finishTick(in)
}

// sweep is a tick's first sweep, from a task on.
func (r *Runner) sweep(from int) {
	in := r.in
	for r.index = from; r.index < len(in.tasks); r.index++ {
		if t := &in.tasks[r.index]; t.state == ready {
			r.taskMark, r.sweepEnd = r.fuel, len(in.tasks)
			if interpret(t.pc+r.code.jump(t.pc).C, t, 0, r) {
				r.serveAndRun()
			}
		} else {
			r.visitWaiting(t)
		}
	}
}

func (r *Runner) finishTick(in *Instance) Ticks {
	if r.flags != 0 {
		r.endTick()
	}
	in.frame++
	in.running = false
	if len(in.tasks) > 0 && in.tasks[0].state == ready {
		return 0
	}
	return in.Idle()
}

// Steps returns the steps that the last tick took.
func (r *Runner) Steps() int64 { return r.issued - r.fuel }

// RanAway reports whether a task ran out of steps in the last tick.
func (r *Runner) RanAway() bool { return r.flags&ranAway != 0 }

func (r *Runner) task() *task { return &r.in.tasks[r.index] }

func (r *Runner) properties() Row { return Row{r.binding, int(r.row)} }

// visitWaiting is the first sweep's visit to a task that is not ready.
func (r *Runner) visitWaiting(t *task) {
	switch {
	case t.state == sleeping:
		t.countDown(1)
	case t.state.isBlocked() && r.in.canContinue(t):
		r.runAlone(t)
	case (t.state &^ paused).isBlocked():
		r.flags |= anyBlocked
	}
}

// runAlone runs a task that is new or no longer blocked, and no other.
func (r *Runner) runAlone(t *task) {
	t.state, t.waitsFor, r.sweepEnd = ready, 0, 0
	var spent int64
	if r.index < len(r.spent) {
		spent = int64(r.spent[r.index])
	}
	r.taskMark = r.fuel + spent
	r.setFuel(min(r.fuel, int64(r.limits.TaskSteps)-spent))
	if r.entries != nil {
		r.runNative()
	} else if r.run(t.pc + r.code.jump(t.pc).C) {
		r.serveAndRun()
	}
}

// serveAndRun deals with each stop of the inner loop until a task suspends or ends.
func (r *Runner) serveAndRun() {
	for {
		var next bytecode.Address
		// The two commonest stops come first.
		switch t := r.task(); r.code.jump(t.pc).Op {
		case bytecode.CallExtern:
			if next = t.pc + 1; !r.callExtern(r.code.jump(t.pc).Instr) {
				return
			}
		case bytecode.Finish:
			r.finish()
			return
		default:
			next = r.serve()
		}
		if next == stopped || !r.run(next) {
			return
		}
	}
}

// stopped is what serve gives in place of an address when the task can't go on.
const stopped bytecode.Address = -1

func (r *Runner) endTick() {
	in := r.in
	if r.flags&anyBlocked != 0 && r.flags&anyWoken != 0 {
		r.runBlocked()
	}
	r.spent = r.spent[:0]
	if r.flags&watchesLoops != 0 {
		r.code = r.watch.original
	}
	if r.flags&holdsProperties != 0 {
		r.publishProperties()
	}
	if r.flags&anyDead != 0 {
		in.removeDead(&r.scratch)
		in.closeGaps(&r.scratch)
		in.memory = trimmed(in.memory, wordBytes)
		// Events bring strings at a time when nothing can be collected.
		r.collectIfDue(0)
	}
}
