package engine

import (
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/systems"
)

// ErrStaleSnapshot refuses a snapshot that is empty, is of another game, or was taken before a reload.
var ErrStaleSnapshot = systems.ErrStaleSnapshot

// Snapshot is a copy of a world in memory, for rewinding and rollback. The zero
// Snapshot is empty. Use one again and again: once it has held a world of the
// same shape, neither taking nor restoring it allocates. It must not be copied.
//
// All that a save would hold of a component is copied, so slices, maps and types
// that marshal themselves do allocate. What other pointers and fields tagged
// `save:"-"` refer to is not rewound.
type Snapshot struct {
	world   systems.Snapshot
	library librarySnapshot
}

// Frame returns what [Game.Frame] was when s was taken.
func (s *Snapshot) Frame() int64 { return s.world.Frame }

// Size returns roughly how many bytes s holds.
func (s *Snapshot) Size() int { return s.world.Bytes + s.library.state.Bytes() }

// Snapshot overwrites into with the world as it is.
func (g *Game) Snapshot(into *Snapshot) error {
	if err := g.checkIdle(); err != nil {
		return err
	}
	g.world.Capture(&into.world)
	g.lib.capture(&into.library)
	return nil
}

// Restore puts the world back as it was when s was taken, and leaves s as it is.
func (g *Game) Restore(s *Snapshot) error {
	if err := g.checkIdle(); err != nil {
		return err
	}
	if err := g.world.Restore(&s.world); err != nil {
		return err
	}
	g.lib.restore(&s.library)
	g.tellDebugger(debuggee.Debugger.WorldReplaced)
	return nil
}
