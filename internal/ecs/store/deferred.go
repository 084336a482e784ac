package store

import (
	"cmp"
	"slices"
)

// deferred is the tidying that waits for the last Unlock.
type deferred struct {
	newTables []*Table
	staged    []*Table // staging tables that have rows
	blanks    []place
	changes   []change          // the keys of changed, oldest first
	changed   map[change]Column // a one-row column, or nil for a removal
}

type place struct {
	table *Table
	row   int
}

type change struct {
	entity    Entity
	component *Component
}

// Lock keeps every row in place until the matching Unlock. Locks nest. On a
// frozen world both do nothing, so concurrent readers may call them.
func (w *World) Lock() {
	if !w.Frozen {
		w.locks++
	}
}

// Locked reports whether rows are being kept in place.
func (w *World) Locked() bool { return w.locks > 0 }

// Unlock undoes Lock.
func (w *World) Unlock() {
	if w.Frozen {
		return
	}
	if w.locks--; w.locks == 0 {
		w.reset()
		w.enlistTables()
		w.dropBlanks()
		w.unstage()
		w.applyChanges()
	}
}

func (w *World) stage(t *Table) *Table {
	if t.staging == nil {
		t.staging = newTable(t.Components)
		t.staging.home = t
	}
	if t.staging.Len() == 0 {
		w.staged = append(w.staged, t.staging)
	}
	return t.staging
}

func (w *World) change(what change, value Column) {
	w.mustBeThawed()
	if w.locks == 0 {
		w.apply(what, value)
		return
	}
	if w.changed == nil {
		w.changed = map[change]Column{}
	}
	if _, isKnown := w.changed[what]; !isKnown {
		w.changes = append(w.changes, what)
	}
	w.changed[what], w.unshown = value, append(w.unshown, what)
}

func (w *World) enlistTables() {
	for _, t := range w.newTables {
		place, _ := w.search(t.Components)
		w.Tables = slices.Insert(w.Tables, place, t)
	}
	w.newTables = w.newTables[:0]
}

// dropBlanks goes from the highest row down, so the row that fills a gap is never itself blank.
func (w *World) dropBlanks() {
	slices.SortFunc(w.blanks, func(a, b place) int { return cmp.Compare(b.row, a.row) })
	for _, blank := range w.blanks {
		w.drop(blank.table, blank.row)
	}
	w.blanks = w.blanks[:0]
}

func (w *World) unstage() {
	const maxKeptRows = 4096 // so that one burst does not hold its memory twice for good
	for _, staging := range w.staged {
		for row, e := range staging.Entities {
			s := &w.slots[e.Index]
			s.table, s.row = staging.home, int32(staging.home.Len())
			staging.home.appendRow(e, staging, row)
		}
		if staging.Len() > maxKeptRows {
			staging.home.staging = nil
		} else {
			staging.truncate()
		}
	}
	w.staged = w.staged[:0]
}

func (w *World) applyChanges() {
	for _, what := range w.changes {
		w.apply(what, w.changed[what])
	}
	w.changes = w.changes[:0]
	clear(w.changed)
}

func (w *World) apply(what change, value Column) {
	from, _ := w.Locate(what.entity)
	if from == nil {
		return
	}
	components := slices.DeleteFunc(slices.Clone(from.Components), func(c *Component) bool { return c == what.component })
	if value != nil {
		components = append(components, what.component)
	}
	to := w.TableOf(components...)
	row := w.Move(what.entity, to)
	if value != nil {
		to.Column(what.component).CopyRow(row, value, 0)
	}
}
