package library

import (
	"fmt"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/vm/fix"
)

func sceneExterns() externSet {
	return externSet{
		"change_scene": checked(func(c call) error {
			if name := c.args().text(0); c.Content().Scenes[name] == nil {
				return errUnknown("scene", name)
			}
			return nil
		}, infallible(func(s *Stage, r *request) { s.nextScene = r.text(0) })),
		"current_scene": {run: func(c call) error { return c.giveInt(c.Results.Intern(c.Scene)) }},
		"set_paused":    deferred(func(s *Stage, r *request) { s.world.Paused = r.bool(0) }),
		"is_paused":     {run: func(c call) error { return c.giveBool(c.world.Paused) }},
	}
}

// errNoSuch is the error for a name that a Go program or a command line got wrong.
func errNoSuch(kind, name string, known []string) error {
	if nearest := spell.Nearest(name, known); nearest != "" {
		return fmt.Errorf("%w; did you mean `%s`?", errUnknown(kind, name), nearest)
	}
	return errUnknown(kind, name)
}

// ChangeScene enters a scene: at the end of the tick if one is running, and otherwise at once.
func (s *Stage) ChangeScene(name string) error {
	scene := s.Content().Scenes[name]
	switch {
	case scene == nil:
		return errNoSuch("scene", name, keysOf(s.Content().Scenes))
	case s.world.Store.Frozen:
		return store.ErrFrozen
	case s.world.Store.Locked():
		s.nextScene = name
		return nil
	default:
		return s.enter(scene)
	}
}

func (s *Stage) enter(scene *content.Scene) error {
	survivors := s.clearScene()
	s.Scene, s.corner, s.shake, s.world.Paused = scene.Name, fix.Vec{}, shake{}, false
	draws := uint64(0)
	for _, placement := range scene.Placements {
		template := s.world.Catalog.Templates[placement.Prefab.Name]
		if survivors[template] {
			continue // or a scene that starts afresh would double its persistent entities
		}
		for range placement.Count {
			e, err := s.world.Spawn(template)
			if err != nil {
				return fmt.Errorf("can't enter the scene `%s`: %w", scene.Name, err)
			}
			if draws += 2; placement.Placed {
				components.Position.Get(s.world.ECS, e).Vec = placement.At.Add(fix.Vec{
					X: between(s.random(sceneStream, draws), 0, placement.Area.X),
					Y: between(s.random(sceneStream, draws+1), 0, placement.Area.Y),
				})
			}
		}
	}
	return nil
}

// clearScene returns the persistent templates that have entities. It leaves
// alone the entities that Go code made from no prefab.
func (s *Stage) clearScene() map[*systems.Template]bool {
	world, survivors := s.world.Store, map[*systems.Template]bool{}
	for _, table := range world.Tables {
		template := s.world.Catalog.TemplateOf(table)
		if template == nil || table.Len() == 0 {
			continue
		}
		if table.Has(store.ComponentOf(components.Persistent)) {
			survivors[template] = template.Prefab.Persistent
			continue
		}
		for table.Len() > 0 {
			world.Destroy(table.Entities[table.Len()-1])
		}
	}
	// Within a layer, entities are drawn by index, which should follow the scene's file.
	world.ReuseLowestFirst()
	return survivors
}
