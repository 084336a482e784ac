package systems

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
)

// Move adds each entity's velocity to its position. If any components are
// given, it moves only the entities that have them all.
func Move(w *ecs.World, only ...ecs.Component) {
	for _, table := range store.WorldOf(w).Tables {
		positions := store.Values[components.PositionData](table, components.Position)
		velocities := store.Values[components.VelocityData](table, components.Velocity)
		if len(positions) == 0 || !hasAll(table, only) {
			continue
		}
		for row, velocity := range velocities {
			positions[row].Vec = positions[row].Add(velocity.Vec)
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
