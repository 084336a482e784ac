package library

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

func tagExterns() externSet {
	add := extern{run: func(c call) error { return c.later(addTag) }, needs: []ecs.Component{components.Tags}}
	nearest := onOwn(components.Position, func(c call, own *components.PositionData) error {
		return c.giveNearest(own.Vec, spatial.Anywhere)
	})
	nearest.readsPositions = true
	return externSet{
		"entity.has_tag": {run: func(c call) error {
			tags := components.Tags.Get(c.world.ECS, c.args().entity(0))
			return c.giveBool(tags != nil && tags.Has(c.tag(2)))
		}},
		"add_tag": add,
		"remove_tag": deferred(func(rt *Runtime, r *request) {
			if tags := components.Tags.Get(rt.world.ECS, r.from); tags != nil {
				tags.Remove(components.TagOf(r.text(0)))
			}
		}),
		"count":          {run: func(c call) error { return c.giveInt(int32(len(c.worldIndex.members(c.tag(0))))) }},
		"nearest":        nearest,
		"nearest_within": {readsPositions: true, run: func(c call) error { return c.giveNearest(c.args().vec(1), c.args().fix(3)) }},
		"despawn_all":    checked(chargeForTagged, infallible(despawnAll)),
		"set_collider":   {run: setCollider},
	}
}

// tag charges for hashing the name, which may be long.
func (c call) tag(at int) components.Tag {
	const bytesInStep = 16
	name := c.args().text(at)
	c.Steps += int64(len(name) / bytesInStep)
	return components.TagOf(name)
}

func (c call) giveNearest(from fix.Vec, reach fix.Fix) error {
	const effortInStep = 4
	e, effort := c.worldIndex.nearest(c.tag(0), from, reach, c.Entity())
	c.Steps += int64(effort / effortInStep)
	return c.giveEntity(e)
}

// chargeForTagged is for a request that reaches every entity with a tag. It
// also has them counted now, before any request changes a tag.
func chargeForTagged(c call) error {
	c.Steps += int64(len(c.worldIndex.members(c.tag(0))) * len(c.Args.Words))
	return nil
}

func addTag(rt *Runtime, r *request) error {
	if tags := components.Tags.Get(rt.world.ECS, r.from); tags != nil && !tags.Add(components.TagOf(r.text(0))) {
		return fmt.Errorf("add_tag: there is no room for `%.100s`: an entity can have %d tags", r.text(0), components.MaxTags)
	}
	return nil
}

func despawnAll(rt *Runtime, r *request) {
	if group := rt.worldIndex.group(components.TagOf(r.text(0))); group != nil && !group.despawned {
		group.despawned = true
		for _, e := range group.members {
			rt.despawn(e)
		}
	}
}

func setCollider(c call) error {
	if own := components.Collider.Get(c.world.ECS, c.Entity()); own != nil {
		own.Off = !c.args().bool(0)
	}
	return nil
}
