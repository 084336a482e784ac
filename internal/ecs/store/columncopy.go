package store

import "unsafe"

// ColumnCopy is one component's values in a table, as they once were. The zero value is empty.
type ColumnCopy struct {
	// Of is the component.
	Of     *Component
	column Column
}

// Take copies a column that a table has, into the memory of the last copy if it can.
func (c *ColumnCopy) Take(t *Table, of *Component) {
	if c.Of != of {
		c.Of, c.column = of, of.newColumn(of.Items)
	}
	c.column.copyAll(t.Column(of))
}

// Address returns where a row's value is.
func (c *ColumnCopy) Address(row int) unsafe.Pointer { return address(c.column, c.Of, row) }
