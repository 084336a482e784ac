package vm

import (
	"errors"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Report says what became of an instance's state in a load or a reload. If the
// script was not edited, every task is kept.
type Report struct {
	// Kept tasks go on where they were.
	Kept []TaskName
	// Restarted tasks were in an edited function, and start again in the next tick.
	Restarted []TaskName
	// Cancelled tasks lost their function, or descend from a restarted task.
	Cancelled []TaskName
	// FreshGlobals start from their first value: they are new, or their type or first value changed.
	FreshGlobals []string
	// FreshProperties are left as the host has them: they are new, or their type changed.
	FreshProperties []string
}

// TaskName is a task's handle and the function with which it started.
type TaskName struct {
	ID   TaskID
	Func string
}

// Save returns an instance, with every task where it stands, and the properties
// that it has in *self. The bytes load on any platform and in any later release;
// they are also what `tapir run --load` reads. Save panics if the instance runs
// another program.
func (h *Host[T]) Save(in *Instance, self *T) ([]byte, error) {
	h.mustRun(in)
	return machine.EncodeFile(&in.state, h.properties.Row(h.idle, self))
}

// Load returns the instance that [Host.Save] saved, and stores its properties in
// *self. The script may have been edited since, as with [Host.Reload]. The bytes
// need not be trusted. After an error, *self is untouched.
func (h *Host[T]) Load(saved []byte, self *T) (*Instance, Report, error) {
	state, loaded, err := machine.DecodeFile(saved, h.properties.Row(h.idle, self), h.limits)
	if err != nil {
		return nil, Report{}, err
	}
	return &Instance{state}, convert.Report[Report](loaded), nil
}

// Reload moves an instance from an earlier version of the script to this host's.
// A task goes on where it was unless a function on its stack was edited; then it
// starts again. After an error, nothing has changed.
func (h *Host[T]) Reload(in *Instance, self *T) (Report, error) {
	old := in.state.Program()
	if old == nil {
		return Report{}, errors.New("a zero Instance has nothing to reload")
	}
	var log source.Log
	properties, err := bind.NewStruct[T](old, &log)
	if err != nil || log.HasErrors() {
		return Report{}, errors.Join(err, log.List().Err())
	}
	reloaded, err := in.state.Reload(properties.Row(machine.NewBinding(old), self), h.properties.Row(h.idle, self), h.limits)
	return convert.Report[Report](reloaded), err
}
