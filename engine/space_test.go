package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

func TestQuestions(t *testing.T) {
	for name, c := range map[string]yardCase{
		"get takes any type, an int for a fix, and a path": {
			`{ tags = ["orc"], script = "own", at = [3, 4], properties = { hp = 7, loot = ["axe", "ring"], mood = "Cross" } }`,
			`enum Mood { Calm, Cross } property hp: int; property loot: list<string>; property mood: Mood;`,
			`enum Mood { Calm, Cross } var orc = nearest("orc"); var none = list<string>();
			 assert(orc.get("hp", 0.5) == 7 && orc.get("hp", "none") == "none" && orc.get("position.y", 0.0) == 4);
			 assert(orc.get("loot", none)[1] == "ring" && orc.get("mood", Mood.Calm) == Mood.Cross && me().get("hp", 1) == 1);`, "",
		},
		"get of a name that is worked out is as the tick found it too": {
			`{ script = "own" }`, `property hp: int; wait; hp = 5; var name = "h"; name += "p"; note(f"{me().get(name, 9)}"); wait; note(f"{me().get(name, 9)}");`,
			`wait 5;`, "0 5",
		},
		"what a script does to itself shows in the next tick": {
			`{ prefab = "floor", script = "own", sprite = "pixel" }`,
			`property position: fix2;
			 fn look() { note(f"{is_solid(fix2(0, 0))},{at_point("floor", fix2(0, 0)) == me()}"); }
			 wait; position.x = 500; set_collider(false); look(); wait; position.x = 0; look(); wait; look();`,
			`wait 6;`, "true,true false,false false,false",
		},
		"within and a ray leave out the caller": {
			`{ prefab = "floor", script = "own" }, { prefab = "floor", at = [0, 30] }`,
			`wait; note(f"{within("floor", fix2(0, 0), 30).len()} {raycast(fix2(0, 0), fix2(0, 99), "floor").point.y}");`, `wait 4;`, "1 25.0",
		},
		"at_point follows the order of drawing": {
			`{ prefab = "post", at = [0, 2], y_sort = true }, { prefab = "post", at = [0, 1], y_sort = true }, { prefab = "post", at = [0, 9] }, { prefab = "post", at = [0, 8] }`,
			``, `assert(at_point("post", fix2(0, 0)).position().y == 2 && at_point("post", fix2(0, 25)).position().y == 8);`, "",
		},
		"a ray meets a circle on its rim": {
			`{ at = [50, 3], tags = ["ball"], collider = { radius = 5 } }`, ``,
			`var hit = raycast(fix2(0, 0), fix2(99, 0), "ball"); assert(hit.point == fix2(46, 0) && (hit.normal - fix2(-0.8, -0.6)).magnitude() < 0.01);`, "",
		},
		"strings are shared": {
			``, ``, `assert(shared_string("log") == ""); set_shared("log", "é"); wait; assert(shared_string("log") == "é");`, "",
		},
	} {
		t.Run(name, c.run)
	}
}

func TestSharedStringsAreSavedAndBounded(t *testing.T) {
	run := enginetest.New(t, yard(""))
	require.NoError(t, engine.SetSharedValue(run.Game, "log", "Zoë"))
	assert.ErrorContains(t, engine.SetSharedValue(run.Game, "log", strings.Repeat("a", 4097)), "the limit is 4096")
	other := enginetest.New(t, yard(""))
	loadSaved(t, other.Game, saved(t, run.Game))
	text, err := engine.SharedValue[string](other.Game, "log")
	require.NoError(t, err)
	assert.Equal(t, "Zoë", text)
}

func TestGoAsksWhatScriptsCan(t *testing.T) {
	run := enginetest.New(t, yard("", "prefabs/block.toml", "tags = ['block']\ncollider = { size = [10, 10], solid = true }",
		"scenes/yard.toml", "[[grid]]\nat = [5, 5]\ncell = [10, 10]\nlegend = { B = 'block' }\nrows = ['.B.', '.B.', '...']"))
	blocks := slices.Collect(run.Game.Tagged("block"))
	require.Len(t, blocks, 2)
	space, none := run.Game.Space(), ecs.Entity{}
	assert.Equal(t, 2, space.Count("block"))
	assert.Equal(t, blocks[1], space.Nearest("block", fix.Vec{}, engine.Anywhere, blocks[0]))
	assert.Equal(t, []ecs.Entity{blocks[1], blocks[0]}, space.Within(nil, "block", pixelAt(15, 25), fix.FromInt(20), none))
	assert.Equal(t, blocks[1], space.AtPoint("block", pixelAt(10, 10)))
	assert.Equal(t, engine.RayHit{Found: true, Point: pixelAt(10, 5), Normal: pixelAt(-1, 0), What: blocks[0]}, space.Raycast(pixelAt(0, 5), pixelAt(99, 5), "", none))
	way, err := space.FindPath(nil, pixelAt(1, 1), pixelAt(29, 1), true)
	require.NoError(t, err)
	assert.Equal(t, []fix.Vec{pixelAt(5, 15), pixelAt(5, 25), pixelAt(15, 25), pixelAt(25, 25), pixelAt(25, 15), pixelAt(25, 5)}, way)
	for avoided, want := range map[fix.Vec][]fix.Vec{pixelAt(15, 25): nil, pixelAt(15, 5): way} {
		other, err := space.FindPathAvoiding(nil, pixelAt(1, 1), pixelAt(29, 1), true, []fix.Vec{avoided})
		require.NoError(t, err)
		assert.Equal(t, want, other)
	}

	for block := range run.Game.Tagged("block") {
		components.Position.Get(run.Game.World(), block).X += fix.FromInt(100)
	}
	assert.True(t, space.IsSolid(pixelAt(15, 5)), "it keeps what it noted")
	assert.False(t, run.Game.Space().IsSolid(pixelAt(15, 5)))
}

// busyWorld has enough of everything for all cores to have work.
func busyWorld(seed uint64) fstest.MapFS {
	r := rand.New(rand.NewPCG(seed, 0))
	rows := make([]string, 40)
	for y := range rows {
		for range 40 {
			rows[y] += string("..........BL"[r.IntN(12)])
		}
	}
	scene := fmt.Sprintf(`entity = [
		{ prefab = "hero", script = "own", count = 2100, area = [800, 800] },
		{ prefab = "crate", count = 20, area = [800, 800] },
		{ prefab = "floor", script = "lift", count = 10, area = [800, 800] },
		{ prefab = "ledge", script = "lift", count = 10, area = [800, 800] }]
		[[grid]]
		at = [10, 10]
		cell = [20, 20]
		legend = { B = "block", L = "shelf" }
		rows = ["%s"]`, strings.Join(rows, `", "`))
	return yard("", "scenes/yard.toml", scene,
		"prefabs/block.toml", "tags = ['floor']\ncollider = { size = [20, 20], solid = true }",
		"prefabs/shelf.toml", "collider = { size = [20, 4], one_way = true }",
		"prefabs/dart.toml", "script = 'dart'\ntags = ['dart']\ncollider = { radius = 1, swept = true }",
		"scripts/dart.tapir", `wait 4; despawn(); event fn on_touch_hero(hero: entity) { hero.set("sum", 0); despawn(); }`,
		"scripts/lift.tapir", `property position: fix2; loop { position += random_direction() * 3; set_collider(chance(0.9)); wait; }`,
		"scripts/own.tapir", `property position: fix2; property velocity: fix2; property sum: int;
			loop {
				velocity += fix2(random_fix(-2, 2), 0.5);
				if on_floor() && chance(0.3) { drop_through(); }
				var goal = position + random_direction() * 60;
				var job = random_int(0, 16);
				if job == 0 { for other in within("hero", position, 20) { sum = sum * 3 + other.get("sum", 0); } }
				if job == 1 { sum += raycast(position, goal, "hero").what.index; }
				if job == 2 { sum += find_path(position, goal, true).len(); }
				if job == 3 && is_solid(goal) { sum += at_point("floor", goal).index; }
				if job == 4 { launch("dart", goal, goal - position); }
				if job == 5 { var crates = tagged("crate"); crates.shuffle(); set_shared("log", f"{crates.pick().index}"); }
				wait;
			}
			event fn on_blocked(normal: int2) { sum += normal.x + 2 * normal.y; }
			event fn on_crushed() { add_shared("crushed", 1); }
			event fn on_touch_floor(floor: entity) { sum += floor.index; }
			event fn on_overlap_dart() { sum += 1; }`)
}

func TestABusyWorldHasOneHashOnAnyCoresAndAcrossSavesAndRewinds(t *testing.T) {
	const ticks = 12
	files := busyWorld(1)
	one, many := enginetest.New(t, files, engine.Workers(1)), enginetest.New(t, files, engine.Workers(3))
	var snapshot engine.Snapshot
	for tick := range ticks {
		require.NoError(t, many.Game.Snapshot(&snapshot))
		many.Step(1 + tick%2)
		if tick%3 == 0 {
			require.NoError(t, many.Game.Restore(&snapshot))
		} else {
			loadSaved(t, many.Game, saved(t, one.Game))
		}
		one.Step(1)
		many.Step(1)
		require.Equal(t, one.Game.Hash(), many.Game.Hash(), "tick %d", tick)
	}
	assert.Positive(t, one.Game.Shared("crushed"))
}

func TestBodiesAndQuestionsAllocateNothingOnceWarm(t *testing.T) {
	files := busyWorld(2)
	put(files, "scenes/yard.toml", strings.Replace(string(files["scenes/yard.toml"].Data), "2100", "50", 1))
	put(files, "scripts/lift.tapir", `property position: fix2; loop { position.x += to_fix(frame() % 2 * 2 - 1); wait; }`)
	put(files, "scripts/own.tapir", `property position: fix2; property velocity: fix2; property sum: int;
		var goal = position + fix2(50, 50);
		loop {
			velocity = fix2(to_fix(frame() % 2 * 2 - 1), 0);
			sum = within("floor", goal, 40).len() + tagged("crate").len() + find_path(position, goal, true).len();
			sum += raycast(position, goal, "hero").what.get("sum", 0) + at_point("floor", goal).index;
			wait;
		}
		event fn on_blocked() {}
		event fn on_touch_floor() {}`)
	game, err := engine.Load(files)
	require.NoError(t, err)
	for range 300 {
		game.Step()
	}
	assert.Zero(t, testing.AllocsPerRun(20, game.Step))
	assert.Empty(t, game.Faults())
}
