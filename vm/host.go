package vm

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Host runs instances of one program, with their properties in the tagged
// fields of a T. It keeps no instance and no T, so both may live anywhere and
// move between calls.
//
// A Host is not safe for concurrent use. To tick in parallel, make one for each
// goroutine: any of them can take any instance of the program.
type Host[T any] struct {
	program    *bytecode.Program
	limits     machine.Limits
	properties bind.Struct[T]
	triggers   []triggerFunc[T]
	say        func(*T, string)
	events     map[*bytecode.Func]*bind.Arguments
	eventArgs  types.Value

	runner *machine.Runner
	// ticking is for Tick alone, so that a handler may save or load with idle.
	ticking, idle *machine.Binding
	// self is set during Tick.
	self *T
}

// NewHost checks a program against T and the handlers. If a property has no
// field, an extern or trigger has no handler, or a type differs, the error is a
// diag.List that points at each such line of the script.
func NewHost[T any](p *Program, limits Limits, handlers ...Handler[T]) (*Host[T], error) {
	code := p.bytecode()
	h := &Host[T]{
		program: code,
		limits:  machine.Limits(limits),
		events:  make(map[*bytecode.Func]*bind.Arguments, len(code.Events)),
		runner:  machine.NewRunner(machine.Limits(limits)),
		ticking: machine.NewBinding(code),
		idle:    machine.NewBinding(code),
	}
	var (
		log source.Log
		err error
	)
	if h.properties, err = bind.NewStruct[T](code, &log); err != nil {
		return nil, err
	}
	if h.connect(handlers, &log); log.HasErrors() {
		return nil, log.List()
	}
	for _, event := range code.Events {
		h.events[event] = bind.NewArguments(event.Params)
	}
	return h, nil
}

// Tick advances an instance by one tick, with its properties in *self. It then
// calls the handlers of what was said and triggered, and returns the faults, if any.
//
// Tick panics if the instance runs another program, or if it is called from one
// of this host's own handlers.
func (h *Host[T]) Tick(in *Instance, self *T) []Fault {
	h.mustRun(in)
	switch {
	case self == nil:
		panic("vm: Tick was given a nil pointer for the properties")
	case h.self != nil || in.state.Running():
		panic("vm: Tick was called during a tick")
	}
	h.self = self
	defer h.endTick()
	h.runner.Bind(h.properties.Row(h.ticking, self).Binding)
	h.runner.Tick(&in.state, 0)
	return h.deliver(h.runner.Out)
}

func (h *Host[T]) endTick() {
	h.self = nil
	h.runner.Out.Reset()
}

func (h *Host[T]) deliver(out *machine.Output) []Fault {
	if h.say != nil {
		for _, line := range out.Said {
			h.say(h.self, string(line.Text))
		}
	}
	for _, fired := range out.Triggers {
		h.triggers[fired.Index](h.self, fired.Args)
	}
	var faults []Fault
	for i := range out.Faults {
		faults = append(faults, convert.Fault[Fault](&out.Faults[i]))
	}
	return faults
}

// Send starts the script's `event fn` of this name in the instance's next tick.
// An event that the script does not handle is dropped; see [Program.Handles].
//
// The error is for arguments that don't match, for a limit that the event would
// pass, or [ErrRunning]. Send panics if the instance runs another program.
func (h *Host[T]) Send(in *Instance, event string, args ...any) error {
	h.mustRun(in)
	handler := h.program.Event(event)
	if handler == nil {
		return nil
	}
	var err error
	if wrong := h.events[handler].Encode(&h.eventArgs, args); wrong != nil {
		err = wrong
	} else {
		err = in.state.Send(handler, h.eventArgs, h.limits)
	}
	if err != nil {
		return fmt.Errorf("%s:%d: event `%s`: %w", handler.At.File.Name, handler.At.Line(), handler.Name, err)
	}
	return nil
}

func (h *Host[T]) mustRun(in *Instance) {
	if in.state.Program() != h.program {
		panic("vm: the instance does not run this host's program; make it with NewInstance, or move it with Reload")
	}
}
