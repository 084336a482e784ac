package attach

import (
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Script is the component in which an entity keeps its running script. The zero
// Script runs nothing, so assigning it stops one. The ECS may move a Script, but
// only [Script.CopyFrom] duplicates one.
type Script struct {
	// instance is on the heap so that it stays put while it runs. Its address
	// also tells an entity from a later one with the same handle.
	instance *instance
}

type instance struct {
	machine.Instance
	program *program
	// checked is the last load against which program was checked.
	checked *library
}

// File returns the name of the script's file, or "".
func (s *Script) File() string {
	if s.instance == nil {
		return ""
	}
	return s.instance.program.file
}

// Tasks describes the script's live tasks, oldest first.
func (s *Script) Tasks() []vm.Task {
	if s.instance == nil {
		return nil
	}
	return convert.Tasks[vm.Task](&s.instance.Instance)
}

// CopyFrom makes s an independent copy of other, for rewinding or rollback; copy
// the components beside it. It reuses the memory of s, and panics if either is running.
func (s *Script) CopyFrom(other *Script) {
	switch from := other.instance; {
	case from != nil && from.Running() || s.instance != nil && s.instance.Running():
		panic("attach: CopyFrom was called during the script's tick")
	case from == nil:
		s.instance = nil
	case from != s.instance:
		if s.instance == nil {
			s.instance = new(instance)
		}
		s.instance.CopyFrom(&from.Instance)
		s.instance.program, s.instance.checked = from.program, from.checked
	}
}
