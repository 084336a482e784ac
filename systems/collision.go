package systems

import (
	"cmp"
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// Collisions finds what an entity's collider overlaps, by tag, from a spatial
// grid for each tag that is asked about. The zero value is ready for Update.
type Collisions struct {
	// Effort, if not zero, is the most cells and colliders that one call of
	// Touching looks at, which bounds the cost of a great pile of colliders.
	Effort int

	world *ecs.World
	byTag spatial.Groups[components.Tag, colliders]
	found []int32
}

type colliders struct {
	entities []ecs.Entity
	shapes   spatial.Shapes
	built    bool
}

func shapeOf(position *components.PositionData, collider *components.ColliderData) spatial.Shape {
	return spatial.NewShape(position.Vec, collider.Offset, collider.Size, collider.Radius)
}

// Update notes where the tagged colliders of a world are. Call it after they have moved.
func (c *Collisions) Update(w *ecs.World) {
	c.world = w
	c.byTag.Reset()
	for _, table := range store.WorldOf(w).Tables {
		positions := store.Values[components.PositionData](table, components.Position)
		tags := store.Values[components.TagsData](table, components.Tags)
		if len(positions) == 0 || len(tags) == 0 {
			continue
		}
		shapes := store.Values[components.ColliderData](table, components.Collider)
		for row := range shapes {
			if e := table.Entities[row]; e.Generation != 0 && !shapes[row].Off {
				c.add(e, shapeOf(&positions[row], &shapes[row]), &tags[row])
			}
		}
	}
}

func (c *Collisions) add(e ecs.Entity, shape spatial.Shape, tags *components.TagsData) {
	for _, tag := range tags.All() {
		group, stale := c.byTag.Fill(tag)
		if stale {
			group.entities, group.built = group.entities[:0], false
			group.shapes.Clear()
		}
		group.entities = append(group.entities, e)
		group.shapes.Add(shape)
	}
}

// Touching appends to others the entities with a tag that e overlaps, never e
// itself, in an order that is the same on every run. It reports false if
// [Collisions.Effort] ran out before all were found.
func (c *Collisions) Touching(others []ecs.Entity, e ecs.Entity, tag components.Tag) (_ []ecs.Entity, complete bool) {
	group := c.byTag.Get(tag)
	if group == nil {
		return others, true
	}
	position, collider := components.Position.Get(c.world, e), components.Collider.Get(c.world, e)
	if position == nil || collider == nil || collider.Off {
		return others, true
	}
	if !group.built {
		group.shapes.Build()
		group.built = true
	}
	c.found, complete = group.shapes.Overlapping(c.found[:0], shapeOf(position, collider), cmp.Or(c.Effort, math.MaxInt32))
	for _, id := range c.found {
		if other := group.entities[id]; other != e {
			others = append(others, other)
		}
	}
	return others, complete
}
