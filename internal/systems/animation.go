package systems

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
)

// Animate takes the animations of a table's sprites one tick on.
func Animate(t *store.Table) {
	sprites := store.Values[components.SpriteData](t, components.Sprite)
	for row := range sprites {
		if sprites[row].Animation != "" {
			sprites[row].Elapsed++
		}
	}
}
