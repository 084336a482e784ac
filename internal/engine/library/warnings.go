package library

import "github.com/tapir/tapir/ecs"

// warn gives each message once for each script.
func (rt *Runtime) warn(e ecs.Entity, message string) {
	if template := rt.world.Template(e); template != nil && template.Script != nil {
		message = template.Script.Program.Files[0].Name + ": " + message
	}
	rt.world.Notice(message, e, message)
}
