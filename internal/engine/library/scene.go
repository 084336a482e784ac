package library

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/vm/fix"
)

func sceneFunctions() functions {
	return functions{
		"change_scene":  does1(changeScene).deferredIf(does1(knowsScene)).naming(aScene),
		"current_scene": returns0(func(c call) (string, error) { return c.Scene, nil }),
		"set_paused":    does1(setPaused).deferred(),
		"is_paused":     returns0(func(c call) (bool, error) { return c.world.Paused, nil }),
	}
}

func knowsScene(c call, scene string) error {
	if c.Content().Scenes[scene] == nil {
		return errUnknown("scene", scene)
	}
	return nil
}

func changeScene(c call, scene string) error {
	c.nextScene = scene
	return nil
}

func setPaused(c call, paused bool) error {
	c.world.Paused = paused
	return nil
}

// errNoSuch is the error for a name that a Go program or a command line got wrong.
func errNoSuch(kind, name string, known []string) error {
	if nearest := spell.Nearest(name, known); nearest != "" {
		return fmt.Errorf("%w; did you mean `%s`?", errUnknown(kind, name), nearest)
	}
	return errUnknown(kind, name)
}

// ChangeScene enters a scene: at the end of the tick if one is running, and otherwise at once.
func (rt *Runtime) ChangeScene(name string) error {
	scene := rt.Content().Scenes[name]
	switch {
	case scene == nil:
		return errNoSuch("scene", name, keysOf(rt.Content().Scenes))
	case rt.world.Store.Frozen:
		return store.ErrFrozen
	case rt.world.Store.Locked():
		rt.nextScene = name
		return nil
	default:
		return rt.enter(scene)
	}
}

func (rt *Runtime) enter(scene *content.Scene) error {
	rt.clearScene()
	survivors := rt.catalog.Survivors(rt.world.Store, scene)
	numbered, _ := rt.catalog.Scene(scene.Name)
	rt.dropCollisions()
	rt.Scene, rt.corner, rt.shake, rt.world.Paused = scene.Name, fix.Vec{}, shake{}, false
	tellTopics(rt, sceneLeaver.leaveScene)
	draws := uint64(0)
	for i, placement := range scene.Placements {
		template := rt.catalog.Templates[placement.Prefab.Name]
		if survivors.Include(placement.Prefab) {
			continue // or a scene that starts afresh would double its persistent entities
		}
		rt.world.Expect(template, int(placement.Count))
		for range placement.Count {
			e, err := rt.world.Spawn(template)
			if err != nil {
				return fmt.Errorf("can't enter the scene `%s`: %w", scene.Name, err)
			}
			rt.world.Store.Birth(e).Placement = numbered.First + int32(i)
			if draws += 2; placement.Placed {
				components.Position.Get(rt.world.ECS, e).Vec = placement.At.Add(fix.Vec{
					X: between(rt.random(sceneStream, draws), 0, placement.Area.X),
					Y: between(rt.random(sceneStream, draws+1), 0, placement.Area.Y),
				})
			}
		}
	}
	rt.world.Store.TrimAll()
	return nil
}

// clearScene leaves alone persistent entities, and those that Go code made from no prefab.
func (rt *Runtime) clearScene() {
	world := rt.world.Store
	for _, table := range world.Tables {
		if rt.catalog.TemplateOf(table) == nil || table.Has(store.ComponentOf(components.Persistent)) {
			continue
		}
		for table.Len() > 0 {
			world.Destroy(table.Entities[table.Len()-1])
		}
	}
	// Handles, and with them random streams, follow the scene's file.
	world.ReuseLowestFirst()
}
