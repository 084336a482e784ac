package systems

import (
	"math"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Reload moves the world, between ticks, to a new catalog of the same host.
// Each entity follows the template of its name: its instance is saved and loaded
// into the new script, and it gets the first values that have changed.
// After an error, nothing has changed.
func (w *World) Reload(catalog *Catalog) (*Successor, error) {
	n := &Successor{world: w, catalog: catalog, frame: w.Frame, sent: w.mailbox.sent}
	w.Store.Handles(&n.handles)
	for _, t := range w.Store.Tables {
		if err := n.carryOver(t); err != nil {
			return nil, err
		}
	}
	n.Commit()
	w.Log = Log{}
	return n, nil
}

func (n *Successor) carryOver(t *store.Table) error {
	if t.Len() == 0 {
		return nil
	}
	before := n.world.Catalog.TemplateOf(t)
	after := n.catalog.Templates[before.name()]
	if before != nil && after == nil {
		n.despawn(t.Entities)
		return nil
	}
	added := t.Components
	if before != nil {
		added = slices.DeleteFunc(slices.Clone(added), before.Row.Has)
	}
	at, err := n.add(after, t.Entities, added, before.lackedBy(t))
	if err != nil {
		return err
	}
	for row := range t.Len() {
		at.table.CopyShared(at.start+row, t, row)
	}
	if after == nil {
		return nil
	}
	if err := n.carryInstances(t, at); err != nil {
		return err
	}
	if after.Script != nil && !sameSource(before.Script, after.Script) {
		n.changeOf(after.Script).Edited = true
	}
	for _, s := range after.settings {
		if !slices.ContainsFunc(before.settings, s.equal) {
			for row := at.start; row < at.end; row++ {
				s.property.set(inRow(at.table, row), s.value)
			}
		}
	}
	content.ApplyEdits(at.table, at.start, at.end, before.Prefab, after.Prefab)
	return nil
}

func (n *Successor) carryInstances(from *store.Table, to rows) error {
	var (
		saver machine.Saver
		saved wire.Writer
	)
	if err := n.world.appendInstances(&saved, &saver, from); err != nil {
		return err
	}
	loader, err := machine.NewLoader(saver.Dictionary())
	if err != nil {
		return err
	}
	return n.revive(to, loader, saved.Data)
}

func (n *Successor) despawn(entities []store.Entity) {
	n.Despawned += len(entities)
	for _, e := range entities {
		if e.Generation < math.MaxInt32 {
			n.handles.Free = append(n.handles.Free, e.Index)
		}
	}
}

func (s setting) equal(other setting) bool {
	return s.path == other.path && s.value.ID(s.property.Type) == other.value.ID(other.property.Type)
}

func sameSource(before, after *Script) bool {
	return before != nil && slices.EqualFunc(before.Program.Files, after.Program.Files, func(a, b *source.File) bool { return a.Text == b.Text })
}
