package systems

import (
	"errors"
	"fmt"
	"slices"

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

func (b *builder) listEvents(s *Script) {
	s.events = map[string]*Event{}
	for _, handler := range s.Program.Events {
		s.events[handler.Name] = &Event{handler, bind.NewArguments(handler.Params), map[*EventType]Codec{}}
		b.events[handler.Name] = true
	}
}

// checkEventTypes matches what the host sends with each handler. An event that
// nothing handles is a mistake only if some handler looks like a misspelling of it.
func (b *builder) checkEventTypes() {
	unclaimed := slices.DeleteFunc(b.EventNames(), func(name string) bool {
		return slices.ContainsFunc(b.host.Events, func(sent *EventType) bool { return sent.Name == name })
	})
	for _, sent := range b.host.Events {
		var misspelt string
		if !b.Handles(sent.Name) {
			misspelt = b.speller.Nearest(sent.Name, slices.Values(unclaimed))
		}
		for _, s := range b.Scripts {
			if ev := s.events[misspelt]; ev != nil {
				b.log.Errorf(ev.At, "the game sends `%s`, which no script handles", sent.Name).Helpf("did you mean `%s`?", sent.Name)
			} else if ev := s.events[sent.Name]; ev != nil {
				if _, wrong := ev.Codec(sent); wrong != nil {
					wrong.Report(&b.log, ev.At)
				}
			}
		}
	}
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

// mailbox counts events, and holds those that serial externs send, which must
// not start in the phase that is running.
type mailbox struct {
	// sent counts the events since the last script phase began.
	sent    int
	posted  []letter
	waiting map[ecs.Entity]int
	args    types.Arena
}

type letter struct {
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
	a, found := w.actor(e)
	var err error
	switch {
	case !found:
		return nil
	case w.mailbox.sent >= w.limits.Events:
		return fmt.Errorf("%w of %d events in one tick", ErrLimit, w.limits.Events)
	case w.crew.running:
		err = w.post(letter{e, ev, args}, a)
	default:
		err = w.start(a, ev, args)
	}
	if err == nil {
		w.mailbox.sent++
	}
	return err
}

func (w *World) start(a actor, ev *Event, args types.Value) error {
	// The unit covers the task itself and the rounding of what is held.
	size := heldUnit + int64(ev.Params.Words+ev.Words)*wordBytes
	for _, text := range args.Strings {
		size += int64(len(text))
	}
	if a.instance.Bytes()+size > freeBytes && !w.hasRoom(a.script, size) {
		return w.errMemory()
	}
	a.catchUp(w.clock)
	if err := a.instance.Send(ev.Func, args, w.limits.Instance); err != nil {
		return err
	}
	w.account(a)
	w.wake(a)
	return nil
}

func (w *World) post(l letter, a actor) error {
	m := &w.mailbox
	if limit := w.limits.Instance.Tasks; a.instance.TaskCount()+m.waiting[l.to] >= limit {
		return fmt.Errorf("%w: the limit is %d", machine.ErrTaskLimit, limit)
	}
	if m.waiting == nil {
		m.waiting = map[ecs.Entity]int{}
	}
	m.waiting[l.to]++
	m.posted = append(m.posted, letter{l.to, l.event, m.args.Keep(l.args)})
	return nil
}

// deliverPosted logs what it can't deliver, since the sender is no longer there to be told.
func (w *World) deliverPosted() {
	m := &w.mailbox
	for _, l := range m.posted {
		if a, found := w.actor(l.to); found {
			w.ReportRefusal(l.to, l.event, w.start(a, l.event, l.args))
		}
	}
	m.posted = m.posted[:0]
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
