package engine

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Trigger handles the scripts' trigger of a name. Args is its one argument, or a
// struct with a field for each. Handlers run after all scripts, in entity order.
func Trigger[Args any](name string, handle func(e ecs.Entity, args Args)) Option {
	return optionFunc(func(o *options) {
		if o.host.Triggers[name] != nil {
			o.failf("the trigger %q has two handlers", name)
		}
		o.host.Triggers[name] = func(params *types.Type) (systems.TriggerFunc, *bind.Mismatch) {
			return bind.NewTrigger(params, handle)
		}
	})
}

// Trigger0 is [Trigger] for no arguments.
func Trigger0(name string, handle func(e ecs.Entity)) Option {
	return Trigger(name, func(e ecs.Entity, _ struct{}) { handle(e) })
}

// Trigger2 is [Trigger] for two arguments.
func Trigger2[A, B any](name string, handle func(e ecs.Entity, a A, b B)) Option {
	return Trigger(name, func(e ecs.Entity, args pair[A, B]) { handle(e, args.First, args.Second) })
}

// Fired is a trigger as [OnTrigger] sees it.
type Fired struct {
	Frame  int64
	Entity ecs.Entity
	Name   string
	Args   []Value
}

// String returns the trigger as a script would write it, as in `Hit(3, "spike")`.
func (f Fired) String() string {
	text := []byte(f.Name + "(")
	for i, arg := range f.Args {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = arg.value.Append(text, arg.of)
	}
	return string(text) + ")"
}

// OnTrigger calls watch for every trigger, after its handler, and implies
// [AllowUnhandledTriggers]. Unlike a handler, it allocates for arguments.
func OnTrigger(watch func(Fired)) Option {
	return optionFunc(func(o *options) {
		o.need("OnTrigger", watch != nil)
		o.onTrigger = append(o.onTrigger, watch)
	})
}

// AllowUnhandledTriggers drops the triggers that have no handler. Otherwise each is an error at load.
func AllowUnhandledTriggers() Option {
	return optionFunc(func(o *options) { o.host.AllowUnhandled = true })
}

func (g *Game) watchTrigger(e ecs.Entity, fired *machine.Fired) {
	seen := Fired{Frame: g.Frame(), Entity: e, Name: fired.Trigger.Name}
	args := fired.Args.Clone()
	for _, param := range fired.Trigger.Params.Fields {
		seen.Args = append(seen.Args, Value{of: param.Type, value: args.Part(param.Offset, param.Type)})
	}
	for _, watch := range g.options.onTrigger {
		watch(seen)
	}
}
