package vm

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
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
	connection *bind.Connection[*T]
	say        func(*T, string)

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
	connected := make([]bind.Handler[*T], len(handlers))
	for i, handler := range handlers {
		if connected[i] = handler.handler; handler.say != nil {
			h.say = handler.say
		}
	}
	if h.connection = bind.Connect(code, connected, "pass vm.%s(%q, ...) to vm.NewHost", &log); log.HasErrors() {
		return nil, log.List()
	}
	for i, extern := range h.connection.Externs {
		h.ticking.Externs[i] = func(c *machine.Call) error { return extern(h.self, c) }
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
	for i := range out.Triggers {
		if fault := h.connection.Handle(h.self, &out.Triggers[i]); fault != nil {
			out.Faults = append(out.Faults, *fault)
		}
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
	return h.connection.Send(&in.state, event, args, h.limits)
}

func (h *Host[T]) mustRun(in *Instance) {
	if in.state.Program() != h.program {
		panic("vm: the instance does not run this host's program; make it with NewInstance, or move it with Reload")
	}
}
