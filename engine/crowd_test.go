package engine_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

// hive is a scene of bees that jostle, sting, die and are replaced. Some turn their collider off.
func hive(bees, side int) fstest.MapFS {
	files := scripted("bee", `
		property position: fix2;
		property met: int;
		property order: int;
		property stung: int;
		var home = position;
		loop {
			position = home + random_direction() * 3;
			set_collider(random_int(0, 9) > 0);
			if random_int(0, 50) == 0 { nearest("bee").send("on_sting", 1); }
			if stung > 1 { launch("bee", home, fix2(0, 0)); despawn(); }
			wait;
		}
		event fn on_overlap_bee(other: entity) { met += 1; order = order * 31 + other.index; }
		event fn on_touch_bee(other: entity) { if random_int(0, 40) == 0 { wait 2; order += other.position().x.floor(); } }
		event fn on_sting(times: int) { order *= 7; wait 3; stung += times; }`)
	put(files, "prefabs/bee.toml", "script = 'bee'\ntags = ['bee']\ncollider = { radius = 4 }\n")
	put(files, "game.toml", "scene = 'hive'\n")
	put(files, "scenes/hive.toml", fmt.Sprintf("[[entity]]\nprefab = 'bee'\ncount = %d\nat = [0, 0]\narea = [%d, %[2]d]\n"+
		"[[entity]]\nprefab = 'bee'\ncount = 30\nat = [9, 9]\n", bees, side))
	return files
}

// Collision events wait outside their instances until something looks, which must change nothing.
func TestACrowdIsTheSameWhateverLooksAtItBetweenTicks(t *testing.T) {
	var snapshot engine.Snapshot
	play := func(workers int, between func(*engine.Game)) uint64 {
		run := enginetest.New(t, hive(2500, 800), engine.Workers(workers))
		for tick := range 14 {
			run.Game.SetPaused(tick == 5 || tick == 6)
			run.Step(1)
			between(run.Game)
		}
		return run.Game.Hash()
	}
	want := play(1, func(*engine.Game) {})
	for name, between := range map[string]func(*engine.Game){
		"nothing": func(*engine.Game) {},
		"a hash":  func(game *engine.Game) { game.Hash() },
		"a save":  func(game *engine.Game) { loadSaved(t, game, saved(t, game)) },
		"a rewind": func(game *engine.Game) {
			require.NoError(t, game.Snapshot(&snapshot))
			game.Step()
			require.NoError(t, game.Restore(&snapshot))
		},
	} {
		require.Equal(t, want, play(2, between), name)
	}
}

func TestEachOfACrowdHearsOfAllThatItOverlaps(t *testing.T) {
	run := enginetest.New(t, hive(2500, 800))
	run.Step(1)
	world := run.Game.World()
	var on []ecs.Entity
	want := map[ecs.Entity]int{}
	for e := range run.Game.Tagged("bee") {
		if want[e] = 0; !components.Collider.Get(world, e).Off {
			on = append(on, e)
		}
	}
	positions := make([]components.PositionData, len(on))
	for i, e := range on {
		positions[i] = *components.Position.Get(world, e)
		for j, other := range on[:i] {
			const touching = 8 * 256
			if gap := positions[i].Sub(positions[j].Vec); int64(gap.X)*int64(gap.X)+int64(gap.Y)*int64(gap.Y) < touching*touching {
				want[e]++
				want[other]++
			}
		}
	}
	run.Step(1)
	for e, count := range want {
		require.Equal(t, count, number(run, e, "met"))
	}
}

func TestACrowdStopsAllocating(t *testing.T) {
	game, err := engine.Load(hive(2500, 800), engine.Workers(1))
	require.NoError(t, err)
	for range 200 {
		game.Step()
	}
	require.Zero(t, testing.AllocsPerRun(50, game.Step))
}
