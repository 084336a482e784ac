package systems

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// ErrStaleSnapshot refuses a snapshot whose instances run other programs than the world's.
var ErrStaleSnapshot = errors.New("the snapshot was not taken from this game since its last reload")

// Snapshot is a world as it is in memory. Taking another into it reuses what it has allocated.
type Snapshot struct {
	Frame int64
	// Bytes is roughly the memory that it holds.
	Bytes int

	templates *Templates
	tables    store.Snapshot
	instances []machine.Packed // in entity order
	histories []StepHistory    // for each script
	mail      []letter
	clock     tick
	sent      int
}

// Capture overwrites s with the world's state, between ticks.
func (w *World) Capture(s *Snapshot) {
	s.Frame, s.templates, s.clock, s.sent = w.Frame, w.Templates, w.clock, w.events.sent
	w.Store.Capture(&s.tables)
	s.mail = append(s.mail[:0], w.mail...)
	s.Bytes, s.histories, s.instances = s.tables.Bytes()+len(s.mail)*int(unsafe.Sizeof(letter{})), s.histories[:0], s.instances[:0]
	for _, script := range w.Templates.Scripts {
		s.histories = append(s.histories, script.History)
	}
	for _, t := range w.Store.Tables {
		live, start := instancesOf(t), len(s.instances)
		script := w.scriptOf(t)
		s.instances = slices.Grow(s.instances, len(live))[:start+len(live)]
		for row := range live {
			s.instances[start+row].CopyFrom(&live[row], script.Program)
			s.Bytes += live[row].Footprint(script.Program)
		}
	}
}

// Restore puts the world back as s has it, between ticks.
func (w *World) Restore(s *Snapshot) error {
	if s.templates != w.Templates {
		return ErrStaleSnapshot
	}
	w.Frame, w.clock, w.events.sent = s.Frame, s.clock, s.sent
	w.Store.Restore(&s.tables)
	w.mail = append(w.mail[:0], s.mail...)
	for i, script := range w.Templates.Scripts {
		script.History = s.histories[i]
	}
	kept := s.instances
	for _, t := range w.Store.Tables {
		live, script := instancesOf(t), w.scriptOf(t)
		for row := range live {
			live[row].CopyFrom(&kept[row], script.Program)
		}
		kept = kept[len(live):]
	}
	w.recount()
	return nil
}
