package bind

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// In this file S is how a host knows the caller: a struct of properties, or an entity.

// Extern is a Go function that has been matched with an extern's declaration.
type Extern[S, Args, Results any] struct {
	args    Codec[Args]
	results Codec[Results]
	call    func(S, Args) (Results, error)
}

// NewExtern matches call with a declaration.
func NewExtern[S, Args, Results any](declared *bytecode.Extern, call func(S, Args) (Results, error)) (*Extern[S, Args, Results], *Mismatch) {
	args, wrong := NewCodec[Args](declared.Params)
	if wrong != nil {
		return nil, wrong.About("in the parameters")
	}
	results, wrong := NewCodec[Results](declared.Result)
	if wrong != nil {
		return nil, wrong.About("in the result")
	}
	return &Extern[S, Args, Results]{args, results, call}, nil
}

// Call runs the Go function for a script.
func (x *Extern[S, Args, Results]) Call(caller S, c *machine.Call) error {
	args, err := x.args.Decode(c.Args)
	if err != nil {
		return err
	}
	results, err := x.call(caller, args)
	if err != nil {
		return err
	}
	return x.results.Encode(&c.Results, &results)
}

// TriggerFunc handles a trigger, unless Go can't hold its arguments. args holds only until it returns.
type TriggerFunc[S any] = func(caller S, args types.Value) error

// NewTrigger matches a handler with a trigger's parameters.
func NewTrigger[S, Args any](params *types.Type, handle func(S, Args)) (TriggerFunc[S], *Mismatch) {
	codec, wrong := NewCodec[Args](params)
	return func(caller S, value types.Value) error {
		args, err := codec.Decode(value)
		if err == nil {
			handle(caller, args)
		}
		return err
	}, wrong
}

// ExternFunc runs an extern.
type ExternFunc[S any] = func(caller S, c *machine.Call) error

// Handler is a Go function for the externs, or else the triggers, of a name.
type Handler[S any] struct {
	name    string
	extern  func(*bytecode.Extern) (ExternFunc[S], *Mismatch)
	trigger func(params *types.Type) (TriggerFunc[S], *Mismatch)
}

// ExternHandler returns the Handler that calls a Go function for an extern.
func ExternHandler[S, Args, Results any](name string, call func(S, Args) (Results, error)) Handler[S] {
	return Handler[S]{name: name, extern: func(declared *bytecode.Extern) (ExternFunc[S], *Mismatch) {
		matched, wrong := NewExtern(declared, call)
		return matched.Call, wrong
	}}
}

// TriggerHandler returns the Handler that calls a Go function for a trigger.
func TriggerHandler[S, Args any](name string, handle func(S, Args)) Handler[S] {
	return Handler[S]{name: name, trigger: func(params *types.Type) (TriggerFunc[S], *Mismatch) { return NewTrigger(params, handle) }}
}

// Connection is a program with a Go function for each of its externs and triggers.
type Connection[S any] struct {
	Program  *bytecode.Program
	Externs  []ExternFunc[S]
	triggers []TriggerFunc[S]
	events   map[*bytecode.Func]*Arguments
	args     types.Value
}

// Connect gives each extern and trigger of a program its handler, and logs those
// that have none that fits. Of two handlers for one name, the last wins. help says how to
// give one, with verbs for "Extern" or "Trigger" and for the name.
func Connect[S any](p *bytecode.Program, handlers []Handler[S], help string, log *source.Log) *Connection[S] {
	c := &Connection[S]{
		Program: p, Externs: make([]ExternFunc[S], len(p.Externs)), triggers: make([]TriggerFunc[S], len(p.Triggers)),
		events: make(map[*bytecode.Func]*Arguments, len(p.Events)),
	}
	externs := slices.DeleteFunc(slices.Clone(handlers), func(h Handler[S]) bool { return h.extern == nil })
	for i := range p.Externs {
		extern := &p.Externs[i]
		handler, wrong := find(externs, extern.Name, "no Go function provides extern `%s`", fmt.Sprintf(help, "Extern", extern.Name))
		if wrong == nil {
			if c.Externs[i], wrong = handler.extern(extern); wrong != nil {
				wrong = wrong.About(fmt.Sprintf("extern `%s` does not match its Go function", extern.Name))
			}
		}
		if wrong != nil {
			wrong.Report(log, extern.At)
		}
	}
	triggers := slices.DeleteFunc(slices.Clone(handlers), func(h Handler[S]) bool { return h.trigger == nil })
	for i, trigger := range p.Triggers {
		handler, wrong := find(triggers, trigger.Name, "no Go function handles trigger `%s`", fmt.Sprintf(help, "Trigger", trigger.Name))
		if wrong == nil {
			if c.triggers[i], wrong = handler.trigger(trigger.Params); wrong != nil {
				wrong = wrong.About(fmt.Sprintf("trigger `%s` does not match its handler", trigger.Name))
			}
		}
		if wrong != nil {
			wrong.Report(log, trigger.At)
		}
	}
	for _, event := range p.Events {
		c.events[event] = NewArguments(event.Params)
	}
	return c
}

func find[S any](handlers []Handler[S], name, complaint, help string) (Handler[S], *Mismatch) {
	var names []string
	for _, handler := range slices.Backward(handlers) {
		if handler.name == name {
			return handler, nil
		}
		names = append(names, handler.name)
	}
	return Handler[S]{}, Unbound(fmt.Sprintf(complaint, name), name, names, help)
}

// Handle calls the handler of a trigger that the program fired. It returns a fault if Go can't hold the arguments.
func (c *Connection[S]) Handle(caller S, fired *machine.Fired) *machine.Fault {
	err := c.triggers[fired.Index](caller, fired.Args)
	if err == nil {
		return nil
	}
	at := fired.Trigger.At
	return &machine.Fault{
		Kind: machine.FaultExtern, Message: fmt.Sprintf("the handler of `%s`: %v", fired.Trigger.Name, err), Cause: err,
		Trace: machine.Trace{At: at, Stack: []machine.StackFrame{{At: at}}},
	}
}

// Send starts an instance's handler of an event, if it has one. It is not safe for concurrent use.
func (c *Connection[S]) Send(in *machine.Instance, event string, args []any, limits machine.Limits) error {
	handler := c.Program.Event(event)
	if handler == nil {
		return nil
	}
	var err error
	if wrong := c.events[handler].Encode(&c.args, args); wrong != nil {
		err = wrong
	} else {
		err = in.Send(handler, c.args, limits)
	}
	if err != nil {
		return fmt.Errorf("%s:%d: event `%s`: %w", handler.At.File.Name, handler.At.Line(), handler.Name, err)
	}
	return nil
}
