package engine

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
)

// ErrUnknownEvent refuses an event that none of the game's scripts handles.
var ErrUnknownEvent = errors.New("no script handles the event")

// Send starts e's handler of an event in the next script phase. It does nothing
// if e is not alive, or has no such handler though another script has. It fails
// if the arguments do not fit the handler, or if the event would pass a limit.
// [Event] finds the first kind of mistake at load.
func (g *Game) Send(e ecs.Entity, event string, args ...any) error {
	if g.world.Store.Frozen {
		return ErrParallel
	}
	handler := g.world.Event(e, event)
	if handler == nil {
		if !g.catalog.Handles(event) && g.World().Alive(e) {
			return unknown(ErrUnknownEvent, event, g.catalog.EventNames())
		}
		return nil
	}
	if wrong := handler.Arguments.Encode(&g.args, args); wrong != nil {
		return misfit(handler, wrong.About(fmt.Sprintf("event `%s`", event)))
	}
	return g.world.Send(e, handler, g.args)
}

func misfit(handler *systems.Event, wrong error) error {
	return fmt.Errorf("%s:%d: %w", handler.At.File.Name, handler.At.Line(), wrong)
}

// Event is an event whose arguments are Args: one value, a struct with a field
// for each of several, or struct{} for none. Passed to [Load] as an [Option], it
// is checked against every handler of its name. One may serve any number of games.
type Event[Args any] struct{ sent systems.EventType }

// NewEvent returns the event that scripts handle with `event fn name(...)`.
func NewEvent[Args any](name string) *Event[Args] {
	return &Event[Args]{systems.EventType{Name: name, Bind: func(params *types.Type) (systems.Codec, *bind.Mismatch) {
		return bind.NewCodec[Args](params)
	}}}
}

func (ev *Event[Args]) apply(o *options) { o.host.Events = append(o.host.Events, &ev.sent) }

// Send is like [Game.Send], but an event that no script handles is not an error.
func (ev *Event[Args]) Send(g *Game, e ecs.Entity, args Args) error {
	if g.world.Store.Frozen {
		return ErrParallel
	}
	handler := g.world.Event(e, ev.sent.Name)
	if handler == nil {
		return nil
	}
	codec, wrong := handler.Codec(&ev.sent)
	if wrong != nil {
		return misfit(handler, wrong)
	}
	if err := codec.(bind.Codec[Args]).Encode(&g.args, &args); err != nil {
		return misfit(handler, fmt.Errorf("event `%s`: %w", ev.sent.Name, err))
	}
	return g.world.Send(e, handler, g.args)
}
