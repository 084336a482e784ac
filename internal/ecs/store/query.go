package store

import "slices"

// queries lets the queries of a world that is locked for longer, as it is in a
// tick, see what changed before them, although no row has moved yet.
type queries struct {
	depth int
	// shown is what changed held when the outermost query began, and unshown lists its keys that have been set since.
	shown   map[change]Column
	unshown []change
	// outdated are the tables that have an entity in shown.
	outdated []*Table
	// created are the entities that [World.Create] has staged. Queries see the first shownCreated.
	created      []Entity
	shownCreated int
}

// BeginQuery is Lock for a query, which sees all changes up to the start of the outermost one.
func (w *World) BeginQuery() {
	if w.Frozen {
		return
	}
	w.locks++
	if w.depth++; w.depth == 1 && (len(w.unshown) > 0 || len(w.created) > w.shownCreated) {
		w.show()
	}
}

// EndQuery undoes BeginQuery.
func (w *World) EndQuery() {
	if !w.Frozen {
		w.depth--
		w.Unlock()
	}
}

func (w *World) show() {
	if w.shown == nil {
		w.shown = map[change]Column{}
	}
	for _, what := range w.unshown {
		w.shown[what] = w.changed[what]
		if t, _ := w.Locate(what.entity); t != nil && !slices.Contains(t.changed, what.component) {
			t.changed, w.outdated = append(t.changed, what.component), append(w.outdated, t)
		}
	}
	for _, e := range w.created[w.shownCreated:] {
		// Later rows go to another staging table, so that a query's pointers into this one stay good.
		if t, _ := w.Locate(e); t != nil && t.home.staging == t {
			t.home.staging = nil
		}
	}
	w.unshown, w.shownCreated = w.unshown[:0], len(w.created)
}

func (q *queries) reset() {
	for _, t := range q.outdated {
		t.changed = t.changed[:0]
	}
	clear(q.shown)
	q.unshown, q.outdated, q.created, q.shownCreated = q.unshown[:0], q.outdated[:0], q.created[:0], 0
}

// Outdated reports whether some of the table's entities have gained or lost one
// of the components, so that a query must ask [World.Shown] about each.
func (t *Table) Outdated(components ...*Component) bool {
	return len(t.changed) > 0 && slices.ContainsFunc(components, func(c *Component) bool { return slices.Contains(t.changed, c) })
}

// Created returns the entities that the running query must visit although they are in no table of w.Tables yet.
func (w *World) Created() []Entity { return w.created[:w.shownCreated] }

// Shown is [World.Find] as the running query sees the world.
func (w *World) Shown(e Entity, c *Component) (Column, int) {
	t, row := w.Locate(e)
	if t == nil {
		return nil, 0
	}
	if column, isChanged := w.shown[change{e, c}]; isChanged {
		return column, 0
	}
	return t.Column(c), row
}
