package systems

import (
	"fmt"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// TriggerBinder matches a handler with a trigger's parameters, at load.
type TriggerBinder func(params *types.Type) (TriggerFunc, *bind.Mismatch)

// TriggerFunc handles a trigger, unless Go can't hold its arguments.
type TriggerFunc = bind.TriggerFunc[ecs.Entity]

// RouteTriggers hands over what the last script phase left, in entity order: first
// the said lines, then the triggers. It returns how many lines were over the limit.
func (w *World) RouteTriggers(say func(ecs.Entity, *machine.Line)) (dropped int) {
	room := w.limits.Lines
	for _, c := range w.phase.chunks {
		lines := c.worker.runner.Out.Said[c.said[0]:c.said[1]]
		for i := range min(len(lines), max(room, 0)) {
			say(c.group.table.Entities[lines[i].Row], &lines[i])
		}
		room -= len(lines)
	}
	for _, c := range w.phase.chunks {
		triggers := c.worker.runner.Out.Triggers[c.triggers[0]:c.triggers[1]]
		for i := range triggers {
			if e := c.group.table.Entities[triggers[i].Row]; e.Generation != 0 {
				w.handle(e, c.group.script, &triggers[i])
			}
		}
	}
	return max(0, -room)
}

// handle logs a handler's panic as a fault, so that the tick is never left half done.
func (w *World) handle(e ecs.Entity, s *Script, fired *machine.Fired) {
	defer func() {
		if cause := recover(); cause != nil {
			w.Report(e, fired.Trigger.At, machine.FaultExtern, fmt.Errorf("the handler of `%s`: %w", fired.Trigger.Name, machine.NewPanic(cause)))
		}
	}()
	if handler := s.Handlers[fired.Index]; handler != nil {
		if err := handler(e, fired.Args); err != nil {
			w.Report(e, fired.Trigger.At, machine.FaultExtern, fmt.Errorf("the handler of `%s`: %w", fired.Trigger.Name, err))
		}
	}
	if w.OnTrigger != nil {
		w.OnTrigger(e, fired)
	}
}
