package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Debugger follows the scripts of a world that has one worker.
type Debugger interface {
	machine.Debugger
	// ScriptsBegin is called in every tick, when all is ready for the first script.
	ScriptsBegin()
	// CallExtern is called in place of run.
	CallExtern(call *machine.Call, run machine.ExternFunc) error
}

// Intercept has a debugger make all the extern calls of a binding.
func Intercept(b *machine.Binding, d Debugger) {
	b.Interpret()
	clear(b.Quick)
	for i, run := range b.Externs {
		b.Externs[i] = func(call *machine.Call) error { return d.CallExtern(call, run) }
	}
}

// Running returns the entity that the first worker is ticking with a row.
func (w *World) Running(row int) ecs.Entity {
	return w.phase.workers[0].chunk.group.table.Entities[row]
}

// Look is [World.Instance] for any moment, with the instance's properties.
func (w *World) Look(e ecs.Entity) (*machine.Instance, machine.Row) {
	a, found := w.scriptedOf(e)
	if !found {
		return nil, machine.Row{}
	}
	in := w.ticking(a)
	if in == nil {
		w.deliverMail(a) // there is only one worker
		a.catchUp(w.clock)
		in = a.instance.Open(a.script.Program, new(machine.Instance))
	}
	if g := w.groups[a.table]; g != nil && g.version == a.table.Version {
		return in, machine.Row{Binding: g.binding, Index: a.row}
	}
	return in, machine.Row{Binding: a.script.bindingTo(a.table), Index: a.row}
}

// ticking returns a's instance if the first worker is in the middle of its tick.
func (w *World) ticking(a scripted) *machine.Instance {
	if w.phase.running {
		wk := w.phase.workers[0]
		if in, row := wk.runner.Ticking(); in != nil && row == a.row && wk.chunk.group.table == a.table {
			return in
		}
	}
	return nil
}

// Unpack makes what [World.Look] returns for e the instance itself, which can be changed.
func (w *World) Unpack(e ecs.Entity) {
	if a, found := w.scriptedOf(e); found && w.ticking(a) == nil {
		a.instance.Unpack(a.script.Program)
	}
}

// CallAs runs an extern that only reads as if e's script had called it. e must have one.
func (w *World) CallAs(e ecs.Entity, extern ExternFunc, call *machine.Call) error {
	a, _ := w.scriptedOf(e)
	call.Row = a.row
	return extern(Call{call, &group{table: a.table, script: a.script, spans: make([]span, a.row/chunkRows+1)}})
}
