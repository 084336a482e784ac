package attach_test

import (
	"flag"
	"fmt"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/attach"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

var coinFile = flag.String("coin", "testdata/coin.tapir", "the `script` to run on each host; it has the properties, event and triggers of the default")

func coinFolder(t testing.TB) fstest.MapFS {
	text, err := os.ReadFile(*coinFile)
	require.NoError(t, err)
	return fstest.MapFS{"coin.tapir": {Data: text}}
}

// coin is all the properties in one struct, as package vm wants them.
type coin struct {
	At      fix.Vec `tapir:"x,y"`
	Visible bool    `tapir:"visible"`
}

// A host runs one coin, and tells of each trigger.
type host func(t *testing.T, first coin, fired func(string)) (pickUp func() error, tick func() coin)

func onVM(t *testing.T, c coin, fired func(string)) (func() error, func() coin) {
	program, _, err := script.Compile(coinFolder(t), "coin.tapir", nil)
	require.NoError(t, err)
	h, err := vm.NewHost(program, vm.Limits{},
		vm.Trigger("RemoveMe", func(*coin, struct{}) { fired("RemoveMe") }),
		vm.Trigger("ApplyPickup", func(*coin, struct{}) { fired("ApplyPickup") }))
	require.NoError(t, err)
	in := vm.NewInstance(program)
	return func() error { return h.Send(in, "on_picked_up", 8*fix.One, 8*fix.One) }, func() coin {
		require.Empty(t, h.Tick(in, &c))
		return c
	}
}

func onECS(t *testing.T, first coin, fired func(string)) (func() error, func() coin) {
	world, coins, instances := ecs.NewWorld(), ecs.NewComponentType[coin](), ecs.NewComponentType[attach.Script]()
	scripts, err := attach.Load(coinFolder(t), func(e ecs.Entity) *attach.Script { return instances.Get(world, e) }, world.Alive,
		attach.Component(func(e ecs.Entity) *coin { return coins.Get(world, e) }),
		attach.Trigger("RemoveMe", func(ecs.Entity, struct{}) { fired("RemoveMe") }),
		attach.Trigger("ApplyPickup", func(ecs.Entity, struct{}) { fired("ApplyPickup") }))
	require.NoError(t, err)
	e := world.Create(coins, instances)
	coins.Set(world, e, first)
	require.NoError(t, scripts.Start(e, "coin.tapir"))
	return func() error { return scripts.Send(e, "on_picked_up", 8.0, 8.0) }, func() coin {
		require.NoError(t, scripts.Tick(func(yield func(ecs.Entity) bool) {
			ecs.NewQuery(instances).Each(world, func(e ecs.Entity) { yield(e) })
		}))
		return *coins.Get(world, e)
	}
}

func onStandIn(t *testing.T, first coin, fired func(string)) (func() error, func() coin) {
	g := newGame()
	scripts, err := g.load(coinFolder(t),
		attach.Trigger("RemoveMe", func(*Entry, struct{}) { fired("RemoveMe") }),
		attach.Trigger("ApplyPickup", func(*Entry, struct{}) { fired("ApplyPickup") }))
	require.NoError(t, err)
	e := g.start(t, scripts, "coin.tapir")
	at, look := &g.transform.Get(e).LocalPosition, g.look.Get(e)
	at.X, at.Y, look.Visible = first.At.X.Float64(), first.At.Y.Float64(), first.Visible
	return func() error { return scripts.Send(e, "on_picked_up", 8.0, 8.0) }, func() coin {
		require.NoError(t, scripts.Tick(g.Iter()))
		return coin{fix.V(at.X, at.Y), look.Visible}
	}
}

func TestACoinRunsTheSameOnEveryHost(t *testing.T) {
	for pickedUpAt, lastTrigger := range map[int]string{-1: "RemoveMe", 100: "ApplyPickup"} {
		play := func(h host) (states []coin, triggers []string) {
			pickUp, tick := h(t, coin{fix.V(100, 80), true}, func(name string) { triggers = append(triggers, fmt.Sprint(len(states), " ", name)) })
			for frame := range 500 {
				if frame == pickedUpAt {
					require.NoError(t, pickUp())
				}
				states = append(states, tick())
			}
			return states, triggers
		}
		states, triggers := play(onVM)
		require.Len(t, triggers, 1)
		assert.Contains(t, triggers[0], lastTrigger)
		t.Log(triggers, states[499])
		for _, other := range []host{onECS, onStandIn} {
			otherStates, otherTriggers := play(other)
			assert.Equal(t, states, otherStates)
			assert.Equal(t, triggers, otherTriggers)
		}
	}
}

// BenchmarkTick sets a tick through this package beside one that copies the same
// fields by hand round vm.Host.Tick, and both beside fields that need no converting.
func BenchmarkTick(b *testing.B) {
	const count = 10_000
	files := fstest.MapFS{}
	text, err := os.ReadFile("../bench/scripts/pickup.tapir")
	require.NoError(b, err)
	files["pickup.tapir"] = &fstest.MapFile{Data: text}
	measure := func(b *testing.B, tick func()) {
		tick()
		b.ReportAllocs()
		for b.Loop() {
			tick()
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/count, "ns/entity")
	}
	b.Run("by hand", func(b *testing.B) {
		g := newGame()
		instances := NewComponentType[*vm.Instance](&g.World)
		program, _, err := script.Compile(files, "pickup.tapir", nil)
		require.NoError(b, err)
		h, err := vm.NewHost[coin](program, vm.Limits{})
		require.NoError(b, err)
		for range count {
			*instances.Get(g.Create(instances, g.transform, g.look)) = vm.NewInstance(program)
		}
		var c coin
		measure(b, func() {
			for e := range g.Iter() {
				at, look := &g.transform.Get(e).LocalPosition, g.look.Get(e)
				c = coin{fix.V(at.X, at.Y), look.Visible}
				h.Tick(*instances.Get(e), &c)
				at.X, at.Y, look.Visible = c.At.X.Float64(), c.At.Y.Float64(), c.Visible
			}
		})
	})
	b.Run("float64", func(b *testing.B) {
		g := newGame()
		scripts, err := g.load(files)
		require.NoError(b, err)
		for range count {
			g.start(b, scripts, "pickup.tapir")
		}
		all := g.Iter()
		measure(b, func() { require.NoError(b, scripts.Tick(all)) })
	})
	b.Run("fix", func(b *testing.B) {
		g := newGame()
		places := NewComponentType[struct{ At fix.Vec }](&g.World)
		scripts, err := attach.Load(files, g.script.Get, (*Entry).Valid, attach.Component(places.Get, attach.Field("x,y", "At")), attach.Component(g.look.Get))
		require.NoError(b, err)
		for range count {
			require.NoError(b, scripts.Start(g.Create(g.script, places, g.look), "pickup.tapir"))
		}
		all := g.Iter()
		measure(b, func() { require.NoError(b, scripts.Tick(all)) })
	})
}
