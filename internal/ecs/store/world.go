// Package store keeps entities in archetype tables. Package ecs is its public
// face; the engine uses it directly for raw columns and snapshots.
//
// Order. Tables are sorted by the names of their components, so the order of
// iteration depends on what a world holds and not on which tables it once
// held. Within a table, new rows go last and the last row fills a gap.
//
// Locking. While a world is locked no row of a table moves, so addresses stay
// good. Changes still take effect at once for whoever asks by entity: a new
// entity waits in a staging table, a destroyed one leaves a blank row, and an
// added or removed component is noted in a map. The last Unlock tidies up. A
// tick holds one lock throughout, and query.go shows its queries the changes so far.
package store

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"unsafe"
)

// Entity is a handle. It is an unnamed struct so that it is assignable to and from ecs.Entity.
type Entity = struct{ Index, Generation int32 }

// ErrFrozen is what a change to a frozen world panics with.
var ErrFrozen = errors.New("entities and components can't be added or removed while scripts run in parallel")

// World is a set of entities. The zero World is empty and ready for use.
type World struct {
	// Tables is in the order of iteration. It does not change while the world is locked.
	Tables []*Table
	// Frozen forbids structural changes, which makes reading safe from many goroutines.
	Frozen bool
	// OnDestroy, if set, is called just before a destroyed entity's row is dropped.
	OnDestroy func(t *Table, row int)
	// Needs, if set, reports whether the entities of a table can't do without a component.
	Needs func(t *Table, c *Component) bool

	slots []slot
	free  []int32 // unused slots; the last is taken first
	alive int
	// births runs parallel to slots, and made counts the entities made so far.
	births []Birth
	made   uint32
	// trimmedSlots is how many there were when Trim last looked.
	trimmedSlots int

	locks int
	deferred
	queries
}

// slot says where an entity is. A free slot has no table, and the generation of its last entity.
type slot struct {
	table      *Table
	row        int32
	generation int32
}

// Birth tells when and why an entity was made. It is kept beside the components, and is in no hash.
type Birth struct {
	// Order is higher for an entity that was made later.
	Order uint32
	// Placement is the number of the scene's placement that made it, from 1, or else 0.
	Placement int32
}

// Birth returns that of a live entity. The pointer is good until the next is made.
func (w *World) Birth(e Entity) *Birth { return &w.births[e.Index] }

// Made returns a number that is higher for a live entity that was made later. Only their order
// lasts: a load or the making of an entity may number them afresh.
func (w *World) Made(e Entity) uint64 { return uint64(w.births[e.Index].Order) }

// renumberBirths counts the orders from 1 again.
func (w *World) renumberBirths() {
	births := make([]*Birth, len(w.births))
	for i := range births {
		births[i] = &w.births[i]
	}
	slices.SortFunc(births, func(a, b *Birth) int { return cmp.Compare(a.Order, b.Order) })
	for i, birth := range births {
		birth.Order = uint32(i + 1)
	}
	w.made = uint32(len(births))
}

// Trim gives back the spare room of whatever has doubled since it last did so. A crowd
// mostly comes at once, and the copying is then no more than its growing took.
func (w *World) Trim() {
	if w.locks > 0 {
		return
	}
	if hasDoubled(&w.trimmedSlots, len(w.slots)) {
		w.slots, w.births = trimmed(w.slots), trimmed(w.births)
	} else if used := len(w.slots); used >= leastTrimmed && cap(w.slots)-used > used/4 {
		// A few more after a crowd, such as its first bullets, have made room for half as many again.
		room := used + used/16
		w.slots, w.births = append(make([]slot, 0, room), w.slots...), append(make([]Birth, 0, room), w.births...)
	}
	for _, t := range w.Tables {
		if hasDoubled(&t.trimmedRows, t.Len()) {
			t.trim()
		}
	}
}

// TrimAll also moves the columns of large tables into which the host may hold
// pointers, so it is for when entities have just come or gone.
func (w *World) TrimAll() {
	for _, t := range w.Tables {
		if w.locks == 0 && t.Len() >= leastTrimmed {
			for _, column := range t.Columns {
				column.trim()
			}
			t.Version++
		}
	}
}

const leastTrimmed = 1024

func hasDoubled(last *int, length int) bool {
	if length < max(2**last, leastTrimmed) {
		return false
	}
	*last = length
	return true
}

// ReuseLowestFirst makes the next entities take the unused indexes in rising order.
func (w *World) ReuseLowestFirst() {
	slices.Sort(w.free)
	slices.Reverse(w.free)
}

// Len returns the number of live entities.
func (w *World) Len() int { return w.alive }

// Locate returns the table and row of an entity, or nil if it is not alive.
func (w *World) Locate(e Entity) (*Table, int) {
	if uint(e.Index) >= uint(len(w.slots)) {
		return nil, 0
	}
	s := &w.slots[e.Index]
	if s.generation != e.Generation {
		return nil, 0
	}
	return s.table, int(s.row)
}

// Alive reports whether e has been created and not destroyed.
func (w *World) Alive(e Entity) bool {
	t, _ := w.Locate(e)
	return t != nil
}

// TableOf returns the table for a set of components, making it if need be.
func (w *World) TableOf(components ...*Component) *Table { return w.table(canonical(components)) }

func (w *World) table(sorted []*Component) *Table {
	place, found := w.search(sorted)
	if found {
		return w.Tables[place]
	}
	for _, t := range w.newTables {
		if slices.Equal(t.Components, sorted) {
			return t
		}
	}
	t := newTable(sorted)
	if w.locks > 0 {
		w.newTables = append(w.newTables, t)
	} else {
		w.Tables = slices.Insert(w.Tables, place, t)
	}
	return t
}

func (w *World) search(sorted []*Component) (place int, found bool) {
	return slices.BinarySearchFunc(w.Tables, sorted, func(t *Table, sorted []*Component) int {
		return slices.CompareFunc(t.Components, sorted, compareComponents)
	})
}

// Create adds an entity whose components are all zero.
func (w *World) Create(components ...*Component) Entity {
	w.mustBeThawed()
	e, t := w.reserve(w.TableOf(components...))
	t.appendZero(e)
	if w.locks > 0 {
		w.created = append(w.created, e)
	}
	return e
}

// Instantiate adds a copy of a template's entity. It returns the table whose
// last row that now is. A template serves only one world.
func (w *World) Instantiate(template *Table) (Entity, *Table) {
	w.mustBeThawed()
	if template.home == nil {
		template.home = w.table(template.Components)
	}
	e, t := w.reserve(template.home)
	t.appendRow(e, template, 0)
	if t.deep != nil {
		t.Unshare(t.Len()-1, t.Len())
	}
	return e, t
}

// reserve gives a handle to the row that the caller must now append to the returned table.
func (w *World) reserve(t *Table) (Entity, *Table) {
	if w.locks > 0 {
		t = w.stage(t)
	}
	index := int32(len(w.slots))
	if last := len(w.free) - 1; last >= 0 {
		index, w.free = w.free[last], w.free[:last]
	} else {
		w.slots = append(withRoom(w.slots, 1), slot{})
		w.births = append(withRoom(w.births, 1), Birth{})
	}
	if w.made == math.MaxUint32 {
		w.renumberBirths()
	}
	w.made++
	w.births[index] = Birth{Order: w.made}
	s := &w.slots[index]
	*s = slot{table: t, row: int32(t.Len()), generation: s.generation + 1}
	w.alive++
	return Entity{index, s.generation}, t
}

// Destroy removes an entity. It does nothing if e is not alive.
func (w *World) Destroy(e Entity) {
	w.mustBeThawed()
	t, row := w.Locate(e)
	if t == nil {
		return
	}
	w.slots[e.Index].table = nil
	w.alive--
	if e.Generation < math.MaxInt32 { // otherwise the slot retires, so that no handle comes round again
		w.free = append(w.free, e.Index)
	}
	if w.locks > 0 {
		t.Entities[row] = Entity{}
		w.blanks = append(w.blanks, place{t, row})
		return
	}
	w.drop(t, row)
}

func (w *World) drop(t *Table, row int) {
	if w.OnDestroy != nil {
		w.OnDestroy(t, row)
	}
	w.removeRow(t, row)
}

func (w *World) removeRow(t *Table, row int) {
	t.swapRemove(row)
	if row < t.Len() {
		w.slots[t.Entities[row].Index].row = int32(row)
	}
}

// Move puts a live entity into another table, and returns its row there.
// Components that it did not have start at zero.
func (w *World) Move(e Entity, to *Table) int {
	from, row := w.Locate(e)
	if from == to {
		return row
	}
	newRow := to.Len()
	to.appendZero(e)
	to.CopyShared(newRow, from, row)
	w.removeRow(from, row)
	w.slots[e.Index].table, w.slots[e.Index].row = to, int32(newRow)
	return newRow
}

// Address returns where an entity's value of a component is, or nil.
func (w *World) Address(e Entity, c *Component) unsafe.Pointer {
	column, row := w.Find(e, c)
	return address(column, c, row)
}

// Find returns the column and row that hold a component of an entity, or nil.
func (w *World) Find(e Entity, c *Component) (Column, int) {
	t, row := w.Locate(e)
	if t == nil {
		return nil, 0
	}
	if len(w.changed) > 0 {
		if column, isChanged := w.changed[change{e, c}]; isChanged {
			return column, 0
		}
	}
	return t.Column(c), row
}

// Add gives an entity a zero component, unless it has one or is not alive.
func (w *World) Add(e Entity, c *Component) {
	if column, _ := w.Find(e, c); column == nil && w.Alive(e) {
		value := c.newColumn(c.Items)
		value.resize(1)
		w.change(change{e, c}, value)
	}
}

// Remove takes a component from an entity, if it has one and does not need it.
func (w *World) Remove(e Entity, c *Component) {
	t, _ := w.Locate(e)
	if column, _ := w.Find(e, c); column != nil && (w.Needs == nil || !w.Needs(t, c)) {
		w.change(change{e, c}, nil)
	}
}

func (w *World) mustBeThawed() {
	if w.Frozen {
		panic(ErrFrozen)
	}
}

// Addresses yields where each entity of the unlocked world has its value of a component.
func (w *World) Addresses(c *Component) iter.Seq[unsafe.Pointer] {
	return func(yield func(unsafe.Pointer) bool) {
		for _, t := range w.Tables {
			column := t.Column(c)
			for row := 0; column != nil && row < t.Len(); row++ {
				if !yield(address(column, c, row)) {
					return
				}
			}
		}
	}
}
