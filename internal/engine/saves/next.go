package saves

import (
	"math"

	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Next is the next state of a world, from a save or a reload. The world stays untouched unless Commit is called.
type Next struct {
	Result
	// Library and Sections are the saved state of the scripts' library.
	Library  []byte
	Sections map[string][]byte

	world   *systems.World
	catalog *catalog.Catalog
	draft   *systems.Draft

	// old describes the scenes as they were, and variants what the templates of their entries have become.
	old      sceneEntries
	variants map[string]variant
	// In a reload, from is the old catalog. madeFrom has the old templates of the entities
	// that go another way than the rest of their table, and get their edits one by one.
	from     *catalog.Catalog
	madeFrom map[store.Entity]*systems.Template
}

func newNext(w *systems.World, c *catalog.Catalog) *Next {
	return &Next{world: w, catalog: c, draft: w.NewDraft(&c.Set), variants: map[string]variant{}}
}

// Commit replaces the world's state. scene is the current one.
func (n *Next) Commit(scene string) {
	n.draft.Commit()
	if len(n.old.scenes) == 0 {
		n.adoptEntries(scene)
	} else {
		n.followEntries(scene)
	}
}

// loadInstances does nothing for a template that is nil or has no script.
func (n *Next) loadInstances(at systems.Rows, t *systems.Template, loader *machine.Loader, saved []byte) error {
	if t == nil || t.Script == nil {
		return nil
	}
	return n.draft.LoadInstances(at, t.Script, loader, saved, n.changeOf(t.Script).add)
}

// drop leaves some entities out of the draft.
func (n *Next) drop(entities []store.Entity) {
	n.Despawned += len(entities)
	for _, e := range entities {
		if e.Generation < math.MaxInt32 {
			n.draft.Handles.Free = append(n.draft.Handles.Free, e.Index)
		}
	}
}
