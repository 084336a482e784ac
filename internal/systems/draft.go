package systems

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Draft is the next state of a world, from a save or a reload. It is built on
// the side, so the world stays untouched unless Commit is called.
type Draft struct {
	// Handles must agree with the entities that are added.
	Handles store.Handles
	Frame   int64
	// EventsSent counts the events since the last script phase began.
	EventsSent int
	// Histories go by Script.Path.
	Histories map[string]StepHistory

	world     *World
	templates *Templates
	tables    store.Draft
	// held is the memory of the scripts so far.
	held int64
}

// NewDraft returns an empty draft of a world that has some templates.
func (w *World) NewDraft(templates *Templates) *Draft {
	return &Draft{world: w, templates: templates, Histories: map[string]StepHistory{}}
}

// Commit replaces the world's state.
func (d *Draft) Commit() {
	w := d.world
	w.Store.Adopt(&d.Handles, &d.tables)
	w.Templates, w.Frame, w.events.sent = d.templates, d.Frame, d.EventsSent
	for _, s := range w.Templates.Scripts {
		s.History = d.Histories[s.Path]
	}
	w.mail = w.mail[:0]
	clear(w.groups)
	w.recount()
}

// Rows are some neighbours in a table.
type Rows struct {
	Table      *store.Table
	Start, End int
}

// Add drafts entities with the components of their template, which may be nil,
// and the changes that the host had made to those.
func (d *Draft) Add(template *Template, entities []store.Entity, added, removed []*store.Component) (Rows, error) {
	first := store.NewTemplate()
	if template != nil {
		first = template.Row
	}
	all := slices.DeleteFunc(slices.Concat(first.Components, added), func(c *store.Component) bool { return slices.Contains(removed, c) })
	if template != nil && template.Script != nil {
		all = append(all, template.Script.Components...)
		if err := d.hold(template.Script.fixedBytes * int64(len(entities))); err != nil {
			return Rows{}, err
		}
	}
	t, start := d.tables.Add(all, entities, first)
	return Rows{t, start, t.Len()}, nil
}

func (d *Draft) hold(bytes int64) error {
	if d.held += bytes; d.held > d.world.limits.Bytes {
		return d.world.errMemory()
	}
	return nil
}

// LoadInstances gives drafted rows the instances that [World.SaveInstances]
// wrote, or new ones if saved is empty. It tells what became of each.
func (d *Draft) LoadInstances(at Rows, s *Script, loader *machine.Loader, saved []byte, tell func(machine.Report)) error {
	r, binding := wire.NewReader(saved), s.bindingTo(at.Table)
	instances, schedules := instancesOf(at.Table), schedulesOf(at.Table)
	for row := at.Start; row < at.End; row++ {
		var report machine.Report
		var err error
		if len(saved) == 0 {
			instances[row].Start(&s.first)
		} else {
			report, err = loader.LoadPacked(&instances[row], r, machine.Row{Binding: binding, Index: row}, d.world.limits.Instance)
		}
		chargedBytes := s.chargedBytes(instances[row].Bytes())
		if err == nil {
			err = d.hold(chargedBytes - s.fixedBytes)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.Path, err)
		}
		schedules[row] = schedule{due: d.world.clock, reached: d.world.clock}
		schedules[row].hold(chargedBytes)
		tell(report)
	}
	return r.End()
}

// SaveInstances writes the instances of a table, with their properties; nothing if it has no script.
func (w *World) SaveInstances(out *wire.Writer, saver *machine.Saver, t *store.Table) error {
	s := w.scriptOf(t)
	if s == nil {
		return nil
	}
	binding, instances, schedules := s.bindingTo(t), instancesOf(t), schedulesOf(t)
	var view machine.Instance
	for row := range instances {
		w.deliverMail(scripted{s, &instances[row], &schedules[row], t, row})
		schedules[row].catchUp(&instances[row], w.clock)
		if err := saver.Append(out, instances[row].Open(s.Program, &view), machine.Row{Binding: binding, Index: row}); err != nil {
			return err
		}
	}
	return nil
}
