package catalog

import (
	"cmp"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
)

// Survivors holds the prefabs of which a persistent entity is alive. A scene
// entry counts as the prefab that it changes.
type Survivors map[*content.Prefab]bool

// Survivors returns those of a world.
func (c *Catalog) Survivors(w *store.World) Survivors {
	all := Survivors{}
	for _, table := range w.Tables {
		if t := c.TemplateOf(table); t != nil && table.Len() > 0 && table.Has(store.ComponentOf(components.Persistent)) {
			if prefab := c.Prefab(t); content.Persistent.Of(prefab) {
				all[cmp.Or(prefab.Base, prefab)] = true
			}
		}
	}
	return all
}

// Include reports whether placing a prefab would double a persistent entity.
func (s Survivors) Include(p *content.Prefab) bool {
	return s[cmp.Or(p.Base, p)] && content.Persistent.Of(p)
}
