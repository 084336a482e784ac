package components

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// PositionData is where an entity is, in pixels. Scripts declare it as
// `position: fix2`, or as `x: fix` and `y: fix`.
type PositionData struct {
	fix.Vec `tapir:"position,x,y"`
}

// VelocityData is how far an entity moves in each tick. Scripts declare it as `velocity: fix2`.
type VelocityData struct {
	fix.Vec `tapir:"velocity"`
}

var (
	// Position is on every entity that is made from a prefab.
	Position = ecs.NewNamedComponentType[PositionData]("tapir.Position")
	// Velocity is on an entity whose script declares it or whose prefab sets it.
	Velocity = ecs.NewNamedComponentType[VelocityData]("tapir.Velocity")
)
