package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	steps "github.com/tapir/tapir/internal/systems"
)

// Move adds each entity's velocity to its position, whatever is in the way: solids
// stop bodies only in package engine. If any components are given, it moves only
// the entities that have them all.
func Move(w *ecs.World, only ...ecs.Component) { eachTable(w, only, steps.Move) }

func eachTable(w *ecs.World, only []ecs.Component, step func(*store.Table)) {
	for _, table := range store.WorldOf(w).Tables {
		if table.Len() > 0 && hasAll(table, only) {
			step(table)
		}
	}
}

func hasAll(table *store.Table, wanted []ecs.Component) bool {
	for _, c := range wanted {
		if !table.Has(store.ComponentOf(c)) {
			return false
		}
	}
	return true
}
