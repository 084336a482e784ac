package engine_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/testing/seeded"
)

// counters are four components. In the model, a value of 0 means that an entity lacks one.
var counters = [4]*ecs.ComponentType[int]{
	ecs.NewNamedComponentType[int]("A"), ecs.NewNamedComponentType[int]("B"),
	ecs.NewNamedComponentType[int]("C"), ecs.NewNamedComponentType[int]("D"),
}

type counted map[ecs.Entity][4]int

// having returns the entities that have the first n components, with those values.
func (all counted) having(n int) counted {
	picked := counted{}
	for e, values := range all {
		if !slices.Contains(values[:n], 0) {
			clear(values[n:])
			picked[e] = values
		}
	}
	return picked
}

// changer makes random changes to a world, and the same to a plain model.
type changer struct {
	t        *rapid.T
	world    *ecs.World
	model    counted
	entities []ecs.Entity // dead ones too
	scripted int          // the first entities have scripts, and stay
	next     int
}

func (c *changer) change() {
	place := rapid.IntRange(0, len(c.entities)-1).Draw(c.t, "entity")
	e, which := c.entities[place], rapid.IntRange(0, 3).Draw(c.t, "component")
	values, alive := c.model[e]
	c.next++
	switch kind := rapid.IntRange(0, 7).Draw(c.t, "change"); {
	case kind == 0:
		e = c.world.Create(counters[0], counters[1], counters[2])
		c.entities, values, alive = append(c.entities, e), [4]int{c.next, c.next, c.next}, true
		for _, counter := range counters[:3] {
			*counter.Get(c.world, e) = c.next
		}
	case kind == 1 && place >= c.scripted:
		c.world.Destroy(e)
		delete(c.model, e)
		return
	case kind < 4:
		c.world.Remove(e, counters[which])
		values[which] = 0
	default:
		counters[which].Set(c.world, e, c.next)
		values[which] = c.next
	}
	if alive {
		c.model[e] = values
	}
}

// changeInQuery writes through each pointer after the world has changed around it.
func (c *changer) changeInQuery() {
	marker := counters[0]
	before, visited := c.model.having(1), map[ecs.Entity]bool{}
	marker.Each(c.world, func(e ecs.Entity, value *int) {
		require.Contains(c.t, before, e, "what a query adds, it does not visit")
		require.Contains(c.t, c.model, e, "nor what it has destroyed")
		if visited[e] = true; len(visited) > 3 {
			return
		}
		c.change()
		if values := c.model[e]; values[0] == before[e][0] {
			c.next++
			*value, values[0] = c.next, c.next
			c.model[e] = values
		}
	})
	for e := range before {
		require.True(c.t, visited[e] || !c.world.Alive(e))
	}
}

func (c *changer) act() {
	for range rapid.IntRange(0, 3).Draw(c.t, "changes") {
		c.change()
	}
	if rapid.Bool().Draw(c.t, "in a query") {
		c.changeInQuery()
	}
	c.compare()
}

func (c *changer) compare() {
	w, k := c.world, counters
	seen := [5]counted{{}, {}, {}, {}, {}}
	note := func(e ecs.Entity, values ...int) {
		require.NotContains(c.t, seen[len(values)], e, "visited twice")
		seen[len(values)][e] = [4]int(append(values, 0, 0, 0, 0))
	}
	ecs.NewQuery().Each(w, func(e ecs.Entity) { note(e) })
	k[0].Each(w, func(e ecs.Entity, a *int) { note(e, *a) })
	ecs.Each2(w, k[0], k[1], func(e ecs.Entity, a, b *int) { note(e, *a, *b) })
	ecs.Each3(w, k[0], k[1], k[2], func(e ecs.Entity, a, b, c *int) { note(e, *a, *b, *c) })
	ecs.Each4(w, k[0], k[1], k[2], k[3], func(e ecs.Entity, a, b, c, d *int) { note(e, *a, *b, *c, *d) })
	for n, got := range seen {
		require.True(c.t, maps.Equal(c.model.having(n), got), "the query over %d components gave %v, of %v", n, got, c.model)
	}
	lacking := 0
	for e, values := range c.model {
		if values[2] != 0 && values[3] == 0 {
			lacking++
		}
		for i, want := range values {
			if got := k[i].Get(w, e); want == 0 != (got == nil) || got != nil && *got != want {
				c.t.Fatalf("%v of %v is wrong", k[i], e)
			}
		}
	}
	require.Equal(c.t, lacking, ecs.NewQuery(k[2]).Without(k[3]).Count(w))
}

func TestQueriesSeeWhatAnyStageOrHandlerHasChanged(t *testing.T) {
	files := scripted("actor", `extern fn poke(); property ticks: int; loop { poke(); trigger Poked; say "poked"; ticks += 1; wait; }`)
	seeded.Check(t, func(t *rapid.T) {
		c := &changer{t: t, model: counted{}, scripted: 2}
		// The engine turns a panic in a handler into a fault, so a failure must be passed on by hand.
		var failure any
		act := func() {
			defer func() {
				if cause := recover(); failure == nil {
					failure = cause
				}
			}()
			c.act()
		}
		system := func(*engine.Game) { act() }
		game, err := engine.Load(files, engine.Component(counters[0], counters[1], counters[2], counters[3]),
			engine.System(engine.BeforeScripts, system), engine.System(engine.AfterMovement, system),
			engine.System(engine.AfterMovement, system), engine.System(engine.AfterTick, system),
			engine.Extern("poke", func(ecs.Entity) (none struct{}) { act(); return none }), engine.Trigger0("Poked", func(ecs.Entity) { act() }),
			engine.OnSay(func(engine.Line) { act() }))
		require.NoError(t, err)
		c.world = game.World()
		for range c.scripted {
			e, err := game.Spawn("actor")
			require.NoError(t, err)
			c.entities, c.model[e] = append(c.entities, e), [4]int{}
		}
		const ticks = 2
		for range ticks {
			if game.Step(); failure != nil {
				panic(failure)
			}
			c.act()
		}
		for _, e := range c.entities[:c.scripted] {
			ran, err := engine.Property[int32](game, e, "ticks")
			require.NoError(t, err)
			assert.EqualValues(t, ticks, ran)
		}
	})
}
