package library

import "github.com/tapir/tapir/ecs"

// warnings are of what went amiss in a running game without faulting a task. They are no part of its state.
type warnings struct {
	given  map[string]bool
	unread []string
}

// warn gives each message once for each script.
func (rt *Runtime) warn(e ecs.Entity, message string) {
	if template := rt.world.Template(e); template != nil && template.Script != nil {
		message = template.Script.Program.Files[0].Name + ": " + message
	}
	w := &rt.warnings
	if w.given == nil {
		w.given = map[string]bool{}
	}
	if !w.given[message] {
		w.given[message], w.unread = true, append(w.unread, message)
	}
}

// NewWarnings returns those given since it was last called.
func (rt *Runtime) NewWarnings() []string {
	unread := rt.warnings.unread
	rt.warnings.unread = nil
	return unread
}
