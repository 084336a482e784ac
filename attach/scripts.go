package attach

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/text/watch"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm"
)

// Scripts is a folder of scripts, matched with a host whose handle for an entity
// is an E. It keeps no entity between calls. It is not safe for concurrent use.
type Scripts[E any] struct {
	files      fs.FS
	scriptOf   func(E) *Script
	alive      func(E) bool
	components []component[E]
	handlers   []bind.Handler[E]
	onSay      func(E, string)
	onFault    func(E, vm.Fault)
	onReload   func(E, vm.Report)

	library *library
	watcher *watch.Watcher
	limits  machine.Limits
	runner  *machine.Runner
	tick[E]
}

// Load compiles every .tapir file in files, with its imports, and checks it against
// the options. script returns an entity's [Script] component, and alive reports
// whether the entity exists. If scripts have mistakes, or ask for what the options
// do not give, the error is a [diag.List] that points at each such line.
func Load[E any](files fs.FS, script func(E) *Script, alive func(E) bool, options ...Option[E]) (*Scripts[E], error) {
	if files == nil || script == nil || alive == nil {
		return nil, errors.New("attach.Load needs files, a function that gets an entity's script, and one that tells whether it is alive")
	}
	s := &Scripts[E]{files: files, scriptOf: script, alive: alive, library: &library{}, runner: machine.NewRunner(machine.Limits{})}
	s.list = s.add
	var (
		errs   []error
		fields []bind.Field
	)
	for _, option := range options {
		if option.apply != nil {
			errs = append(errs, option.apply(s))
		}
	}
	for _, c := range s.components {
		fields = append(fields, c.fields...)
	}
	if err := errors.Join(append(errs, bind.CheckDistinct(fields))...); err != nil {
		return nil, err
	}
	if err := s.Reload(); err != nil {
		return nil, err
	}
	return s, nil
}

// Warnings returns the compiler's, as of the last load that succeeded.
func (s *Scripts[E]) Warnings() diag.List { return s.library.warnings }

// SetLimits bounds each entity's script from the next tick on.
func (s *Scripts[E]) SetLimits(limits vm.Limits) {
	s.limits = machine.Limits(limits)
	s.runner = machine.NewRunner(s.limits)
}

// Start gives an entity the script in a file, in place of any other. Its top-level
// code runs in the next tick. It fails if the entity lacks a component that the script needs.
func (s *Scripts[E]) Start(e E, file string) error {
	script, p, err := s.prepare(e, file)
	if err == nil {
		script.instance = &instance{machine.NewInstance(p.code), p, s.library}
	}
	return err
}

// prepare returns e's Script and the program in a file, whose idle binding then points at e.
func (s *Scripts[E]) prepare(e E, file string) (*Script, *program, error) {
	p := s.library.programs[file]
	if p == nil {
		if err := s.library.unusable[file]; err != nil {
			return nil, nil, err
		}
		names := slices.Sorted(maps.Keys(s.library.programs))
		return nil, nil, bind.Unbound(fmt.Sprintf("there is no script `%s`", file), file, names, bind.Choices(names))
	}
	script := s.find(e)
	if script == nil {
		return nil, nil, fmt.Errorf("%s: the entity is gone, or has no attach.Script component", file)
	}
	return script, p, s.point(p, p.idle, e)
}

// Send starts the entity's `event fn` of this name in its next tick. It does nothing
// if the entity is gone, or has no such handler though some script has. It fails if the
// arguments do not fit the handler, if the event would pass a limit, or with
// [vm.ErrRunning] if it is called by one of the entity's own externs.
func (s *Scripts[E]) Send(e E, event string, args ...any) error {
	in, err := s.current(e)
	if err != nil {
		return err
	}
	if !s.library.events[event] && (in == nil || in.program.code.Event(event) == nil) {
		names := slices.Sorted(maps.Keys(s.library.events))
		return bind.Unbound(fmt.Sprintf("no script handles the event `%s`", event), event, names, "")
	}
	if in == nil {
		return nil
	}
	return in.program.connection.(*connection[E]).Send(&in.Instance, event, args, s.limits)
}

// current returns e's instance, moved to the latest version of its script, or nil if it has none.
func (s *Scripts[E]) current(e E) (*instance, error) {
	script := s.find(e)
	if script == nil || script.instance == nil {
		return nil, nil
	}
	in := script.instance
	if in.checked == s.library || in.Running() {
		return in, nil
	}
	return in, s.update(e, in)
}
