package attach

import (
	"errors"
	"iter"
	"log"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// maxErrors is the most that one tick returns, since every entity may have the same.
const maxErrors = 16

// tick is what one call of Tick keeps. Its memory is reused by the next.
type tick[E any] struct {
	ticking bool
	// entities is in the host's order. The runner knows each by its index.
	entities []scripted[E]
	// list is made once, so that handing it to the host's iterator allocates nothing.
	list func(E) bool
	// hostRan is set once a function of the host's may have changed the world.
	hostRan bool
	errs    []error
}

type scripted[E any] struct {
	entity   E
	instance *instance
	// program is the one that fired this tick's triggers.
	program *program
}

// Tick advances the script of each of the entities by one tick, in that order, and
// then hands over what was said, the faults and the triggers. Those of an entity that
// has been removed by then, or given another script, reach nobody. Entities with no
// script are passed over. Once warm it allocates nothing.
//
// The error is one to log, not to stop for: a watched script that does not compile,
// an entity that lacks a component, or a fault if there is no [OnFault].
func (s *Scripts[E]) Tick(entities iter.Seq[E]) error {
	if s.ticking {
		return errors.New("attach: Tick was called during a tick")
	}
	if s.watcher != nil && s.watcher.Changed() {
		s.note(s.Reload())
	}
	runner := s.runner
	s.ticking, s.hostRan = true, false
	defer s.endTick(runner)

	// Listing them first lets the host's functions add and remove entities.
	entities(s.list)
	for i := range s.entities {
		s.run(runner, i)
	}
	s.deliver(runner.Out)
	return errors.Join(s.errs...)
}

func (s *Scripts[E]) endTick(runner *machine.Runner) {
	clear(s.entities)
	s.ticking, s.entities, s.errs = false, s.entities[:0], nil
	runner.Out.Reset()
}

func (s *Scripts[E]) note(err error) {
	if err != nil && len(s.errs) < maxErrors {
		s.errs = append(s.errs, err)
	}
}

func (s *Scripts[E]) add(e E) bool {
	if script := s.find(e); script != nil && script.instance != nil {
		s.entities = append(s.entities, scripted[E]{entity: e, instance: script.instance})
	}
	return true
}

func (s *Scripts[E]) run(runner *machine.Runner, index int) {
	next := &s.entities[index]
	e, in := next.entity, next.instance
	if in.checked != s.library && s.runs(e, in) {
		s.note(s.update(e, in))
	}
	if s.hostRan && !s.runs(e, in) {
		return
	}
	next.program = in.program
	if err := s.point(in.program, in.program.ticking, e); err != nil {
		s.note(err)
		return
	}
	runner.Bind(in.program.ticking)
	runner.Tick(&in.Instance, index)
}

// callExtern finds the caller's components again afterwards, since the host may have moved them.
func (s *Scripts[E]) callExtern(extern func(E, *machine.Call) error, c *machine.Call) (err error) {
	caller := s.entities[c.Row]
	if !s.runs(caller.entity, caller.instance) {
		return errGone
	}
	s.hostRan = true
	defer func() {
		if !s.runs(caller.entity, caller.instance) {
			s.pointAtBlanks(caller.program)
		} else if lacking := s.point(caller.program, caller.program.ticking, caller.entity); lacking != nil {
			s.pointAtBlanks(caller.program)
			err = errors.Join(err, lacking)
		}
	}()
	return extern(caller.entity, c)
}

// errGone ends a task that would act for a removed entity. Like all that entity's output, it reaches nobody.
var errGone = errors.New("the entity is gone")

func (s *Scripts[E]) deliver(out *machine.Output) {
	for i := range out.Said {
		switch line, from := &out.Said[i], &s.entities[out.Said[i].Row]; {
		case !s.runs(from.entity, from.instance):
		case s.onSay != nil:
			s.onSay(from.entity, string(line.Text))
		default:
			log.Printf("%s: %s", from.program.file, printable.Line(string(line.Text)))
		}
	}
	for i := range out.Faults {
		if from := &s.entities[out.Faults[i].Row]; s.runs(from.entity, from.instance) {
			s.report(from.entity, &out.Faults[i])
		}
	}
	for i := range out.Triggers {
		fired := &out.Triggers[i]
		if from := &s.entities[fired.Row]; s.runs(from.entity, from.instance) {
			if fault := from.program.connection.(*connection[E]).Handle(from.entity, fired); fault != nil {
				s.report(from.entity, fault)
			}
		}
	}
}

func (s *Scripts[E]) report(e E, fault *machine.Fault) {
	if s.onFault != nil {
		s.onFault(e, convert.Fault[vm.Fault](fault))
	} else if len(s.errs) < maxErrors {
		s.note(convert.Fault[vm.Fault](fault))
	}
}
