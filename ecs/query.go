package ecs

import (
	"slices"

	"github.com/tapir/tapir/internal/ecs/store"
)

// Query picks entities by the components that they have. It does not change
// once built, and serves any number of worlds.
type Query struct{ with, without []*store.Component }

// NewQuery returns a query for the entities that have all of the components.
func NewQuery(with ...Component) *Query { return &Query{with: unwrap(with)} }

// Without returns a query like q that passes over entities with any of the components.
func (q *Query) Without(components ...Component) *Query {
	return &Query{with: q.with, without: slices.Concat(q.without, unwrap(components))}
}

// Each calls visit for every entity that matches.
func (q *Query) Each(w *World, visit func(Entity)) {
	q.walk(w, func(e Entity) bool {
		visit(e)
		return true
	})
}

// First returns the first entity that matches, and whether there is one.
func (q *Query) First(w *World) (first Entity, found bool) {
	q.walk(w, func(e Entity) bool {
		first, found = e, true
		return false
	})
	return first, found
}

// Count returns the number of entities that match.
func (q *Query) Count(w *World) int {
	count := 0
	q.Each(w, func(Entity) { count++ })
	return count
}

func (q *Query) walk(w *World, goOn func(Entity) bool) {
	world := store.WorldOf(w)
	world.BeginQuery()
	defer world.EndQuery()
	for _, table := range world.Tables {
		outdated := table.Outdated(q.with...) || table.Outdated(q.without...)
		if !outdated && !q.matches(table) {
			continue
		}
		for _, e := range table.Entities {
			if e.Generation != 0 && (!outdated || q.matchesEntity(world, e)) && !goOn(e) {
				return
			}
		}
	}
	for _, e := range world.Created() {
		if world.Alive(e) && q.matchesEntity(world, e) && !goOn(e) {
			return
		}
	}
}

// matchesEntity is for one that has changed earlier in the same tick, whose row has not moved yet.
func (q *Query) matchesEntity(world *store.World, e Entity) bool {
	has := func(c *store.Component) bool {
		column, _ := world.Shown(e, c)
		return column != nil
	}
	return !slices.ContainsFunc(q.with, func(c *store.Component) bool { return !has(c) }) && !slices.ContainsFunc(q.without, has)
}

func (q *Query) matches(table *store.Table) bool {
	for _, c := range q.with {
		if !table.Has(c) {
			return false
		}
	}
	return !slices.ContainsFunc(q.without, table.Has)
}
