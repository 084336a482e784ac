package standalone

import "github.com/tapir/tapir/internal/vm/machine"

// Parts returns where the properties and externs are, and what runs the script, for a debugger.
func (s *Script) Parts() (machine.Row, *machine.Runner) { return s.row, s.runner }
