package ecs

import "github.com/tapir/tapir/internal/ecs/store"

// Each of these has two loops. One runs over the columns of a table. The other,
// oneByOne, is for the entities that have changed earlier in the same tick, whose rows have not moved yet.

// Each calls visit for every entity that has the component.
func (c *ComponentType[T]) Each(w *World, visit func(Entity, *T)) {
	world := store.WorldOf(w)
	world.BeginQuery()
	defer world.EndQuery()
	oneByOne := func(entities []store.Entity) {
		for _, e := range entities {
			if value := c.shown(world, e); value != nil {
				visit(e, value)
			}
		}
	}
	for _, table := range world.Tables {
		if table.Outdated(c.stored()) {
			oneByOne(table.Entities)
			continue
		}
		values := store.Values[T](table, c)
		for row := range values {
			if e := table.Entities[row]; e.Generation != 0 {
				visit(e, &values[row])
			}
		}
	}
	oneByOne(world.Created())
}

// Each2 calls visit for every entity that has both components.
func Each2[A, B any](w *World, a *ComponentType[A], b *ComponentType[B], visit func(Entity, *A, *B)) {
	world := store.WorldOf(w)
	world.BeginQuery()
	defer world.EndQuery()
	oneByOne := func(entities []store.Entity) {
		for _, e := range entities {
			if pa, pb := a.shown(world, e), b.shown(world, e); pa != nil && pb != nil {
				visit(e, pa, pb)
			}
		}
	}
	for _, table := range world.Tables {
		if table.Outdated(a.stored(), b.stored()) {
			oneByOne(table.Entities)
			continue
		}
		as, bs := store.Values[A](table, a), store.Values[B](table, b)
		for row := range min(len(as), len(bs)) {
			if e := table.Entities[row]; e.Generation != 0 {
				visit(e, &as[row], &bs[row])
			}
		}
	}
	oneByOne(world.Created())
}

// Each3 calls visit for every entity that has all three components.
func Each3[A, B, C any](w *World, a *ComponentType[A], b *ComponentType[B], c *ComponentType[C], visit func(Entity, *A, *B, *C)) {
	world := store.WorldOf(w)
	world.BeginQuery()
	defer world.EndQuery()
	oneByOne := func(entities []store.Entity) {
		for _, e := range entities {
			if pa, pb, pc := a.shown(world, e), b.shown(world, e), c.shown(world, e); pa != nil && pb != nil && pc != nil {
				visit(e, pa, pb, pc)
			}
		}
	}
	for _, table := range world.Tables {
		if table.Outdated(a.stored(), b.stored(), c.stored()) {
			oneByOne(table.Entities)
			continue
		}
		as, bs, cs := store.Values[A](table, a), store.Values[B](table, b), store.Values[C](table, c)
		for row := range min(len(as), len(bs), len(cs)) {
			if e := table.Entities[row]; e.Generation != 0 {
				visit(e, &as[row], &bs[row], &cs[row])
			}
		}
	}
	oneByOne(world.Created())
}

// Each4 calls visit for every entity that has all four components.
func Each4[A, B, C, D any](w *World, a *ComponentType[A], b *ComponentType[B], c *ComponentType[C], d *ComponentType[D], visit func(Entity, *A, *B, *C, *D)) {
	world := store.WorldOf(w)
	world.BeginQuery()
	defer world.EndQuery()
	oneByOne := func(entities []store.Entity) {
		for _, e := range entities {
			if pa, pb, pc, pd := a.shown(world, e), b.shown(world, e), c.shown(world, e), d.shown(world, e); pa != nil && pb != nil && pc != nil && pd != nil {
				visit(e, pa, pb, pc, pd)
			}
		}
	}
	for _, table := range world.Tables {
		if table.Outdated(a.stored(), b.stored(), c.stored(), d.stored()) {
			oneByOne(table.Entities)
			continue
		}
		as, bs, cs, ds := store.Values[A](table, a), store.Values[B](table, b), store.Values[C](table, c), store.Values[D](table, d)
		for row := range min(len(as), len(bs), len(cs), len(ds)) {
			if e := table.Entities[row]; e.Generation != 0 {
				visit(e, &as[row], &bs[row], &cs[row], &ds[row])
			}
		}
	}
	oneByOne(world.Created())
}

func (c *ComponentType[T]) stored() *store.Component { return store.ComponentOf(c.componentRef) }

// shown is Get as the running query sees the world.
func (c *ComponentType[T]) shown(world *store.World, e Entity) *T {
	column, row := world.Shown(e, c.stored())
	if column == nil {
		return nil
	}
	return &store.Items[T](column)[row]
}
