package debugger

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Thread is a task. The zero Thread stands for the game, where there is no task to show.
type Thread struct {
	Entity ecs.Entity
	Task   machine.TaskKey
	// Idle is set for an entity that has no task.
	Idle bool
}

// point is a position with what happens there.
type point struct {
	position
	kind pointKind
	// These are not set at the start of a tick.
	thread Thread
	task   machine.LiveTask
	depth  int32
	// switched says that the point before was of another thread, which is then in left.
	switched bool
	left     Thread
	fault    *Fault
}

type pointKind uint8

const (
	tickStart pointKind = iota
	statement
	// Steps and breakpoints pass over these two.
	funcEntry
	funcEnd
	faultPoint
)

// Fault is what is about to end a task.
type Fault struct {
	Kind    machine.FaultKind
	Message string
}

var pointKinds = [...]pointKind{bytecode.AtStatement: statement, bytecode.AtEntry: funcEntry, bytecode.AtEnd: funcEnd}

// ScriptsBegin implements [debuggee.Debugger].
func (d *Debugger) ScriptsBegin() {
	if !d.run.done {
		d.goLive()
	}
	d.eachFilter(func(f *filter) { f.hits.beginTick(d.at.tick) })
	if !d.goesForwards() {
		d.window.yieldIfDue()
	}
	d.arrive()
}

// Reach implements [debuggee.Debugger].
func (d *Debugger) Reach(r *machine.Runner, kind bytecode.TracePoint) {
	if d.moveOn(r, pointKinds[kind]) {
		d.arrive()
	}
}

// Fault implements [debuggee.Debugger].
func (d *Debugger) Fault(r *machine.Runner, kind machine.FaultKind, message string) {
	if d.moveOn(r, faultPoint) {
		d.at.fault, d.at.depth = &Fault{kind, message}, d.at.task.Calls()[0].Depth()
		d.arrive()
	}
}

// moveOn reports whether the runner's place counts as a point.
func (d *Debugger) moveOn(r *machine.Runner, kind pointKind) bool {
	task, row := r.Running()
	d.run.runner = r
	if d.enter(row.Index); d.run.calls.absent {
		return false
	}
	p, thread := &d.at, Thread{Entity: d.run.entity, Task: task.Key()}
	p.index++
	p.kind, p.task, p.depth, p.fault = kind, task, task.Top().Depth(), nil
	if p.switched = thread != p.thread; p.switched {
		p.left, p.thread = p.thread, thread
		d.run.segment.threads.add(thread)
	}
	return true
}

// arrive does whatever is due at the point that has just been reached.
func (d *Debugger) arrive() {
	d.mailbox.serve()
	if d.jump != nil || d.terminated {
		d.repeatEdits()
		return
	}
	var stop *Stop
	switch {
	case d.listener == nil:
	case d.search != nil:
		d.searchHere()
	case d.landing != nil:
		stop = d.approach()
	default:
		stop = d.reasonToStop()
	}
	d.repeatEdits()
	if stop != nil {
		d.stop(*stop)
	}
}

func (d *Debugger) repeatEdits() {
	for _, e := range d.run.edits {
		if e.index == d.at.index {
			_ = e.apply() // it worked at this very moment
			d.rereadWatches()
		}
	}
}
