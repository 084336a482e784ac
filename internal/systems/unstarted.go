package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

// DropUnstarted ends those of an entity's handlers that were sent and have yet to
// run, if unwanted says so. Scripts must not be running.
func (w *World) DropUnstarted(e ecs.Entity, unwanted func(*bytecode.Func) bool) {
	if a, found := w.scriptedOf(e); found && w.growth.editor.DropUnstarted(a.instance, a.script.Program, unwanted) {
		w.account(a)
	}
}

// DropUnstartedOfCaller is [World.DropUnstarted] for the entity that is calling an extern.
func (w *World) DropUnstartedOfCaller(c Call, unwanted func(*bytecode.Func) bool) {
	w.phase.chunks[c.Chunk()].worker.runner.DropUnstarted(unwanted)
}
