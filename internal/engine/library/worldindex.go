package library

import (
	"slices"
	"sync/atomic"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// reading is a set of the parts of the world that scripts can both change and
// look at in others. Those that some script looks at are copied before each tick.
type reading uint8

const (
	readsPositions reading = 1 << iota
	// readsColliders is whether each is on.
	readsColliders
	readsSolids
	readsDrawOrder
)

// worldIndex is the world as a tick found it. What scripts can change is copied
// first. The rest changes only after them, so whoever first asks sorts it.
type worldIndex struct {
	world *store.World
	// arena is nil if the index must outlast the script phase.
	arena *spatial.Arena
	// These go by the index of an entity.
	places   []place
	collides []bool
	drawKeys []DrawKey

	counted once
	byTag   spatial.Groups[components.Tag, tagged]
	groups  []*tagged
	// wasAsked is whether the last tick asked about tags, and likely has those whose positions it searched.
	asked    atomic.Bool
	wasAsked bool
	likely   []components.Tag

	pass systems.Pass
	// tagRuns has a list for each run of the pass.
	tagRuns                 [][]tagRun
	notePlaces, findTagRuns func(int, systems.Rows)

	solids           spatial.Solids
	walls            spatial.Walls
	indexed, charted once
}

type tagRun struct {
	tag components.Tag
	systems.RowRange
}

type place struct {
	at         fix.Vec
	generation int32
}

// tagged is the entities with one tag.
type tagged struct {
	tag     components.Tag
	members []ecs.Entity
	// rows counts them, with any that a serial extern has destroyed.
	rows int
	// The ids of these are indexes of entities.
	points          spatial.Points
	targets         spatial.Targets
	located, shaped once
	// searched is whether anyone has used the points.
	searched  atomic.Bool
	despawned bool
}

func (c *worldIndex) begin(rt *Runtime, parts reading) {
	if c.notePlaces == nil {
		c.notePlaces, c.findTagRuns = c.notePlacesIn, c.findTagRunsIn
	}
	c.world, c.places, c.solids.Terrain = rt.world.Store, c.places[:0], rt.terrain()
	c.forgetTags()
	c.pass.Plan(c.world.Tables, rt.world.Cores())
	if parts == 0 {
		return
	}
	// The spare room is for entities that scripts create.
	indexes := c.world.Indexes()
	c.places = spatial.Take(c.arena, c.places, indexes+indexes/64+256)[:indexes]
	clear(c.places)
	c.pass.Run(c.notePlaces)
	if parts != readsPositions {
		c.noteColliders(rt, parts)
	}
}

// end leaves it empty, and its arena free for others.
func (c *worldIndex) end() {
	c.places, c.pass.Runs = nil, c.pass.Runs[:0]
	c.counted.reset()
	c.arena.Reset()
}

func (c *worldIndex) notePlacesIn(_ int, rows systems.Rows) {
	entities, places := rows.Table.Entities[rows.Start:rows.End], c.places
	for row, position := range systems.ValuesIn[components.PositionData](rows, components.Position) {
		if e := entities[row]; e.Generation != 0 {
			places[e.Index] = place{position.Vec, e.Generation}
		}
	}
}

func (c *worldIndex) note(e ecs.Entity, at fix.Vec) {
	if more := int(e.Index) + 1 - len(c.places); more > 0 {
		c.places = append(c.places, make([]place, more)...)
	}
	c.places[e.Index] = place{at, e.Generation}
}

func (c *worldIndex) noteColliders(rt *Runtime, parts reading) {
	c.collides = append(c.collides[:0], make([]bool, len(c.places))...)
	if parts&readsDrawOrder != 0 {
		c.drawKeys = slices.Grow(c.drawKeys[:0], len(c.places))[:len(c.places)]
	}
	c.indexed.reset()
	c.charted.reset()
	c.solids.Still.Clear()
	for _, t := range c.world.Tables {
		table, found := systems.CollidersOf(t)
		isSolid := table.Solid && !table.OneWay && parts&readsSolids != 0
		if !found || !isSolid && parts&readsColliders == 0 {
			continue
		}
		drawn := DrawablesOf(t)
		for row, e := range t.Entities {
			if !table.IsOn(row) {
				continue
			}
			if c.collides[e.Index] = true; parts&readsDrawOrder != 0 {
				c.drawKeys[e.Index] = rt.DrawKey(&drawn, row)
			}
			if isSolid {
				solid := table.Obstacle(row)
				c.solids.Still.Add(solid, solid.Box)
			}
		}
	}
}

func (c *worldIndex) position(e ecs.Entity) (at fix.Vec, known bool) {
	if e.Index < 0 || int(e.Index) >= len(c.places) || e.Generation == 0 || c.places[e.Index].generation != e.Generation {
		return fix.Vec{}, false
	}
	return c.places[e.Index].at, true
}

// prefetch is for [systems.World.Prefetch]: a collision's handler mostly asks where the other is.
func (c *worldIndex) prefetch(indexes []int32) (sum int32) {
	for _, index := range indexes {
		if uint(index) < uint(len(c.places)) {
			sum += c.places[index].generation
		}
	}
	return sum
}

// entity returns the one with an index, or nobody for [spatial.None].
func (c *worldIndex) entity(index int32) ecs.Entity {
	if index == spatial.None {
		return nobody
	}
	return ecs.Entity{Index: index, Generation: c.places[index].generation}
}

// idOf is the opposite of entity.
func (c *worldIndex) idOf(e ecs.Entity) int32 {
	if _, known := c.position(e); known {
		return e.Index
	}
	return spatial.None
}

// targets returns the colliders of the entities with a tag, or nil if there are none.
func (c *worldIndex) targets(tag components.Tag) *spatial.Targets {
	group := c.group(tag)
	if group == nil {
		return nil
	}
	group.shaped.do(func() {
		group.targets.Clear()
		for _, e := range group.members {
			at, known := c.position(e)
			if column, row := c.world.Find(e, store.ComponentOf(components.Collider)); known && column != nil && c.collides[e.Index] {
				// Its script may be turning it off just now, so that field is not read.
				collider := &store.Items[components.ColliderData](column)[row]
				group.targets.Add(spatial.NewShape(at, collider.Offset, collider.Size, collider.Radius), e.Index)
			}
		}
		group.targets.Build()
	})
	return &group.targets
}

func (c *worldIndex) allSolids() *spatial.Solids {
	c.indexed.do(c.solids.Still.Build)
	return &c.solids
}

func (c *worldIndex) pathWalls() *spatial.Walls {
	solids := c.allSolids()
	c.charted.do(func() { c.walls.Update(solids) })
	return &c.walls
}

// nearest also returns how many cells and points it looked at.
func (c *worldIndex) nearest(tag components.Tag, from fix.Vec, reach fix.Fix, except ecs.Entity) (ecs.Entity, int) {
	points := c.points(tag)
	if points == nil {
		return nobody, 0
	}
	index, effort := points.Nearest(from, reach, c.idOf(except))
	return c.entity(index), effort
}
