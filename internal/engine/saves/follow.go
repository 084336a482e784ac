package saves

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// matchEntries works out what the old scenes' entries, and so their templates, have become.
func (n *Next) matchEntries() {
	n.old.match(n.catalog)
	for _, e := range n.old.entries {
		if e.isVariant() && n.variants[e.name].now == nil {
			v := variant{kind: e.kind, doubtful: e.doubtful}
			if e.placement != 0 {
				v.now = n.catalog.Templates[n.catalog.Placement(e.placement).Prefab.Name]
			}
			n.variants[e.name] = v
		}
	}
}

// variant is what has become of the template of a scene entry. now is nil if the entry is gone.
type variant struct {
	kind string
	now  *systems.Template
	// doubtful is set if now may be another entry's, so that the entities must gain nothing from it.
	doubtful bool
}

// gainedBy returns the components of the engine's that a template would add to those of some entities.
func gainedBy(t *systems.Template, had []*store.Component) []*store.Component {
	return slices.DeleteFunc(slices.Clone(t.Row.Components), func(c *store.Component) bool {
		return !content.IsComponent(c) || slices.Contains(had, c) || t.Script != nil && slices.Contains(t.Script.Components, c)
	})
}

// templateFor returns the template that takes the place of an old one, or nil.
// A persistent entity outlives its entry, as its prefab has it.
func (n *Next) templateFor(name string, components []*store.Component) *systems.Template {
	v, isVariant := n.variants[name]
	switch {
	case !isVariant:
		return n.catalog.Templates[name]
	case v.now == nil && slices.Contains(components, persistent):
		return n.catalog.Templates[v.kind]
	default:
		return v.now
	}
}

var persistent = store.ComponentOf(components.Persistent)

// followEntries ties each entity of the committed world to what its entry has
// become, and shows the edits of grids and maps in the current scene.
func (n *Next) followEntries(current string) {
	var placed []store.Entity
	for _, t := range n.world.Store.Tables {
		for _, e := range t.Entities {
			if n.world.Store.Birth(e).Placement != 0 {
				placed = append(placed, e)
			}
		}
	}
	for _, e := range placed {
		birth := n.world.Store.Birth(e)
		was := &n.old.entries[birth.Placement-1]
		switch birth.Placement = was.placement; {
		case was.placement != 0:
			n.follow(e, was, n.catalog.Placement(was.placement))
		case was.live && !was.sceneGone && !n.world.ECS.Has(e, components.Persistent):
			n.world.Despawn(e)
			n.Despawned++
		}
	}
	n.spawnAdded(current)
}

func (n *Next) follow(e ecs.Entity, was *entry, now *content.Placement) {
	w := n.world
	if position := components.Position.Get(w.ECS, e); was.live && now.Placed && position != nil && position.Vec == was.at {
		position.Vec = now.At
	}
	before := w.Template(e)
	after := n.ownTemplate(was, before)
	if before == after {
		return
	}
	w.ChangeTemplate(e, after)
	if n.madeFrom[e] == nil {
		return
	}
	for _, c := range before.Row.Components {
		if content.IsComponent(c) && !after.Row.Has(c) {
			w.Store.Remove(e, c)
		}
	}
	table, row := w.Store.Locate(e)
	applyEdits(systems.Rows{Table: table, Start: row, End: row + 1}, n.from, n.madeFrom[e], n.catalog, after)
}

// ownTemplate returns that of what an entry has become, where its entity was carried over with others as usual.
func (n *Next) ownTemplate(was *entry, usual *systems.Template) *systems.Template {
	if was.placement == 0 || usual == nil {
		return usual
	}
	if own := n.catalog.Templates[n.catalog.Placement(was.placement).Prefab.Name]; own.Script == usual.Script {
		return own
	}
	return usual
}

// spawnAdded makes the entities of the live placements that a scene has gained.
func (n *Next) spawnAdded(name string) {
	scene, exists := n.catalog.Scene(name)
	i := slices.IndexFunc(n.old.scenes, func(s sceneRange) bool { return s.name == name })
	if !exists || i < 0 {
		return
	}
	known := make([]bool, len(scene.Placements))
	for _, e := range n.old.entries[n.old.scenes[i].start:n.old.scenes[i].end] {
		if e.placement != 0 {
			known[e.placement-scene.First] = true
		}
	}
	survivors := n.catalog.Survivors(n.world.Store, scene.Scene)
	for i, p := range scene.Placements {
		if known[i] || !p.Live || survivors.Include(p.Prefab) {
			continue
		}
		e, err := n.world.Spawn(n.catalog.Templates[p.Prefab.Name])
		if err != nil {
			n.world.Report(e, source.Span{}, machine.FaultExtern, fmt.Errorf("can't add to the scene `%s`: %w", name, err))
			return
		}
		n.world.Store.Birth(e).Placement = scene.First + int32(i)
		components.Position.Get(n.world.ECS, e).Vec = p.At
		n.Spawned++
	}
}
