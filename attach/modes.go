package attach

import (
	"slices"

	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Modes tells, for the file of each script, whether it runs as the Go code that `tapir gen`
// wrote for it. A reload may change the answer.
func (s *Scripts[E]) Modes() map[string]vm.Mode {
	modes := make(map[string]vm.Mode, len(s.library.programs))
	for file, p := range s.library.programs {
		converts := slices.ContainsFunc(p.holders, func(h bind.Holder) bool { return h.Converts() })
		modes[file] = vm.Mode(machine.ModeOf(p.code, converts, s.limits))
	}
	return modes
}
