package systems

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Event is one script's handler of an event.
type Event struct {
	*bytecode.Func
	// Arguments encodes Go values for it.
	Arguments *bind.Arguments

	codecs map[*EventType]Codec
}

// EventType is an event as a Go program sends it.
type EventType struct {
	Name string
	// Bind matches the Go type of the arguments with a handler's parameters.
	Bind func(params *types.Type) (Codec, *bind.Mismatch)
}

// Codec is a bind.Codec of the Go type that its EventType knows.
type Codec = any

// Codec returns the encoder of a Go program's arguments for this handler.
func (ev *Event) Codec(sent *EventType) (Codec, *bind.Mismatch) {
	if codec := ev.codecs[sent]; codec != nil {
		return codec, nil
	}
	codec, wrong := sent.Bind(ev.Params)
	if wrong != nil {
		return nil, wrong.About(fmt.Sprintf("event `%s` does not match what the game sends", ev.Name))
	}
	ev.codecs[sent] = codec
	return codec, nil
}

// Event returns the script's handler of an event, or nil. s may be nil.
func (s *Script) Event(name string) *Event {
	if s == nil {
		return nil
	}
	return s.events[name]
}

// Event returns e's handler of an event, or nil if it has none or is not alive.
func (w *World) Event(e ecs.Entity, name string) *Event {
	if template := w.Template(e); template != nil {
		return template.Script.Event(name)
	}
	return nil
}

// eventQueue counts events, and holds those that serial externs send, which must
// not start in the phase that is running.
type eventQueue struct {
	// sent counts the events since the last script phase began.
	sent    int
	queued  []queuedEvent
	waiting map[ecs.Entity]int
	args    types.Arena
	// words holds the arguments of a collision event for a moment.
	words [2]int32
}

type queuedEvent struct {
	to    ecs.Entity
	event *Event
	args  types.Value
}

// Send starts what [World.Event] found for e, in e's next script phase. args is
// a value of the type ev.Params, and is copied. It does nothing if e is not alive.
func (w *World) Send(e ecs.Entity, ev *Event, args types.Value) error {
	if w.Store.Frozen {
		return ErrParallel
	}
	a, found := w.scriptedOf(e)
	var err error
	switch {
	case !found:
		return nil
	case w.events.sent >= w.limits.Events:
		return w.errEvents()
	case w.isPaused(a) && !w.HasRoomForEvent(e):
		w.leaveOut(a, ev)
		return nil
	case w.phase.running:
		err = w.enqueue(queuedEvent{e, ev, args}, a)
	default:
		err = w.start(a, ev, args)
	}
	if err == nil {
		w.events.sent++
	}
	return err
}

func (w *World) errEvents() error {
	return fmt.Errorf("%w of %d events in one tick", ErrLimit, w.limits.Events)
}

func (w *World) isPaused(a scripted) bool { return w.Paused && !a.table.Has(w.RunsPaused) }

// refuse returns the reason why an entity has no room for an event, or nil if it
// is paused: it can't work its events off, so they must not be anybody's fault.
func (w *World) refuse(a scripted, ev *Event, reason error) error {
	if !w.isPaused(a) {
		return reason
	}
	w.leaveOut(a, ev)
	return nil
}

func (w *World) leaveOut(a scripted, ev *Event) {
	if cause := "paused"; !w.HasNoticed(cause) {
		w.Notice(cause, a.table.Entities[a.row], fmt.Sprintf("some events for paused entities were left out, first `%s` for `%s`: each keeps up to %d, as far as its memory allows",
			ev.Name, w.Templates.Of(a.table).Origin, w.EventBacklog()))
	}
}

// eventBytes is what an event may add to an instance, apart from its strings, lists and maps.
// The unit covers the task itself and the rounding of what is held.
func eventBytes(ev *Event) int64 { return heldUnit + int64(ev.Params.Words+ev.Words)*wordBytes }

func (w *World) start(a scripted, ev *Event, args types.Value) error {
	size := eventBytes(ev)
	for _, text := range args.Strings {
		size += int64(len(text))
	}
	if ev.Params.HasCollections {
		size += args.Bytes(ev.Params, w.limits.Bytes, nil)
	}
	if a.instance.Bytes()+size > freeBytes && !w.hasRoom(a.script, size) {
		return w.refuse(a, ev, w.errMemory())
	}
	a.catchUp(w.clock)
	if err := w.startHandler(a, ev.Func, args); err != nil {
		return w.refuse(a, ev, err)
	}
	w.account(a)
	w.wake(a)
	return nil
}

func (w *World) enqueue(l queuedEvent, a scripted) error {
	m := &w.events
	if limit := w.limits.Instance.Tasks; w.taskCount(a)+m.waiting[l.to] >= limit {
		return fmt.Errorf("%w: the limit is %d", machine.ErrTaskLimit, limit)
	}
	if m.waiting == nil {
		m.waiting = map[ecs.Entity]int{}
	}
	m.waiting[l.to]++
	m.queued = append(m.queued, queuedEvent{l.to, l.event, m.args.Keep(l.args)})
	return nil
}

// deliverQueued logs what it can't deliver, since the sender is no longer there to be told.
func (w *World) deliverQueued() {
	m := &w.events
	for _, l := range m.queued {
		if a, found := w.scriptedOf(l.to); found {
			w.ReportRefusal(l.to, l.event, w.start(a, l.event, l.args))
		}
	}
	m.queued = m.queued[:0]
	m.args.Reset()
	clear(m.waiting)
}

// ReportRefusal logs an error of [World.Send] as a fault at e's handler. It does nothing if err is nil.
func (w *World) ReportRefusal(e ecs.Entity, ev *Event, err error) {
	if err == nil {
		return
	}
	kind := machine.FaultTaskLimit
	if errors.Is(err, machine.ErrMemoryLimit) {
		kind = machine.FaultMemoryLimit
	}
	w.Report(e, ev.At, kind, fmt.Errorf("the event `%s` was refused: %w", ev.Name, err))
}

// EventsSent returns how many events have been sent since the last script phase began.
func (w *World) EventsSent() int { return w.events.sent }

// HasRoomForEvent reports whether e is alive and has less than half the tasks
// that it may have. Events that can pile up are left out beyond that, so that
// there is still room for others, and for the tasks that handlers spawn.
func (w *World) HasRoomForEvent(e ecs.Entity) bool {
	a, found := w.scriptedOf(e)
	return found && w.taskCount(a)+w.events.waiting[e] < w.EventBacklog()
}

// EventBacklog returns the number of tasks at which [World.HasRoomForEvent] is false.
func (w *World) EventBacklog() int { return max(w.limits.Instance.Tasks/2, 1) }
