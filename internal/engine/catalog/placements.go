package catalog

import (
	"slices"

	"github.com/tapir/tapir/internal/engine/content"
)

// PlacedScene is a scene with the number of its first placement. Placements are
// numbered through all scenes, from 1, and an entity remembers that of its own in store.Birth.
type PlacedScene struct {
	*content.Scene
	First int32
}

func numberPlacements(game *content.Game) (scenes []PlacedScene) {
	next := int32(1)
	for _, name := range sortedKeys(game.Scenes) {
		if scene := game.Scenes[name]; scene.Name == name { // and not another spelling of it
			scenes = append(scenes, PlacedScene{scene, next})
			next += int32(len(scene.Placements))
		}
	}
	return scenes
}

// Scene returns the scene of a name, and whether there is one.
func (c *Catalog) Scene(name string) (PlacedScene, bool) {
	scene := c.Content.Scenes[name]
	if i := slices.IndexFunc(c.Scenes, func(s PlacedScene) bool { return s.Scene == scene }); i >= 0 {
		return c.Scenes[i], true
	}
	return PlacedScene{}, false
}

// SceneOf returns the place in c.Scenes of the one that has a placement.
func (c *Catalog) SceneOf(placement int32) int {
	after, _ := slices.BinarySearchFunc(c.Scenes, placement, func(s PlacedScene, n int32) int {
		if s.First <= n {
			return -1
		}
		return 1
	})
	return after - 1
}

// Placement returns the one that has a number.
func (c *Catalog) Placement(number int32) *content.Placement {
	scene := c.Scenes[c.SceneOf(number)]
	return &scene.Placements[number-scene.First]
}
