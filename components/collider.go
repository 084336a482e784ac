package components

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// ColliderData is a box of some size or a circle of some radius, centred on
// the entity's position plus Offset.
type ColliderData struct {
	Size, Offset fix.Vec
	Radius       fix.Fix
	// Off makes it touch nothing.
	Off bool
}

// Collider is on an entity whose prefab has one.
var Collider = ecs.NewNamedComponentType[ColliderData]("tapir.Collider")
