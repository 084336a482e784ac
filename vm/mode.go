package vm

import "github.com/tapir/tapir/internal/vm/machine"

// Mode says whether a script runs as the Go code that `tapir gen` wrote for it, and if not,
// why. It is a phrase to show. Nothing but the speed depends on it. There may be more modes later.
type Mode string

// The modes.
const (
	// ModeNative is the only one that is not interpreted.
	ModeNative = Mode(machine.ModeNative)
	// ModeInterpreted is for a script that has no generated code.
	ModeInterpreted = Mode(machine.ModeInterpreted)
	// ModeOutdated is for one that was edited since, or whose code came from a release that this one passes over.
	ModeOutdated = Mode(machine.ModeOutdated)
	// ModeConverted is for one with a property in a Go type that is converted at each use, such as a float64 or an int.
	ModeConverted = Mode(machine.ModeConverted)
	// ModeDeepCalls is for every script if Limits.CallDepth is over 16,384.
	ModeDeepCalls = Mode(machine.ModeDeepCalls)
)

// Mode says how the host runs its program.
func (h *Host[T]) Mode() Mode {
	return Mode(machine.ModeOf(h.program, h.properties.Converts(), h.limits))
}
