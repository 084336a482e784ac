package systems

import (
	"math"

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
	// spans is nil if they are to be made afresh anyway.
	spans []span
}

// InboxOf returns that of a table whose entities have a script.
func (w *World) InboxOf(t *store.Table) Inbox {
	return Inbox{w, t, w.scriptOf(t), instancesOf(t), schedulesOf(t), w.spansOf(t)}
}

// Send is [World.Send] for a handler that takes the two words or none, and logs a refusal. It reports false, and sends
// nothing, once three quarters of the entity's limit of tasks are used: a crowd must leave room for other events.
func (in *Inbox) Send(row int, ev *Event, args [2]int32) (hadRoom bool) {
	w, p, s := in.world, &in.instances[row], &in.schedules[row]
	tasks, bytes := p.TaskCount(), p.Bytes()+eventBytes(ev)
	if s.hasMail() {
		last := &w.mail[s.lastLetter()]
		tasks, bytes = tasks+int(last.tasks), bytes+int64(last.size)*letterUnit
	}
	switch limits := &w.limits; {
	case tasks >= limits.Instance.Tasks-limits.Instance.Tasks/4:
		return false
	case w.events.sent >= limits.Events:
		w.ReportRefusal(in.table.Entities[row], ev, w.errEvents())
	case s.held > 0 || ev.Index > math.MaxUint16 || bytes > min(freeBytes, int64(limits.Instance.Bytes)):
		in.start(row, ev, args)
	default:
		w.post(s, ev.Func, args)
		w.events.sent++
		if s.due = w.clock; in.spans != nil {
			in.spans[row/chunkRows].due = w.clock
		}
	}
	return true
}

// start is for an event that a limit on memory may refuse.
func (in *Inbox) start(row int, ev *Event, args [2]int32) {
	w, a := in.world, scripted{in.script, &in.instances[row], &in.schedules[row], in.table, row}
	w.deliverMail(a)
	w.events.words = args
	if err := w.start(a, ev, types.Value{Words: w.events.words[:ev.Params.Words]}); err != nil {
		w.ReportRefusal(in.table.Entities[row], ev, err)
	} else {
		w.events.sent++
	}
}
