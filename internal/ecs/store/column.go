package store

import "unsafe"

// Column holds one component's values for the rows of a table.
type Column interface {
	// Base returns the address of the first row's value. It holds until the table's Version changes.
	Base() unsafe.Pointer
	// CopyRow overwrites a row with one from a column of the same component.
	CopyRow(row int, from Column, fromRow int)

	appendRow(from Column, fromRow int)
	resize(rows int)
	swapRemove(row int)
	copyAll(from Column)
	trim()
}

// column keeps every item beyond its length zero, so that growing needs no
// clearing and removed values hold no memory.
type column[T any] struct {
	items  []T
	perRow int
}

// Items returns the items of a column whose component has Type T, or nil for a nil column.
func Items[T any](c Column) []T {
	if c == nil {
		return nil
	}
	return c.(*column[T]).items
}

func (c *column[T]) Base() unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(c.items)) }

func (c *column[T]) row(row int) []T { return c.items[row*c.perRow : (row+1)*c.perRow] }

func (c *column[T]) CopyRow(row int, from Column, fromRow int) {
	copy(c.row(row), from.(*column[T]).row(fromRow))
}

func (c *column[T]) appendRow(from Column, fromRow int) {
	c.items = append(withRoom(c.items, c.perRow), from.(*column[T]).row(fromRow)...)
}

func (c *column[T]) resize(rows int) {
	size := rows * c.perRow
	if size < len(c.items) {
		clear(c.items[size:])
	} else {
		c.items = withRoom(c.items, size-len(c.items))
	}
	c.items = c.items[:size]
}

func (c *column[T]) swapRemove(row int) {
	last := len(c.items) - c.perRow
	copy(c.row(row), c.items[last:])
	clear(c.items[last:])
	c.items = c.items[:last]
}

func (c *column[T]) copyAll(from Column) {
	items := from.(*column[T]).items
	if len(items) < len(c.items) {
		clear(c.items[len(items):])
	}
	c.items = append(c.items[:0], items...)
}

func (c *column[T]) trim() { c.items = trimmed(c.items) }

// trimmed returns items with only a little room to spare.
func trimmed[T any](items []T) []T {
	if cap(items)-len(items) <= len(items)/16 {
		return items
	}
	return append(make([]T, 0, len(items)+len(items)/256), items...)
}

// withRoom is slices.Grow, but grows by half where that would by a quarter:
// copying large tables is otherwise most of what spawning costs.
func withRoom[T any](items []T, more int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(make([]T, 0, len(items)+max(more, len(items)/2, 4)), items...)
}
