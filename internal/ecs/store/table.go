package store

import (
	"cmp"
	"slices"
	"unsafe"
)

// Table holds the entities that have exactly the same components.
type Table struct {
	// Components is sorted by name, and Columns runs parallel to it.
	Components []*Component
	Columns    []Column
	// Entities names each row. While the world is locked, the row of a
	// destroyed entity stays in place and holds the zero Entity.
	Entities []Entity
	// Version changes whenever rows come, go or move.
	Version uint64

	// deep lists the columns whose values have slices or maps.
	deep []int
	// changed is for [Table.Outdated].
	changed []*Component
	// trimmedRows is how many there were at the last trim.
	trimmedRows int
	staging     *Table // takes new rows while the world is locked
	home        *Table // where the rows of a staging table or a template go
}

// NewTemplate returns a table outside any world, with one row of zero values,
// for [World.Instantiate] to copy.
func NewTemplate(components ...*Component) *Table {
	t := newTable(canonical(components))
	t.appendZero(Entity{})
	return t
}

func newTable(sorted []*Component) *Table {
	t := &Table{Components: sorted, Columns: make([]Column, len(sorted))}
	for i, c := range sorted {
		t.Columns[i] = c.newColumn(c.Items)
		if !c.Managed && len(c.cloner()) > 0 {
			t.deep = append(t.deep, i)
		}
	}
	return t
}

// Unshare gives some rows, which have been copied by assignment, slices and maps
// of their own. It returns roughly the bytes that those hold.
func (t *Table) Unshare(start, end int) (bytes int) {
	for _, i := range t.deep {
		c := t.Components[i]
		for row := start; row < end; row++ {
			bytes += c.cloner().Clone(address(t.Columns[i], c, row))
		}
	}
	return bytes
}

func canonical(components []*Component) []*Component {
	return slices.Compact(slices.SortedFunc(slices.Values(components), compareComponents))
}

func compareComponents(a, b *Component) int {
	if a == b {
		return 0
	}
	return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.serial, b.serial))
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Entities) }

// Column returns the column of a component, or nil if the table has none.
func (t *Table) Column(c *Component) Column {
	for i, held := range t.Components {
		if held == c {
			return t.Columns[i]
		}
	}
	return nil
}

// Has reports whether the table's entities have a component.
func (t *Table) Has(c *Component) bool { return slices.Contains(t.Components, c) }

// Address returns where a row's value of a component is, or nil if the table lacks the component.
func (t *Table) Address(c *Component, row int) unsafe.Pointer {
	return address(t.Column(c), c, row)
}

func address(column Column, c *Component, row int) unsafe.Pointer {
	if column == nil {
		return nil
	}
	return unsafe.Add(column.Base(), uintptr(row)*c.Stride())
}

// Values returns a table's values of a component of type T, by row, or nil if it has none.
func Values[T any](t *Table, c Holder) []T { return Items[T](t.Column(c.component())) }

// With returns a copy of a template that has more components, all zero.
func (t *Table) With(more ...*Component) *Table {
	wider := NewTemplate(slices.Concat(t.Components, more)...)
	wider.CopyShared(0, t, 0)
	return wider
}

// CopyShared overwrites a row's values of the components that another table has too.
func (t *Table) CopyShared(row int, from *Table, fromRow int) {
	for i, c := range from.Components {
		if column := t.Column(c); column != nil {
			column.CopyRow(row, from.Columns[i], fromRow)
		}
	}
}

func (t *Table) appendZero(e Entity) {
	t.Entities = append(t.Entities, e)
	for _, column := range t.Columns {
		column.resize(len(t.Entities))
	}
	t.Version++
}

// appendRow copies a row from a table with the same components.
func (t *Table) appendRow(e Entity, from *Table, row int) {
	t.Entities = append(withRoom(t.Entities, 1), e)
	for i, column := range t.Columns {
		column.appendRow(from.Columns[i], row)
	}
	t.Version++
}

func (t *Table) swapRemove(row int) {
	last := len(t.Entities) - 1
	t.Entities[row] = t.Entities[last]
	t.Entities = t.Entities[:last]
	for _, column := range t.Columns {
		column.swapRemove(row)
	}
	t.Version++
}

// trim moves no column into which the host may hold a pointer.
func (t *Table) trim() {
	t.Entities = trimmed(t.Entities)
	for i, column := range t.Columns {
		if t.Components[i].Managed {
			column.trim()
		}
	}
	t.Version++
}

func (t *Table) truncate() {
	t.Entities = t.Entities[:0]
	for _, column := range t.Columns {
		column.resize(0)
	}
	t.Version++
}
