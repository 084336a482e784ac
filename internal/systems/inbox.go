package systems

import (
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Inbox takes collision events for the rows of one table, without looking each
// entity up. It holds while the world is locked, and scripts must not be running.
type Inbox struct {
	world     *World
	table     *store.Table
	script    *Script
	instances []machine.Packed
	schedules []schedule
}

// InboxOf returns that of a table whose entities have a script.
func (w *World) InboxOf(t *store.Table) Inbox {
	return Inbox{w, t, w.scriptOf(t), instancesOf(t), schedulesOf(t)}
}

// Send is [World.Send], and logs a refusal. It reports false, and sends nothing, once
// three quarters of the entity's limit of tasks are used: a crowd must leave room for other events.
func (in *Inbox) Send(row int, ev *Event, args types.Value) (hadRoom bool) {
	w, a := in.world, scripted{in.script, &in.instances[row], &in.schedules[row], in.table, row}
	if limit := w.limits.Instance.Tasks; a.instance.TaskCount() >= limit-limit/4 {
		return false
	}
	if w.events.sent >= w.limits.Events {
		w.ReportRefusal(in.table.Entities[row], ev, w.errEvents())
	} else if err := w.start(a, ev, args); err != nil {
		w.ReportRefusal(in.table.Entities[row], ev, err)
	} else {
		w.events.sent++
	}
	return true
}
