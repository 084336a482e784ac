package library

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm/fix"
)

// spawnSteps is what making an entity counts for. One task can make some ten thousand in a tick.
const spawnSteps = 64

func entityFunctions() functions {
	return functions{
		"me":              returns0(func(c call) (ecs.Entity, error) { return c.Entity(), nil }).quickly(quickMe),
		"create":          returns2(create).onOneCore().naming(aPrefab),
		"launch":          does3(launch).deferredIf(does3(checkLaunch)).naming(aPrefab),
		"entity.despawn":  does1(despawn).deferredIf(does1(stopColliding)),
		"entity.is_alive": returns1(func(c call, e ecs.Entity) (bool, error) { return c.world.Store.Alive(e), nil }).quickly(quickIsAlive),
		"entity.position": returns1(positionOf).readingPositions().quickly(quickPosition),
	}
}

func positionOf(c call, e ecs.Entity) (fix.Vec, error) {
	at, _ := c.worldIndex.position(e)
	return at, nil
}

func quickMe(_ *Runtime, _ *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
	table := callers.Table()
	return func(row int, window []int32) {
		window[0], window[1] = table.Entities[row].Index, table.Entities[row].Generation
	}
}

func quickIsAlive(rt *Runtime, _ *bytecode.Extern, _ systems.Callers) machine.QuickFunc {
	return func(_ int, window []int32) {
		window[2] = arith.Word(rt.world.Store.Alive(ecs.Entity{Index: window[0], Generation: window[1]}))
	}
}

func quickPosition(rt *Runtime, _ *bytecode.Extern, _ systems.Callers) machine.QuickFunc {
	return func(_ int, window []int32) {
		at, _ := rt.worldIndex.position(ecs.Entity{Index: window[0], Generation: window[1]})
		window[2], window[3] = int32(at.X), int32(at.Y)
	}
}

func despawn(c call, e ecs.Entity) error {
	c.despawn(e)
	return nil
}

// despawn also keeps a spent bullet from hitting something else in its last tick.
func (rt *Runtime) despawn(e ecs.Entity) {
	if collider := components.Collider.Get(rt.world.ECS, e); collider != nil {
		collider.Off = true
	}
	rt.world.Despawn(e)
}

// chargeForSpawn also checks that there is such a prefab.
func (c call) chargeForSpawn(prefab string) error {
	c.Steps += spawnSteps
	if c.Content().Prefabs[prefab] == nil {
		return errUnknown("prefab", prefab)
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

func create(c call, prefab string, at fix.Vec) (ecs.Entity, error) {
	if err := c.chargeForSpawn(prefab); err != nil {
		return nobody, err
	}
	e, err := c.spawnAt(c.catalog.Templates[prefab], at)
	if err == nil && c.reads&readsPositions != 0 {
		c.worldIndex.note(e, at)
	}
	return e, err
}

func checkLaunch(c call, prefab string, _, _ fix.Vec) error { return c.chargeForSpawn(prefab) }

func launch(c call, prefab string, at, velocity fix.Vec) error {
	template := c.catalog.Templates[prefab]
	if c.moving[template] == nil {
		moving := *template
		moving.Row = template.Row.With(store.ComponentOf(components.Velocity))
		c.moving[template] = &moving
	}
	e, err := c.spawnAt(c.moving[template], at)
	if err == nil {
		components.Velocity.Get(c.world.ECS, e).Vec = velocity
	}
	return err
}
