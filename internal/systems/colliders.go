package systems

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// ColliderKind is the switches of a collider, which all of a table's share.
type ColliderKind struct {
	// A body is swept too, and a one-way solid is solid.
	Solid, OneWay, Body, Swept bool
}

// Colliders is the columns of a table whose entities have a collider. It holds while the world is locked.
type Colliders struct {
	ColliderKind
	Table *store.Table

	positions  []components.PositionData
	velocities []components.VelocityData
	colliders  []components.ColliderData
	solids     []components.SolidData
	bodies     []components.BodyData
}

// CollidersOf returns a table's colliders, and whether it has any.
func CollidersOf(t *store.Table) (c Colliders, found bool) {
	if t.Len() == 0 {
		return c, false
	}
	c.Table, c.colliders = t, store.Values[components.ColliderData](t, components.Collider)
	if c.positions = store.Values[components.PositionData](t, components.Position); c.colliders == nil || c.positions == nil {
		return c, false
	}
	c.velocities = store.Values[components.VelocityData](t, components.Velocity)
	c.solids, c.bodies = store.Values[components.SolidData](t, components.Solid), store.Values[components.BodyData](t, components.Body)
	c.Solid, c.Body = c.solids != nil, c.bodies != nil
	c.OneWay, c.Swept = c.Solid && has(t, components.OneWay), c.Body || has(t, components.Swept)
	return c, true
}

func has(t *store.Table, c ecs.Component) bool { return t.Has(store.ComponentOf(c)) }

// IsOn reports whether a row has an entity whose collider is on.
func (c *Colliders) IsOn(row int) bool {
	return c.Table.Entities[row].Generation != 0 && !c.colliders[row].Off
}

// Shape returns a row's collider where it is now.
func (c *Colliders) Shape(row int) spatial.Shape {
	collider := &c.colliders[row]
	return spatial.NewShape(c.positions[row].Vec, collider.Offset, collider.Size, collider.Radius)
}

// putShape is Shape for a hot loop, where Go would build the result on the stack and stall on copying it.
func (c *Colliders) putShape(s *spatial.Shape, row int) {
	collider := &c.colliders[row]
	s.Set(c.positions[row].Vec, collider.Offset, collider.Size, collider.Radius)
}

// noCollider is not the same as any that is on.
var noCollider = components.ColliderData{Off: true}

func sameCollider(a, b *components.ColliderData) bool {
	return a.Size == b.Size && a.Offset == b.Offset && a.Radius == b.Radius && a.Off == b.Off
}

// countOn also counts those that differ from the one before.
func (c *Colliders) countOn(rows RowRange) (on, sizes int) {
	entities, colliders, last := c.Table.Entities[rows.Start:rows.End], c.colliders[rows.Start:rows.End], &noCollider
	for i := range colliders {
		if collider := &colliders[i]; !collider.Off && entities[i].Generation != 0 {
			if on++; !sameCollider(collider, last) {
				last, sizes = collider, sizes+1
			}
		}
	}
	return on, sizes
}

// Obstacle returns a row's collider as a solid that stands still. Its id is the entity's index.
func (c *Colliders) Obstacle(row int) spatial.Obstacle {
	shape := c.Shape(row)
	return spatial.Obstacle{Solid: spatial.Solid{Box: shape.Box(), OneWay: c.OneWay}, ID: c.Table.Entities[row].Index}
}

func (c *Colliders) velocity(row int) spatial.Point {
	if c.velocities == nil {
		return spatial.Point{}
	}
	return spatial.PointOf(c.velocities[row].Vec)
}

// ColliderRows is a run of a table's colliders that makes one job.
type ColliderRows struct {
	Colliders
	RowRange
}

// Chunks yields all the rows, in runs of a fixed size.
func (c *Colliders) Chunks(yield func(ColliderRows) bool) {
	for start := 0; start < c.Table.Len(); start += chunkRows {
		if !yield(ColliderRows{*c, RowRange{start, min(start+chunkRows, c.Table.Len())}}) {
			return
		}
	}
}
