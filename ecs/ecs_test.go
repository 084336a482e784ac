package ecs_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/testing/seeded"
)

type Asleep struct{}

var (
	asleep = ecs.NewComponentType[Asleep]()
	size   = ecs.NewNamedComponentType[int]("size")
	weight = ecs.NewNamedComponentType[int]("weight")
)

func visited(w *ecs.World, q *ecs.Query) (entities []ecs.Entity) {
	q.Each(w, func(e ecs.Entity) { entities = append(entities, e) })
	return entities
}

func TestAStaleHandleIsHarmless(t *testing.T) {
	w := ecs.NewWorld()
	old := w.Create(size)
	w.Destroy(old)
	heir := w.Create(size)
	require.Equal(t, old.Index, heir.Index)

	for _, e := range []ecs.Entity{old, {}, {Index: -1, Generation: 1}, {Index: 99, Generation: 1}} {
		size.Set(w, e, 5)
		w.Add(e, weight)
		w.Remove(e, size)
		w.Destroy(e)
		require.False(t, w.Alive(e))
		require.Nil(t, size.Get(w, e))
	}
	require.Equal(t, 0, *size.Get(w, heir))
	require.Equal(t, 1, w.Len())
}

func TestQueriesFilterAndKeepAFixedOrder(t *testing.T) {
	w := ecs.NewWorld()
	heavy, both, sleeper, first, second := w.Create(weight), w.Create(weight, size), w.Create(size, asleep), w.Create(size), w.Create(size, size)

	require.Equal(t, []ecs.Entity{sleeper, first, second, both, heavy}, visited(w, ecs.NewQuery()))
	require.Equal(t, []ecs.Entity{first, second, both}, visited(w, ecs.NewQuery(size).Without(asleep)))
	require.Equal(t, 1, ecs.NewQuery(size, weight).Count(w))
	found, ok := ecs.NewQuery(weight).First(w)
	require.True(t, ok)
	require.Equal(t, both, found)
	_, ok = ecs.NewQuery(weight, asleep).First(w)
	require.False(t, ok)
}

func TestPointersStayGoodThroughChangesInAQuery(t *testing.T) {
	w := ecs.NewWorld()
	e, destroyed := w.Create(size), w.Create(size)
	visits := 0
	size.Each(w, func(visitee ecs.Entity, value *int) {
		visits++
		for range 100 {
			size.Set(w, w.Create(size), 1)
		}
		w.Destroy(destroyed)
		weight.Set(w, visitee, 9)
		*value = 7
	})
	require.Equal(t, 1, visits)
	require.Equal(t, 101, ecs.NewQuery(size).Count(w))
	ecs.Each2(w, size, weight, func(visitee ecs.Entity, s, wt *int) {
		visits++
		require.Equal(t, []any{e, 7, 9}, []any{visitee, *s, *wt})
	})
	require.Equal(t, 2, visits)
}

func TestAPanicInAQueryStillAppliesItsChanges(t *testing.T) {
	w := ecs.NewWorld()
	w.Create(size)
	require.Panics(t, func() {
		size.Each(w, func(ecs.Entity, *int) {
			w.Create(size)
			panic("stop")
		})
	})
	require.Equal(t, 2, ecs.NewQuery(size).Count(w))
}

func TestRandomChangesAgreeWithAMap(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		w := ecs.NewWorld()
		anchor := w.Create(asleep)
		model := map[ecs.Entity]map[*ecs.ComponentType[int]]int{}
		handles := []ecs.Entity{{}}
		change := func() {
			e := rapid.SampledFrom(handles).Draw(t, "entity")
			c := rapid.SampledFrom([]*ecs.ComponentType[int]{size, weight}).Draw(t, "component")
			switch action := rapid.IntRange(0, 9).Draw(t, "action"); {
			case action < 3:
				e = w.Create(c)
				require.NotContains(t, handles, e)
				handles, model[e] = append(handles, e), map[*ecs.ComponentType[int]]int{c: 0}
			case action < 5:
				w.Destroy(e)
				delete(model, e)
			case action < 7:
				w.Remove(e, c)
				delete(model[e], c)
			default:
				c.Set(w, e, len(handles))
				if model[e] != nil {
					model[e][c] = len(handles)
				}
			}
		}
		check := func() {
			require.Equal(t, len(model)+1, w.Len())
			for _, e := range handles {
				require.Equal(t, model[e] != nil, w.Alive(e))
				for _, c := range []*ecs.ComponentType[int]{size, weight} {
					want, has := model[e][c]
					require.Equal(t, has, w.Has(e, c))
					require.True(t, !has || want == *c.Get(w, e))
				}
			}
		}
		for range 4 {
			change()
			ecs.NewQuery(asleep).Each(w, func(ecs.Entity) {
				for range 10 {
					change()
				}
				check()
			})
			check()
			require.ElementsMatch(t, append(slices.Collect(maps.Keys(model)), anchor), visited(w, ecs.NewQuery()))
		}
	})
}
