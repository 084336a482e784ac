package catalog

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
)

// Survivors tells which entries of a scene would double a living persistent entity.
// One that an entry of this scene made stands for that entry alone, so two heroes of
// one prefab each come back. One from elsewhere stands for every entry of its prefab.
type Survivors struct{ entries, prefabs map[*content.Prefab]bool }

// Survivors returns those of a world, for a scene.
func (c *Catalog) Survivors(w *store.World, scene *content.Scene) Survivors {
	all := Survivors{map[*content.Prefab]bool{}, map[*content.Prefab]bool{}}
	for _, table := range w.Tables {
		t := c.TemplateOf(table)
		if t == nil || table.Len() == 0 || !table.Has(store.ComponentOf(components.Persistent)) {
			continue
		}
		switch prefab := c.Prefab(t); {
		case !content.Persistent.Of(prefab):
		case slices.ContainsFunc(scene.Placements, func(p content.Placement) bool { return p.Prefab == prefab }):
			all.entries[prefab] = true
		default:
			all.prefabs[cmp.Or(prefab.Base, prefab)] = true
		}
	}
	return all
}

// Include reports whether placing a prefab would double a persistent entity.
func (s Survivors) Include(p *content.Prefab) bool {
	return (s.entries[p] || s.prefabs[cmp.Or(p.Base, p)]) && content.Persistent.Of(p)
}
