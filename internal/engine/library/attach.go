package library

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/vm/fix"
)

// maxAncestors bounds the walk from an entity to what carries it, also round a ring that Go code has made.
const maxAncestors = 64

var (
	errAttachedRing  = errors.New("attach_to: an entity can't be attached to itself, or to one that it carries")
	errManyAncestors = fmt.Errorf("this entity was detached: a chain of attached entities can have %d links", maxAncestors)
)

func attachFunctions() functions {
	return functions{
		"entity.attach_to": does3(attach).deferredIf(does3(checkAttach)),
		"entity.detach":    does1(detach).deferred(),
		"entity.parent":    returns1(func(c call, e ecs.Entity) (ecs.Entity, error) { return c.parentOf(e), nil }),
	}
}

func (rt *Runtime) parentOf(e ecs.Entity) ecs.Entity {
	if link := components.Attached.Get(rt.world.ECS, e); link != nil {
		return link.Parent
	}
	return nobody
}

// checkAttach leaves longer rings to attach, since a detach of this tick may yet open them.
func checkAttach(_ call, e, parent ecs.Entity, _ fix.Vec) error {
	if e == parent && e != nobody {
		return errAttachedRing
	}
	return nil
}

func attach(c call, e, parent ecs.Entity, offset fix.Vec) error {
	if !c.world.Store.Alive(e) {
		return nil
	}
	for above, links := parent, 0; above != nobody && links < maxAncestors; above, links = c.parentOf(above), links+1 {
		if above == e {
			return errAttachedRing
		}
	}
	components.Attached.Set(c.world.ECS, e, components.AttachedData{Parent: parent, Offset: offset})
	return nil
}

func detach(c call, e ecs.Entity) error {
	c.world.ECS.Remove(e, components.Attached)
	return nil
}

// rootOf returns the first of e and its ancestors that is attached to nothing, as one that
// is gone is, and e's offset from that. It finds none if there are too many.
func rootOf(world *ecs.World, e ecs.Entity) (root ecs.Entity, offset fix.Vec, found bool) {
	for range maxAncestors + 1 {
		link := components.Attached.Get(world, e)
		if link == nil {
			return e, offset, true
		}
		e, offset = link.Parent, offset.Add(link.Offset)
	}
	return nobody, offset, false
}

// placeAttached puts each attached entity in its place, and lists those that have none.
func (rt *Runtime) placeAttached() (orphans, tooDeep []ecs.Entity) {
	world, attached := rt.world.ECS, store.ComponentOf(components.Attached)
	orphans = rt.orphans[:0]
	for _, table := range rt.world.Store.Tables {
		if table.Len() == 0 || !table.Has(attached) {
			continue
		}
		positions := store.Values[components.PositionData](table, components.Position)
		for row, e := range table.Entities {
			if e.Generation == 0 {
				continue
			}
			switch root, offset, found := rootOf(world, e); {
			case !found:
				tooDeep = append(tooDeep, e)
			case !world.Alive(root):
				orphans = append(orphans, e)
			case positions != nil:
				if at := components.Position.Get(world, root); at != nil {
					positions[row].Vec = at.Add(offset)
				}
			}
		}
	}
	rt.orphans = orphans
	return orphans, tooDeep
}

// settleAttached follows a tick's spawns and despawns, which bring new children and take parents away.
func (rt *Runtime) settleAttached() {
	orphans, tooDeep := rt.placeAttached()
	for _, e := range orphans {
		rt.world.Despawn(e)
	}
	for _, e := range tooDeep {
		rt.world.ECS.Remove(e, components.Attached)
		rt.report(e, errManyAncestors)
	}
}
