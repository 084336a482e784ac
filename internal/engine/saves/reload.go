package saves

import (
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Reload moves a world, between ticks, from one catalog to another of the same
// host. Each entity follows its prefab or scene entry: its instance is saved and loaded into
// the new script, and it gets the first values that have changed. After an error, nothing has changed.
func Reload(w *systems.World, from, to *catalog.Catalog, scene string) (*Result, error) {
	r := reloader{newNext(w, to)}
	r.from, r.madeFrom = from, map[store.Entity]*systems.Template{}
	r.draft.Frame, r.draft.EventsSent = w.Frame, w.EventsSent()
	w.Store.Handles(&r.draft.Handles)
	r.old = describeScenes(w.Store, from, scene, &r.draft.Handles)
	r.matchEntries()
	for _, t := range w.Store.Tables {
		if err := r.carryOver(t); err != nil {
			return nil, err
		}
	}
	w.Log = systems.Log{}
	r.Commit(scene)
	return &r.Result, nil
}

type reloader struct{ *Next }

func (r *reloader) carryOver(t *store.Table) error {
	if t.Len() == 0 {
		return nil
	}
	before := r.from.TemplateOf(t)
	after := r.templateFor(nameOf(before), t.Components)
	if before != nil && after == nil {
		r.drop(t.Entities)
		return nil
	}
	kept, removed := t.Components, removedFrom(before, t)
	doubtful := r.variants[nameOf(before)].doubtful
	if doubtful {
		removed = append(removed, gainedBy(after, kept)...)
	}
	if before != nil {
		// The engine's components follow the files. The Go program's hold its data, and stay.
		kept = slices.DeleteFunc(slices.Clone(kept), func(c *store.Component) bool {
			return before.Row.Has(c) && (c.Managed || content.IsComponent(c) && !doubtful)
		})
	}
	at, err := r.draft.Add(after, t.Entities, kept, removed)
	if err != nil {
		return err
	}
	for row := range t.Len() {
		at.Table.CopyShared(at.Start+row, t, row)
	}
	if after == nil {
		return nil
	}
	if err := r.carryInstances(t, at, after); err != nil {
		return err
	}
	if after.Script != nil && !sameSource(before.Script, after.Script) {
		r.changeOf(after.Script).Edited = true
	}
	if !doubtful {
		r.editRows(at, before, after)
	}
	return nil
}

// editRows leaves out each entity whose entry has parted from the others, as one of several like objects in a map may.
func (r *reloader) editRows(at systems.Rows, before, after *systems.Template) {
	for row := at.Start; row < at.End; row++ {
		e := at.Table.Entities[row]
		if number := r.draft.Handles.Births[e.Index].Placement; number != 0 && r.ownTemplate(&r.old.entries[number-1], after) != after {
			if row > at.Start {
				applyEdits(systems.Rows{Table: at.Table, Start: at.Start, End: row}, r.from, before, r.catalog, after)
			}
			r.madeFrom[e], at.Start = before, row+1
		}
	}
	applyEdits(at, r.from, before, r.catalog, after)
}

// applyEdits gives some rows the first values that differ between two templates, each of its own catalog.
func applyEdits(at systems.Rows, old *catalog.Catalog, before *systems.Template, now *catalog.Catalog, after *systems.Template) {
	for _, s := range now.Settings(after) {
		if !slices.ContainsFunc(old.Settings(before), s.Equal) {
			for row := at.Start; row < at.End; row++ {
				_ = s.Property.SetInRow(at.Table, row, s.Value) // it fitted the template
			}
		}
	}
	content.ApplyEdits(at.Table, at.Start, at.End, old.Prefab(before), now.Prefab(after))
}

func (r *reloader) carryInstances(from *store.Table, to systems.Rows, template *systems.Template) error {
	var (
		saver machine.Saver
		saved wire.Writer
	)
	if err := r.world.SaveInstances(&saved, &saver, from); err != nil {
		return err
	}
	loader, err := machine.NewLoader(saver.Dictionary())
	if err != nil {
		return err
	}
	return r.loadInstances(to, template, loader, saved.Data)
}

func sameSource(before, after *systems.Script) bool {
	return before != nil && slices.EqualFunc(before.Program.Files, after.Program.Files, func(a, b *source.File) bool { return a.Text == b.Text })
}
