// Package ecs is a small entity component system. It knows nothing of scripts.
//
//	type Health struct{ HP int32 }
//
//	var health = ecs.NewComponentType[Health]()
//
//	world := ecs.NewWorld()
//	knight := world.Create()
//	health.Set(world, knight, Health{HP: 3})
//	health.Each(world, func(e ecs.Entity, h *Health) { h.HP-- })
//
// # Order
//
// Entities with the same components share a table. Queries visit tables in the
// order of their components' names, and a table's entities oldest first, except
// that the newest takes the place of one that leaves. So the same calls give
// the same order on every run and platform.
//
// # Changes during a query
//
// A query's function may create and destroy entities and add and remove
// components. [World.Alive], [World.Has] and [ComponentType.Get] see the change
// at once, and a destroyed entity is not visited any more. Queries see the other
// changes when the outermost one has ended; until then, pointers to the
// components of the entities that they visit stay good.
//
// A World is not safe for concurrent use.
package ecs

import (
	"fmt"

	"github.com/tapir/tapir/internal/ecs/store"
)

// Entity is a handle to an entity. It is never given to another, so one that
// outlives its entity is harmless. The zero Entity is never alive.
type Entity struct {
	// Index is small, and unique among live entities.
	Index int32
	// Generation tells apart the entities that have had the same Index.
	Generation int32
}

// String returns the handle in the form "entity 7.1".
func (e Entity) String() string { return fmt.Sprintf("entity %d.%d", e.Index, e.Generation) }

// World holds entities and their components.
type World struct {
	worldRef //nolint:unused // store.WorldOf reaches it through a promoted method
}

type worldRef = store.WorldRef //nolint:unused // as above

// NewWorld returns an empty world.
func NewWorld() *World { return &World{} }

// Create adds an entity whose components all start at their zero value.
// Components that the engine manages are left out.
func (w *World) Create(components ...Component) Entity {
	held := make([]*store.Component, 0, len(components))
	for _, c := range unwrap(components) {
		if !c.Managed {
			held = append(held, c)
		}
	}
	return store.WorldOf(w).Create(held...)
}

// Destroy removes an entity. It does nothing if e is not alive.
func (w *World) Destroy(e Entity) { store.WorldOf(w).Destroy(e) }

// Alive reports whether e has been created and not yet destroyed.
func (w *World) Alive(e Entity) bool { return store.WorldOf(w).Alive(e) }

// Len returns the number of live entities.
func (w *World) Len() int { return store.WorldOf(w).Len() }

// Has reports whether e is alive and has a component.
func (w *World) Has(e Entity, c Component) bool {
	column, _ := store.WorldOf(w).Find(e, store.ComponentOf(c))
	return column != nil
}

// Add gives e a component with its zero value. It does nothing if e has the
// component already or is not alive, or if the engine manages the component.
func (w *World) Add(e Entity, c Component) {
	if held := store.ComponentOf(c); !held.Managed {
		store.WorldOf(w).Add(e, held)
	}
}

// Remove takes a component from e. It does nothing if e lacks the component or
// is not alive, if the engine manages the component, or if it holds a property
// of e's script.
func (w *World) Remove(e Entity, c Component) {
	if held := store.ComponentOf(c); !held.Managed {
		store.WorldOf(w).Remove(e, held)
	}
}
