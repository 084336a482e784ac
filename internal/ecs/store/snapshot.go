package store

import (
	"slices"
	"unsafe"
)

// Snapshot is a copy of an unlocked world, without the values of opaque
// components. Taking another into the same Snapshot reuses its memory.
type Snapshot struct {
	handles Handles
	tables  []*Table // copies of the tables that had rows, in order
	spare   []*Table
	// cloned is the size of the slices and maps in the tables.
	cloned int
}

// Handles is what decides which handle each later entity gets.
type Handles struct {
	// Generations has the latest generation of each index.
	Generations []int32
	// Free lists the unused indexes; the last is taken first.
	Free []int32
	// Births has one for each index, and Made is no less than any of their orders.
	Births []Birth
	Made   uint32
}

// Handles overwrites into with the state of w's handles.
func (w *World) Handles(into *Handles) {
	into.Free = append(into.Free[:0], w.free...)
	into.Births, into.Made = append(into.Births[:0], w.births...), w.made
	into.Generations = slices.Grow(into.Generations[:0], len(w.slots))[:len(w.slots)]
	for i := range w.slots {
		into.Generations[i] = w.slots[i].generation
	}
}

// Capture overwrites s with the state of w.
func (w *World) Capture(s *Snapshot) {
	w.Handles(&s.handles)
	s.spare = append(s.spare, s.tables...)
	s.tables, s.cloned = s.tables[:0], 0
	for _, t := range w.Tables {
		if t.Len() == 0 {
			continue
		}
		kept := s.tableLike(t)
		kept.Entities = append(kept.Entities[:0], t.Entities...)
		for i, c := range t.Components {
			if !c.Opaque {
				kept.Columns[i].copyAll(t.Columns[i])
			}
		}
		s.cloned += kept.Unshare(0, kept.Len())
		s.tables = append(s.tables, kept)
	}
}

func (s *Snapshot) tableLike(t *Table) *Table {
	for i, spare := range s.spare {
		if slices.Equal(spare.Components, t.Components) {
			s.spare = slices.Delete(s.spare, i, i+1)
			return spare
		}
	}
	return newTable(t.Components)
}

// Restore makes the unlocked world w what s was taken from. An opaque column
// keeps the values that it has, cut or padded with zeros to its new length,
// for the caller to overwrite.
func (w *World) Restore(s *Snapshot) {
	w.replace(&s.handles, s.tables, func(t, kept *Table) {
		for i, c := range t.Components {
			if c.Opaque {
				t.Columns[i].resize(kept.Len())
			} else {
				t.Columns[i].copyAll(kept.Columns[i])
			}
		}
		t.Unshare(0, t.Len())
	})
}

// Bytes returns roughly the memory that s holds.
func (s *Snapshot) Bytes() int {
	total := s.cloned + 4*(len(s.handles.Generations)+len(s.handles.Free)) + len(s.handles.Births)*int(unsafe.Sizeof(Birth{}))
	for _, t := range s.tables {
		rowBytes := int(unsafe.Sizeof(Entity{}))
		for _, c := range t.Components {
			if !c.Opaque {
				rowBytes += int(c.Stride())
			}
		}
		total += rowBytes * t.Len()
	}
	return total
}

// Draft gathers tables outside any world, for [World.Adopt]. The zero Draft is empty.
type Draft struct{ world World }

// Add appends rows for entities to the draft's table of some components, and
// returns the table and the first new row. Values come from a template where
// it has them, and are otherwise zero.
func (d *Draft) Add(components []*Component, entities []Entity, template *Table) (*Table, int) {
	t := d.world.TableOf(components...)
	first := t.Len()
	t.Entities = append(t.Entities, entities...)
	for i, column := range t.Columns {
		column.resize(t.Len())
		if from := template.Column(t.Components[i]); from != nil {
			for row := first; row < t.Len(); row++ {
				column.CopyRow(row, from, 0)
			}
		}
	}
	t.Unshare(first, t.Len())
	return t, first
}

// Adopt replaces all that the unlocked world w holds by a draft, which is used
// up. The draft's entities must agree with handles.
func (w *World) Adopt(handles *Handles, d *Draft) {
	w.replace(handles, d.world.Tables, func(t, drafted *Table) { t.Columns = drafted.Columns })
}

// replace gives w the entities of sources, which are in the order of w.Tables.
func (w *World) replace(handles *Handles, sources []*Table, fill func(t, source *Table)) {
	w.free = append(w.free[:0], handles.Free...)
	w.births, w.made = append(w.births[:0], handles.Births...), handles.Made
	w.slots = slices.Grow(w.slots[:0], len(handles.Generations))[:len(handles.Generations)]
	for i, generation := range handles.Generations {
		w.slots[i] = slot{generation: generation}
	}
	for _, source := range sources {
		w.table(source.Components)
	}
	w.alive = 0
	for _, t := range w.Tables {
		if len(sources) == 0 || !slices.Equal(t.Components, sources[0].Components) {
			t.truncate()
			continue
		}
		t.Entities = append(t.Entities[:0], sources[0].Entities...)
		fill(t, sources[0])
		t.Version++
		for row, e := range t.Entities {
			w.slots[e.Index].table, w.slots[e.Index].row = t, int32(row)
		}
		w.alive += t.Len()
		sources = sources[1:]
	}
}
