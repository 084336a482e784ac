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

// SolidData is what the engine notes of a solid, to tell how far it has moved.
// Give a new solid the zero value.
type SolidData struct {
	// Last is its position after the last movement, if Known.
	Last  fix.Vec
	Known bool
}

// BodyData is what a body has met.
type BodyData struct {
	// These tell whether a solid lay against that side after the last movement.
	OnFloor, OnCeiling, OnLeftWall, OnRightWall bool
	// Drop asks that the one-way solids on which it stands let it fall. The next movement clears it.
	Drop bool
	// While Dropping, it falls through the one-way solids whose top is at Ledge.
	Dropping bool
	Ledge    fix.Fix
}

// These go with a [Collider], and take effect in package engine.
var (
	// Solid makes the box around a collider one that bodies can't enter.
	Solid = ecs.NewNamedComponentType[SolidData]("tapir.Solid")
	// OneWay makes a [Solid] stop only a body that comes down onto its top.
	OneWay = ecs.NewNamedComponentType[struct{}]("tapir.OneWay")
	// Body has solids stop, carry and push an entity. A body is always swept.
	Body = ecs.NewNamedComponentType[BodyData]("tapir.Body")
	// Swept makes a collider touch all that it passes in a tick.
	Swept = ecs.NewNamedComponentType[struct{}]("tapir.Swept")
)
