package components

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// AttachedData keeps an entity's position at an offset from its parent's. The
// entity is despawned at the end of a tick in which the parent is not alive.
type AttachedData struct {
	Parent ecs.Entity
	Offset fix.Vec
}

// Attached is on an entity from a script's attach_to until its detach. Go code may set and remove it too.
var Attached = ecs.NewNamedComponentType[AttachedData]("tapir.Attached")
