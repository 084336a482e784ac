package systems

import (
	"cmp"
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	steps "github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// Collisions finds what an entity's collider overlaps, by tag, from a spatial
// grid for each tag that is asked about. The zero value is ready for Update.
type Collisions struct {
	// Effort, if not zero, is the most cells and colliders that one call of
	// Touching looks at, which bounds the cost of a great pile of colliders.
	Effort int

	world   *ecs.World
	grids   steps.Collisions
	toucher steps.Toucher
}

// Update notes where the tagged colliders of a world are. Call it after they have moved.
func (c *Collisions) Update(w *ecs.World) {
	c.world = w
	c.grids.Update(store.WorldOf(w))
}

// Touching appends to others the entities with a tag that e overlaps, never e
// itself, in an order that is the same on every run. It reports false if
// [Collisions.Effort] ran out before all were found.
func (c *Collisions) Touching(others []ecs.Entity, e ecs.Entity, tag components.Tag) (_ []ecs.Entity, complete bool) {
	group := c.grids.Prepare(tag, steps.ColliderKind{})
	if group == nil {
		return others, true
	}
	position, collider := components.Position.Get(c.world, e), components.Collider.Get(c.world, e)
	if position == nil || collider == nil || collider.Off {
		return others, true
	}
	shape := spatial.NewShape(position.Vec, collider.Offset, collider.Size, collider.Radius)
	c.toucher.Effort = max(cmp.Or(c.Effort, math.MaxInt32), 0)
	touches, complete := c.toucher.Overlapping(group, e, &shape)
	for _, touch := range touches {
		others = append(others, touch.Other)
	}
	return others, complete
}
