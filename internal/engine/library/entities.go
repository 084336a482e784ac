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
		"entity.despawn":  deferred(func(s *Stage, r *request) { s.despawn(r.entity(0)) }),
		"entity.is_alive": {run: func(c call) error { return c.giveBool(c.world.Store.Alive(c.args().entity(0))) }},
		"entity.position": {readsPositions: true, run: func(c call) error {
			at, _ := c.census.position(c.args().entity(0))
			return c.giveVec(at)
		}},
	}
}

// despawn also keeps a spent bullet from hitting something else in its last tick.
func (s *Stage) despawn(e ecs.Entity) {
	if collider := components.Collider.Get(s.world.ECS, e); collider != nil {
		collider.Off = true
	}
	s.world.Despawn(e)
}

func knowsPrefab(c call) error {
	c.Steps += spawnSteps
	if name := c.args().text(0); c.catalog.Content.Prefabs[name] == nil {
		return errUnknown("prefab", name)
	}
	return nil
}

func (s *Stage) spawnAt(template *systems.Template, at fix.Vec) (ecs.Entity, error) {
	e, err := s.world.Spawn(template)
	if err == nil {
		components.Position.Get(s.world.ECS, e).Vec = at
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
		c.census.note(e, at)
	}
	return c.giveEntity(e)
}

func launch(s *Stage, r *request) error {
	template := s.catalog.Templates[r.text(0)]
	if s.moving[template] == nil {
		moving := *template
		moving.Row = template.Row.With(store.ComponentOf(components.Velocity))
		s.moving[template] = &moving
	}
	e, err := s.spawnAt(s.moving[template], r.vec(1))
	if err == nil {
		components.Velocity.Get(s.world.ECS, e).Vec = r.vec(3)
	}
	return err
}
