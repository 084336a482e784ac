package library

import (
	"sync"
	"sync/atomic"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// worldIndex is the world as a tick found it. Scripts change positions, so those are
// copied first. Tags change only after the scripts, so whoever first asks sorts them.
type worldIndex struct {
	world *store.World
	// places goes by the index of an entity.
	places []place

	lock    sync.Mutex
	counted atomic.Bool
	byTag   spatial.Groups[components.Tag, tagged]
}

type place struct {
	at         fix.Vec
	generation int32
}

// tagged is the entities with one tag.
type tagged struct {
	members   []ecs.Entity
	points    spatial.Points
	located   atomic.Bool
	despawned bool
}

func (c *worldIndex) begin(world *store.World, withPositions bool) {
	c.world, c.places = world, c.places[:0]
	c.counted.Store(false)
	if !withPositions {
		return
	}
	for _, table := range world.Tables {
		for row, position := range store.Values[components.PositionData](table, components.Position) {
			c.note(table.Entities[row], position.Vec)
		}
	}
}

func (c *worldIndex) note(e ecs.Entity, at fix.Vec) {
	for int(e.Index) >= len(c.places) {
		c.places = append(c.places, place{})
	}
	c.places[e.Index] = place{at, e.Generation}
}

func (c *worldIndex) position(e ecs.Entity) (at fix.Vec, known bool) {
	if e.Index < 0 || int(e.Index) >= len(c.places) || e.Generation == 0 || c.places[e.Index].generation != e.Generation {
		return fix.Vec{}, false
	}
	return c.places[e.Index].at, true
}

// once runs do unless it has run since done was cleared. Other goroutines wait for it.
func (c *worldIndex) once(done *atomic.Bool, do func()) {
	if done.Load() {
		return
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	if !done.Load() {
		do()
		done.Store(true)
	}
}

// group returns the entities with a tag, or nil if there are none.
func (c *worldIndex) group(tag components.Tag) *tagged {
	c.once(&c.counted, c.count)
	return c.byTag.Get(tag)
}

func (c *worldIndex) members(tag components.Tag) []ecs.Entity {
	if group := c.group(tag); group != nil {
		return group.members
	}
	return nil
}

func (c *worldIndex) count() {
	c.byTag.Reset()
	for _, table := range c.world.Tables {
		tags := store.Values[components.TagsData](table, components.Tags)
		for row := range tags {
			if e := table.Entities[row]; e.Generation != 0 {
				c.add(e, &tags[row])
			}
		}
	}
}

func (c *worldIndex) add(e ecs.Entity, tags *components.TagsData) {
	for _, tag := range tags.All() {
		group, stale := c.byTag.Fill(tag)
		if stale {
			group.members, group.despawned = group.members[:0], false
			group.located.Store(false)
		}
		group.members = append(group.members, e)
	}
}

// nearest also returns how many cells and points it looked at.
func (c *worldIndex) nearest(tag components.Tag, from fix.Vec, reach fix.Fix, except ecs.Entity) (ecs.Entity, int) {
	group := c.group(tag)
	if group == nil {
		return nobody, 0
	}
	c.once(&group.located, func() {
		group.points.Clear()
		for _, e := range group.members {
			if at, known := c.position(e); known {
				group.points.Add(at, e.Index)
			}
		}
		group.points.Build()
	})
	index, effort := group.points.Nearest(from, reach, except.Index)
	if index == spatial.None {
		return nobody, effort
	}
	return ecs.Entity{Index: index, Generation: c.places[index].generation}, effort
}
