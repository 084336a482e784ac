package library

import (
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

// quickBinder makes a [machine.QuickFunc] for the entities of one table, or returns nil if those need the usual call.
type quickBinder func(*Runtime, *bytecode.Extern, systems.Callers) machine.QuickFunc

// quickly gives a short cut to a function that crowds call in every tick. It must do just what the function does.
func (f function) quickly(binder quickBinder) function {
	f.quick = binder
	return f
}

// ownColumn finds a component of a table's entities without a search.
type ownColumn[T any] struct {
	table *store.Table
	place int
}

func columnOf[T any](callers systems.Callers, component *ecs.ComponentType[T]) (_ ownColumn[T], found bool) {
	place := slices.Index(callers.Table().Components, store.ComponentOf(component))
	return ownColumn[T]{callers.Table(), place}, place >= 0
}

func (c ownColumn[T]) at(row int) *T { return &store.Items[T](c.table.Columns[c.place])[row] }
