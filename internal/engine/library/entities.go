package library

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/vm/fix"
)

// spawnSteps is what making an entity counts for. One task can make some ten thousand in a tick.
const spawnSteps = 64

func entityExterns() externSet {
	return externSet{
		"me":              {run: func(c call) error { return c.giveEntity(c.Entity()) }},
		"create":          {run: create, serial: true},
		"launch":          checked(knowsPrefab, launch),
		"entity.despawn":  deferred(func(rt *Runtime, r *request) { rt.despawn(r.entity(0)) }),
		"entity.is_alive": {run: func(c call) error { return c.giveBool(c.world.Store.Alive(c.args().entity(0))) }},
		"entity.position": {readsPositions: true, run: func(c call) error {
			at, _ := c.worldIndex.position(c.args().entity(0))
			return c.giveVec(at)
		}},
	}
}

// despawn also keeps a spent bullet from hitting something else in its last tick.
func (rt *Runtime) despawn(e ecs.Entity) {
	if collider := components.Collider.Get(rt.world.ECS, e); collider != nil {
		collider.Off = true
	}
	rt.world.Despawn(e)
}

func knowsPrefab(c call) error {
	c.Steps += spawnSteps
	if name := c.args().text(0); c.catalog.Content.Prefabs[name] == nil {
		return errUnknown("prefab", name)
	}
	return nil
}

func (rt *Runtime) spawnAt(template *systems.Template, at fix.Vec) (ecs.Entity, error) {
	e, err := rt.world.Spawn(template)
	if err == nil {
		components.Position.Get(rt.world.ECS, e).Vec = at
	}
	return e, err
}

func create(c call) error {
	if err := knowsPrefab(c); err != nil {
		return err
	}
	at := c.args().vec(1)
	e, err := c.spawnAt(c.catalog.Templates[c.args().text(0)], at)
	if err != nil {
		return err
	}
	if c.readsPositions {
		c.worldIndex.note(e, at)
	}
	return c.giveEntity(e)
}

func launch(rt *Runtime, r *request) error {
	template := rt.catalog.Templates[r.text(0)]
	if rt.moving[template] == nil {
		moving := *template
		moving.Row = template.Row.With(store.ComponentOf(components.Velocity))
		rt.moving[template] = &moving
	}
	e, err := rt.spawnAt(rt.moving[template], r.vec(1))
	if err == nil {
		components.Velocity.Get(rt.world.ECS, e).Vec = r.vec(3)
	}
	return err
}
