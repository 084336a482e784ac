package systems

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
)

// Animate takes every sprite's animation one tick on. If any components are
// given, it does so only for the entities that have them all.
func Animate(w *ecs.World, only ...ecs.Component) {
	for _, table := range store.WorldOf(w).Tables {
		sprites := store.Values[components.SpriteData](table, components.Sprite)
		if len(sprites) == 0 || !hasAll(table, only) {
			continue
		}
		for row := range sprites {
			if sprites[row].Animation != "" {
				sprites[row].Elapsed++
			}
		}
	}
}
