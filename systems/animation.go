package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	steps "github.com/tapir/tapir/internal/systems"
)

// Animate takes every sprite's animation one tick on. If any components are
// given, it does so only for the entities that have them all.
func Animate(w *ecs.World, only ...ecs.Component) {
	eachTable(w, only, func(t *store.Table) { steps.Animate(steps.AllRows(t)) })
}
