package systems

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Successor is the next state of a world, from a save or a reload. It is built
// on the side, so the world stays untouched unless Commit is called.
type Successor struct {
	// Library is the saved state of the scripts' library.
	Library  []byte
	Sections map[string][]byte
	// Changes has an entry for each script that has entities, in entity order.
	Changes []*Change
	// Despawned counts the entities whose template a reload no longer has.
	Despawned int

	world   *World
	catalog *Catalog
	draft   store.Draft
	handles store.Handles
	frame   int64
	sent    int
	records map[string]record // by Script.Path
	// held and entities are the totals so far.
	held     int64
	entities int
}

// Change sums up what became of the instances of one script.
type Change struct {
	Script *Script
	// Edited is set by a reload that found other text in the script's files.
	Edited   bool
	Entities int
	// Kept, Restarted and Cancelled count tasks by their function.
	Kept, Restarted, Cancelled    map[string]int
	FreshGlobals, FreshProperties map[string]int
}

// Commit replaces the world's state.
func (n *Successor) Commit() {
	w := n.world
	w.Store.Adopt(&n.handles, &n.draft)
	w.Catalog, w.Frame, w.mailbox.sent = n.catalog, n.frame, n.sent
	for _, s := range w.Catalog.Scripts {
		s.record = n.records[s.Path]
	}
	clear(w.groups)
	w.recount()
}

// rows are the entities that one old table has become.
type rows struct {
	table      *store.Table
	start, end int
	template   *Template // may be nil
}

// add drafts entities with the components of their template, if they have one,
// and the changes that the host had made to those.
func (n *Successor) add(template *Template, entities []store.Entity, added, removed []*store.Component) (rows, error) {
	first := store.NewTemplate()
	if template != nil {
		first = template.Row
	}
	all := slices.DeleteFunc(slices.Concat(first.Components, added), func(c *store.Component) bool { return slices.Contains(removed, c) })
	n.entities += len(entities)
	if template != nil && template.Script != nil {
		all = append(all, template.Script.components...)
		if err := n.hold(template.Script.fixedBytes * int64(len(entities))); err != nil {
			return rows{}, err
		}
	}
	t, start := n.draft.Add(all, entities, first)
	return rows{t, start, t.Len(), template}, nil
}

func (n *Successor) hold(bytes int64) error {
	if n.held += bytes; n.held > n.world.limits.Bytes {
		return n.world.errMemory()
	}
	return nil
}

// revive gives the rows their instances from saved, or new ones if saved is empty.
func (n *Successor) revive(at rows, loader *machine.Loader, saved []byte) error {
	if at.template == nil || at.template.Script == nil {
		return nil
	}
	s, r := at.template.Script, wire.NewReader(saved)
	binding, change := s.bindingTo(at.table), n.changeOf(s)
	instances, schedules := instancesOf(at.table), schedulesOf(at.table)
	for row := at.start; row < at.end; row++ {
		var report machine.Report
		var err error
		if len(saved) == 0 {
			instances[row] = machine.NewInstance(s.Program)
		} else {
			instances[row], report, err = loader.Load(r, machine.Row{Binding: binding, Index: row}, n.world.limits.Instance)
		}
		excess := s.excess(&instances[row])
		if err == nil {
			err = n.hold(excess - s.fixedBytes)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.Path, err)
		}
		schedules[row] = schedule{due: n.world.clock, reached: n.world.clock}
		schedules[row].hold(excess)
		change.add(report)
	}
	return r.End()
}

func (n *Successor) changeOf(s *Script) *Change {
	if i := slices.IndexFunc(n.Changes, func(c *Change) bool { return c.Script == s }); i >= 0 {
		return n.Changes[i]
	}
	change := &Change{
		Script: s, Kept: map[string]int{}, Restarted: map[string]int{}, Cancelled: map[string]int{},
		FreshGlobals: map[string]int{}, FreshProperties: map[string]int{},
	}
	n.Changes = append(n.Changes, change)
	return change
}

func (c *Change) add(report machine.Report) {
	tasks := func(counts map[string]int, list []machine.TaskName) {
		for _, task := range list {
			counts[task.Func]++
		}
	}
	names := func(counts map[string]int, list []string) {
		for _, name := range list {
			counts[name]++
		}
	}
	c.Entities++
	tasks(c.Kept, report.Kept)
	tasks(c.Restarted, report.Restarted)
	tasks(c.Cancelled, report.Cancelled)
	names(c.FreshGlobals, report.FreshGlobals)
	names(c.FreshProperties, report.FreshProperties)
}
