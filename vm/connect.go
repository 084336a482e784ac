package vm

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
)

// connect gives each extern and trigger of the program its handler, and logs
// those that have none that fits. Of two handlers for one name, the last wins.
func (h *Host[T]) connect(handlers []Handler[T], log *source.Log) {
	var externs, triggers []Handler[T]
	for _, handler := range slices.Backward(handlers) {
		switch {
		case handler.extern != nil:
			externs = append(externs, handler)
		case handler.trigger != nil:
			triggers = append(triggers, handler)
		case h.say == nil:
			h.say = handler.say
		}
	}
	for i := range h.program.Externs {
		extern := &h.program.Externs[i]
		handler, wrong := find(externs, "Extern", extern.Name, "no Go function provides extern `%s`")
		if wrong == nil {
			h.ticking.Externs[i], wrong = handler.extern(h, extern)
		}
		if wrong != nil {
			wrong.Report(log, extern.At)
		}
	}
	h.triggers = make([]triggerFunc[T], len(h.program.Triggers))
	for i := range h.program.Triggers {
		trigger := &h.program.Triggers[i]
		handler, wrong := find(triggers, "Trigger", trigger.Name, "no Go function handles trigger `%s`")
		if wrong == nil {
			h.triggers[i], wrong = handler.trigger(trigger)
		}
		if wrong != nil {
			wrong.Report(log, trigger.At)
		}
	}
}

func find[T any](handlers []Handler[T], constructor, name, complaint string) (Handler[T], *bind.Mismatch) {
	names := make([]string, len(handlers))
	for i, handler := range handlers {
		if handler.name == name {
			return handler, nil
		}
		names[i] = handler.name
	}
	help := fmt.Sprintf("pass vm.%s(%q, ...) to vm.NewHost", constructor, name)
	return Handler[T]{}, bind.Unbound(fmt.Sprintf(complaint, name), name, names, help)
}
