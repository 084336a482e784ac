package attach_test

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
)

// This small ECS stands in for donburi, whose habits it has on purpose:
//
//   - Get panics for a component that the entity lacks.
//   - Removing an entity moves the last row into its place, also during Iter.
//   - A removed entity's *Entry goes to the next new entity, and is valid again.
//   - Making an entity moves all components in memory.
type World struct {
	rows    []*Entry
	free    []*Entry
	columns []column
}

type Entry struct {
	world *World
	row   int
	has   uint64
	valid bool
}

type column interface {
	grow()
	swapRemove(row int)
	mask() uint64
}

type ComponentType[T any] struct {
	bit    uint64
	values []T
}

func NewComponentType[T any](w *World) *ComponentType[T] {
	c := &ComponentType[T]{bit: 1 << len(w.columns)}
	w.columns = append(w.columns, c)
	return c
}

func (c *ComponentType[T]) Get(e *Entry) *T {
	if e.has&c.bit == 0 {
		panic(fmt.Sprint("no such component: ", reflect.TypeFor[T]()))
	}
	return &c.values[e.row]
}

func (c *ComponentType[T]) grow() {
	if len(c.values) < 64 { // larger worlds are benchmarks
		c.values = slices.Clip(c.values)
	}
	c.values = append(c.values, *new(T))
}

func (c *ComponentType[T]) swapRemove(row int) {
	last := len(c.values) - 1
	c.values[row], c.values = c.values[last], c.values[:last]
}

func (c *ComponentType[T]) mask() uint64 { return c.bit }

func (w *World) Create(components ...column) *Entry {
	e := new(Entry)
	if last := len(w.free) - 1; last >= 0 {
		e, w.free = w.free[last], w.free[:last]
	}
	*e = Entry{world: w, row: len(w.rows), valid: true}
	w.rows = append(w.rows, e)
	for _, c := range w.columns {
		c.grow()
	}
	for _, c := range components {
		e.has |= c.mask()
	}
	return e
}

func (w *World) Iter() iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for row := 0; row < len(w.rows) && yield(w.rows[row]); row++ {
		}
	}
}

func (e *Entry) Valid() bool { return e.valid }

func (e *Entry) Remove() {
	w, last := e.world, len(e.world.rows)-1
	for _, c := range w.columns {
		c.swapRemove(e.row)
	}
	w.rows[last].row, w.rows[e.row] = e.row, w.rows[last]
	w.rows, w.free, e.valid = w.rows[:last], append(w.free, e), false
}

// TransformData is another library's struct: floats, unexported fields and no tags.
type TransformData struct {
	LocalPosition struct{ X, Y float64 }
	LocalRotation float64
	_             *Entry // its parent
}
