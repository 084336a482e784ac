package systems

import "github.com/tapir/tapir/internal/vm/machine"

// Mode says whether the script runs as native code.
func (s *Script) Mode(limits machine.Limits) machine.Mode {
	converts := false
	for _, p := range s.Properties {
		converts = converts || p.layout.Converts()
	}
	return machine.ModeOf(s.Program, converts, limits)
}
