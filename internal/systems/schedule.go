package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// tick numbers script phases. It wraps, so only differences mean anything.
type tick int32

// longestSleep keeps every difference of ticks in range. An instance that is idle for longer is visited in vain.
const longestSleep = 1 << 29

// schedule is kept beside each instance, in a column of its own that is quick to scan.
type schedule struct {
	// due is the next phase in which the instance has something to do.
	due tick
	// reached is the first phase that the instance has neither run nor skipped.
	reached tick
	// held is what the instance counts for against the world's memory, in heldUnits. See also hasMail.
	held int32
}

var scheduleComponent = store.NewRuns[schedule]("tapir.Schedule", 1)

// scripted locates the script, instance and schedule of one entity. It holds until rows next come or go.
type scripted struct {
	script   *Script
	instance *machine.Packed
	schedule *schedule
	table    *store.Table
	row      int
}

func scriptedAt(s *Script, t *store.Table, row int) scripted {
	return scripted{s, &instancesOf(t)[row], &schedulesOf(t)[row], t, row}
}

func instancesOf(t *store.Table) []machine.Packed {
	return store.Items[machine.Packed](t.Column(scriptComponent))
}

func schedulesOf(t *store.Table) []schedule {
	return store.Items[schedule](t.Column(scheduleComponent))
}

// scriptedOf also delivers the entity's mail, unless scripts are running on several cores.
func (w *World) scriptedOf(e ecs.Entity) (scripted, bool) {
	if t, row := w.Store.Locate(e); t != nil {
		if s := w.scriptOf(t); s != nil {
			a := scriptedAt(s, t, row)
			if !w.Store.Frozen {
				w.deliverMail(a)
			}
			return a, true
		}
	}
	return scripted{}, false
}

// catchUp accounts for the phases before next in which the instance was not visited.
func (a scripted) catchUp(next tick) { a.schedule.catchUp(a.instance, next) }

func (s *schedule) catchUp(in *machine.Packed, next tick) {
	if skipped := next - s.reached; skipped > 0 {
		in.Skip(machine.Ticks(skipped))
		s.reached = next
	}
}

// taskCount may be called by a serial extern, whose own instance is in the middle of its tick.
func (w *World) taskCount(a scripted) int {
	if w.phase.running && a.script.Serial {
		wk := w.phase.workers[0]
		if in, row := wk.runner.Ticking(); in != nil && row == a.row && wk.chunk.group.table == a.table {
			return in.TaskCount()
		}
	}
	return a.instance.TaskCount()
}

// nextPhase returns the first script phase that has not begun.
func (w *World) nextPhase() tick {
	if w.phase.running {
		return w.clock + 1
	}
	return w.clock
}

// chunkRows is the size of a chunk: several microseconds of the lightest scripts.
const chunkRows = 256

// group is a scripted table, made ready for ticking.
type group struct {
	table   *store.Table
	prefab  string
	script  *Script
	binding *machine.Binding
	// version is that of the table when binding and spans were last made to fit it.
	version uint64
	spans   []span
	// changes counts the ticks before which rows came or went, which scatters the instances in memory.
	changes int
}

// span is the rows of a group that make up one chunk.
type span struct {
	// due is no later than the due of any of the rows.
	due tick
	// chunk is its index in the phase that is running, and worker the number of the one that runs it.
	chunk, worker int
}

// groupOf returns the group of a table that has rows, or nil if they have no script.
func (w *World) groupOf(t *store.Table) *group {
	g, isKnown := w.groups[t]
	if !isKnown {
		g = w.newGroup(t)
		w.groups[t] = g
	}
	if g != nil && g.version != t.Version {
		g.changes++
		g.version, g.spans = t.Version, g.spans[:0]
		for range (t.Len() + chunkRows - 1) / chunkRows {
			g.spans = append(g.spans, span{due: w.clock})
		}
		g.script.bindColumns(g.binding, t)
	}
	return g
}

func (w *World) newGroup(t *store.Table) *group {
	s := w.scriptOf(t)
	if s == nil {
		return nil
	}
	g := &group{table: t, prefab: w.Templates.Of(t).Origin, script: s, binding: machine.NewBinding(s.Program)}
	for i, extern := range s.Externs {
		g.binding.Externs[i] = func(call *machine.Call) error { return extern(Call{call, g}) }
		if s.Quick[i] != nil {
			g.binding.Quick[i] = s.Quick[i](&s.Program.Externs[i], Callers{g})
		}
	}
	if w.Debugger != nil {
		Intercept(g.binding, w.Debugger)
	}
	return g
}

// wake makes an entity due in the next phase. Scripts must not be running.
func (w *World) wake(a scripted) {
	a.schedule.due = w.clock
	if spans := w.spansOf(a.table); spans != nil {
		spans[a.row/chunkRows].due = w.clock
	}
}

// spansOf returns nil if a table's spans are out of date.
func (w *World) spansOf(t *store.Table) []span {
	if g := w.groups[t]; g != nil && g.version == t.Version {
		return g.spans
	}
	return nil
}

// postpone takes the phase that is about to run out of the group's time.
func (w *World) postpone(g *group) {
	schedules := schedulesOf(g.table)
	for i := range schedules {
		if schedules[i].hasMail() {
			w.deliverMail(scriptedAt(g.script, g.table, i))
		}
		schedules[i].due++
		schedules[i].reached++
	}
	for i := range g.spans {
		g.spans[i].due++
	}
}
