package debugger

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// MaxThreads is the most that are listed.
const MaxThreads = 200

const (
	maxVisited = 8
	gameName   = "game"
)

// view is what the session has chosen to look at.
type view struct {
	// visited holds the entities at which it last stopped, the latest first.
	visited []ecs.Entity
	wanted  string
	// version changes whenever values may have.
	version int
}

// NamedThread is an entry of the list of threads.
type NamedThread struct {
	Thread
	Name string
}

// Frame is one call of a thread. One with no task has a single Frame, with no place.
type Frame struct {
	Thread Thread
	// Index counts from the innermost.
	Index int
	Name  string
	At    source.Span
}

func (d *Debugger) noteVisit(e ecs.Entity) {
	others := slices.DeleteFunc(d.visited, func(other ecs.Entity) bool { return other == e })
	d.visited = slices.Insert(others[:min(len(others), maxVisited-1)], 0, e)
}

func (d *Debugger) look(e ecs.Entity) (debuggee.Scripted, bool) {
	if d.run.script != nil && e == d.run.entity {
		return d.run.scripted, true
	}
	return d.target.Look(e)
}

func (d *Debugger) taskOf(thread Thread) (task machine.LiveTask, found bool) {
	if seen, isAlive := d.look(thread.Entity); isAlive && !thread.Idle {
		for task := range seen.Instance.LiveTasks() {
			if task.Key() == thread.Task {
				return task, true
			}
		}
	}
	return task, false
}

// threadToShow is for a stop between scripts. It prefers an entity, and then those that were looked at.
func (d *Debugger) threadToShow(preferred ecs.Entity) Thread {
	if threads := d.threadsOf(preferred, true); len(threads) > 0 {
		return threads[0].Thread
	}
	for _, e := range slices.AppendSeq(slices.Clone(d.visited), d.target.Entities()) {
		if threads := d.threadsOf(e, false); len(threads) > 0 {
			return threads[0].Thread
		}
	}
	return Thread{}
}

func entityName(e ecs.Entity, seen debuggee.Scripted) string {
	if seen.Alone {
		return seen.Prefab
	}
	return fmt.Sprintf("%s (%v)", seen.Prefab, e)
}

func (d *Debugger) threadsOf(e ecs.Entity, evenIdle bool) (threads []NamedThread) {
	seen, found := d.look(e)
	if !found {
		return nil
	}
	for task := range seen.Instance.LiveTasks() {
		name := entityName(e, seen) + ": " + task.Func().Name
		if id := task.Key().ID; id != 0 {
			name += fmt.Sprintf(", task %d", id)
		}
		threads = append(threads, NamedThread{Thread{Entity: e, Task: task.Key()}, name})
	}
	if len(threads) == 0 && evenIdle {
		threads = append(threads, NamedThread{Thread{Entity: e, Idle: true}, entityName(e, seen) + ": no task"})
	}
	return threads
}

// ListOnly has Threads list those whose names hold some text, beside the one that has stopped.
func (d *Debugger) ListOnly(text string) { d.wanted = text }

// Threads lists the one that has stopped, then the tasks of entities that were stopped at or are
// watched, and then some of every prefab. It also tells whether it has left any out. While the target
// runs, there is only the zero Thread.
func (d *Debugger) Threads() (threads []NamedThread, hasMore bool) {
	current := d.lastStop.Thread
	if !d.stopped || current == (Thread{}) {
		threads = append(threads, NamedThread{Name: gameName})
	}
	if !d.stopped {
		return threads, false
	}
	for _, t := range d.threadsOf(current.Entity, true) {
		if t.Thread == current {
			threads = append(threads, t)
		}
	}
	for _, e := range d.entitiesToList() {
		for _, t := range d.threadsOf(e, d.wanted != "") {
			if t.Thread == current || !strings.Contains(t.Name, d.wanted) {
				continue
			}
			if len(threads) == MaxThreads {
				return threads, true
			}
			threads = append(threads, t)
		}
	}
	return threads, false
}

// entitiesToList has the prefabs take turns, so that one with thousands of entities hides no other.
func (d *Debugger) entitiesToList() (all []ecs.Entity) {
	all = slices.Clone(d.visited)
	for _, w := range d.watches {
		if !slices.Contains(all, w.entity) {
			all = append(all, w.entity)
		}
	}
	var turns [][]ecs.Entity
	counts := map[string]int{}
	for e := range d.target.Entities() {
		if seen, found := d.look(e); found && !slices.Contains(all, e) {
			turn := counts[seen.Prefab]
			if counts[seen.Prefab]++; turn == len(turns) {
				turns = append(turns, nil)
			}
			turns[turn] = append(turns[turn], e)
		}
	}
	return append(all, slices.Concat(turns...)...)
}

// Stack returns a thread's calls, innermost first, or none if it does not exist at this moment.
func (d *Debugger) Stack(thread Thread) (frames []Frame, err error) {
	if !d.stopped {
		return nil, ErrNotStopped
	}
	if task, found := d.taskOf(thread); found {
		for i, call := range task.Calls() {
			frames = append(frames, Frame{thread, i, call.Func().Name, call.At()})
		}
	} else if _, isAlive := d.look(thread.Entity); thread.Idle && isAlive || thread == (Thread{}) {
		frames = append(frames, Frame{Thread: thread, Name: fmt.Sprintf("before the scripts of tick %d", d.target.Frame())})
	}
	return frames, nil
}

// scopeOf also returns whether the frame is a call of the script's own.
func (d *Debugger) scopeOf(f Frame) (in scope, hasCall, found bool) {
	in.entity = f.Thread.Entity
	in.Scripted, found = d.look(in.entity)
	if task, hasTask := d.taskOf(f.Thread); hasTask {
		in.call = task.Calls()[f.Index]
		hasCall = !in.call.Func().InLibrary
	}
	return in, hasCall, found
}
