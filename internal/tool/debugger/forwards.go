package debugger

import (
	"errors"
	"math"
)

// Stop says why and where the debugger has stopped.
type Stop struct {
	Reason Reason
	Thread Thread
	// Description may be empty.
	Description string
	Breakpoints []BreakpointID
	Fault       *Fault
}

// Reason has the words of the Debug Adapter Protocol.
type Reason string

// The reasons.
const (
	AtEntry          Reason = "entry"
	AfterStep        Reason = "step"
	AfterPause       Reason = "pause"
	AtBreakpoint     Reason = "breakpoint"
	AtDataBreakpoint Reason = "data breakpoint"
	AtFault          Reason = "exception"
)

// ErrNotStopped refuses what makes sense only at a stop.
var ErrNotStopped = errors.New("the game is running: pause it first")

// motion is what the debugger has been asked to do. The zero motion runs forwards.
type motion struct {
	stopped  bool
	lastStop Stop
	// pausing, if set, is the reason for which to stop as soon as possible, and pausingSince the tick of the first try.
	pausing      Reason
	pausingSince int64
	step         *step
	search       *search
	landing      *landing
	// recounts says that some breakpoint has a hit condition.
	recounts bool
	// trail holds where the latest steps forwards started, so that steps back can retrace them.
	trail []landing
}

// StepKind says how a step treats calls.
type StepKind uint8

// The kinds of step.
const (
	StepOver StepKind = iota
	StepIn
	StepOut
)

// step follows one thread, however long that waits.
type step struct {
	thread Thread
	// depth is the deepest at which it may end.
	depth int32
	// isNew is set until a task that had not started does.
	isNew bool
	// After the task has ended, any statement of its entity ends the step; and if that has no tasks left, any at all.
	taskEnded, entityEnded bool
}

const maxTrail = 10_000

func (d *Debugger) goesForwards() bool { return d.search == nil && d.landing == nil }

// IsStopped reports whether the target stands still.
func (d *Debugger) IsStopped() bool { return d.stopped }

// LastStop returns what the listener was last told.
func (d *Debugger) LastStop() Stop { return d.lastStop }

// Pause stops at the next statement, or between two ticks if one has none. Going backwards, it stops within a second or two of play.
func (d *Debugger) Pause(reason Reason) {
	if !d.stopped {
		d.pausing, d.pausingSince = reason, math.MaxInt64
	}
}

// Continue runs forwards.
func (d *Debugger) Continue() error {
	if !d.stopped {
		return ErrNotStopped
	}
	d.trail = nil
	d.resume()
	return nil
}

// StepForwards runs all threads until one has taken a step.
func (d *Debugger) StepForwards(thread Thread, kind StepKind) error {
	if !d.stopped {
		return ErrNotStopped
	}
	s := &step{thread: thread, depth: math.MaxInt32}
	if task, found := d.taskOf(thread); found {
		call := task.Calls()[0]
		if s.isNew = call.PC == call.Func().Entry; kind == StepOver {
			s.depth = call.Depth()
		} else if kind == StepOut {
			s.depth = call.Depth() - 1
		}
	}
	d.checkForEnd(s)
	if kind == StepOut || thread != d.lastStop.Thread {
		d.trail = nil
	} else {
		d.trail = append(d.trail[max(0, len(d.trail)+1-maxTrail):], landing{d.at.position, Stop{Reason: AfterStep, Thread: thread}})
	}
	d.step = s
	d.resume()
	return nil
}

func (d *Debugger) resume() {
	if d.Options.Reloads && d.noticeEdits() {
		d.dropFuture()
	}
	d.rereadWatches()
	d.stopped = false
}

func (d *Debugger) stop(s Stop) {
	if d.at.kind != tickStart {
		s.Thread = d.at.thread
	} else if _, found := d.taskOf(s.Thread); !found {
		s.Thread = d.threadToShow(s.Thread.Entity)
	}
	if s.Fault = d.at.fault; d.Options.Reloads && d.goesForwards() && d.run.live {
		d.noticeEdits() // one that was made before now is no reason to drop a future later
	}
	d.motion = motion{stopped: true, lastStop: s, trail: d.trail}
	d.noteVisit(s.Thread.Entity)
	d.version++
	d.window.refresh()
	d.listener.Stopped(s)
	d.hold()
}

// reasonToStop is for going forwards. While a step is under way, only a fault stops another thread.
func (d *Debugger) reasonToStop() *Stop {
	p := &d.at
	found, _ := d.checkBreakpoints(true)
	if s := d.step; s != nil {
		if d.ends(s) && (found == nil || found.Reason == AtBreakpoint) {
			return &Stop{Reason: AfterStep}
		}
		if found != nil && found.Reason != AtFault && (p.thread != s.thread || s.taskEnded) {
			found = nil
		}
	}
	if found != nil || d.pausing == "" {
		return found
	}
	if p.kind == statement || p.tick > d.pausingSince {
		return &Stop{Reason: d.pausing}
	}
	d.pausingSince = p.tick
	return nil
}

// ends reports whether a step ends at the current point.
func (d *Debugger) ends(s *step) bool {
	p := &d.at
	if p.kind == tickStart || p.switched && (p.left.Entity == s.thread.Entity || p.thread.Entity == s.thread.Entity) {
		d.checkForEnd(s)
	}
	if p.kind == funcEntry && p.thread == s.thread {
		switch {
		case p.depth == 0: // its key has gone to a new task, or a reload has restarted it
			s.taskEnded, s.isNew = s.taskEnded || !s.isNew, false
		case p.depth <= s.depth && s.depth != math.MaxInt32: // the statement that called it goes on to another call
			s.depth = p.depth - 1
		}
	}
	if p.kind != statement {
		return false
	}
	return s.entityEnded || s.taskEnded && p.thread.Entity == s.thread.Entity || p.thread == s.thread && p.depth <= s.depth
}

func (d *Debugger) checkForEnd(s *step) {
	if _, found := d.taskOf(s.thread); !found {
		seen, isAlive := d.look(s.thread.Entity)
		s.taskEnded, s.entityEnded = true, s.entityEnded || !isAlive || seen.Instance.TaskCount() == 0
	}
}
