package library

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

func tagFunctions() functions {
	return functions{
		"entity.has_tag":    returns2(hasTag).naming(nil, aTag),
		"add_tag":           does1(addTag).deferred().needing(components.Tags).introducing(aTag),
		"remove_tag":        does1(removeTag).deferred().naming(aTag),
		"entity.add_tag":    does2(addTagTo).deferred().introducing(aTag),
		"entity.remove_tag": does2(removeTagFrom).deferred().naming(nil, aTag),
		"count":             returns1(countTagged).naming(aTag),
		"nearest":           returns1(nearest).needing(components.Position).readingPositions().naming(aTag),
		"nearest_within":    returns3(nearestWithin).readingPositions().naming(aTag),
		"despawn_all":       does1(despawnAll).deferredIf(does2(chargeForTagged)).naming(aTag),
	}
}

// tag charges for hashing the name, which may be long.
func (c call) tag(name string) components.Tag {
	const bytesInStep = 16
	c.Steps += int64(len(name) / bytesInStep)
	return components.TagOf(name)
}

func hasTag(c call, e ecs.Entity, tag string) (bool, error) {
	tags := components.Tags.Get(c.world.ECS, e)
	return tags != nil && tags.Has(c.tag(tag)), nil
}

func addTag(c call, tag string) error { return c.addTag(c.Entity(), tag) }

func (rt *Runtime) addTag(e ecs.Entity, tag string) error {
	if tags := components.Tags.Get(rt.world.ECS, e); tags != nil && !tags.Add(components.TagOf(tag)) {
		return fmt.Errorf("add_tag: there is no room for `%.100s`: an entity can have %d tags", tag, components.MaxTags)
	}
	return nil
}

func addTagTo(c call, e ecs.Entity, tag string) error {
	if c.world.Store.Alive(e) && components.Tags.Get(c.world.ECS, e) == nil {
		components.Tags.Set(c.world.ECS, e, components.TagsData{})
	}
	return c.addTag(e, tag)
}

func removeTag(c call, tag string) error { return removeTagFrom(c, c.Entity(), tag) }

func removeTagFrom(c call, e ecs.Entity, tag string) error {
	if tags := components.Tags.Get(c.world.ECS, e); tags != nil {
		tags.Remove(components.TagOf(tag))
	}
	return nil
}

func countTagged(c call, tag string) (int32, error) {
	return int32(len(c.worldIndex.members(c.tag(tag)))), nil
}

func nearest(c call, tag string) (ecs.Entity, error) {
	position, err := own(c, components.Position)
	if err != nil {
		return nobody, err
	}
	return nearestWithin(c, tag, position.Vec, spatial.Anywhere)
}

func nearestWithin(c call, tag string, from fix.Vec, reach fix.Fix) (ecs.Entity, error) {
	e, effort := c.worldIndex.nearest(c.tag(tag), from, reach, c.Entity())
	c.Steps += int64(effort / effortInStep)
	return e, nil
}

// chargeForTagged is for a request that reaches every entity with a tag. It
// also has them counted now, before any request changes a tag.
func chargeForTagged(c call, tag string, _ bind.Rest) error {
	c.Steps += int64(len(c.worldIndex.members(c.tag(tag))) * len(c.Args.Words))
	return nil
}

func despawnAll(c call, tag string) error {
	if group := c.worldIndex.group(components.TagOf(tag)); group != nil && !group.despawned {
		group.despawned = true
		for _, e := range group.members {
			c.despawn(e)
		}
	}
	return nil
}
