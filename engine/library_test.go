package engine_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

func point(x, y int32) fix.Vec { return fix.Vec{X: fix.FromInt(x), Y: fix.FromInt(y)} }

func TestInput(t *testing.T) {
	run := enginetest.New(t, stock(t, "a", `
		loop {
			say held("right"), pressed("right"), released("right"), any_pressed(), axis("left", "right"), direction("left", "right", "up", "down");
			wait;
		}`))
	run.Spawn("a")
	require.NoError(t, run.Game.Press("right"))
	run.Step(2)
	assert.True(t, run.Game.Held("right"))
	require.NoError(t, run.Game.Press("up"))
	run.Step(1)
	run.Game.SetInput(engine.Input{Actions: [engine.MaxActions]fix.Fix{fix.One / 4, -99 * fix.One}})
	run.Step(1)
	assert.Equal(t, []string{
		"true true false true 1.0 fix2(1.0, 0.0)",
		"true false false false 1.0 fix2(1.0, 0.0)",
		"true false false true 1.0 fix2(0.71, -0.71)",
		"false false true false -0.25 fix2(-0.25, 0.0)",
	}, run.Said())
	assert.ErrorContains(t, run.Game.Press("rigth"), "did you mean `right`?")
}

func TestEachEntityHasItsOwnRandomStream(t *testing.T) {
	drawn := func(seed uint64, other string) []string {
		run := enginetest.New(t, stock(t, "a", other, "b", "loop { say random_int(0, 1000000), random_int(0, 1000000); wait; }"), engine.Seed(seed))
		run.Spawn("a")
		spawnMany(run, "b", 2)
		run.Step(2)
		return run.Said()
	}
	alone := drawn(1, "")
	assert.Equal(t, alone, drawn(1, "loop { random(); wait; }"))
	assert.NotEqual(t, alone, drawn(2, ""))
	distinct := map[string]bool{}
	for number := range strings.FieldsSeq(strings.Join(alone, " ")) {
		distinct[number] = true
	}
	assert.Len(t, distinct, 8)
}

func TestAWrongNameIsFoundAtLoad(t *testing.T) {
	for script, want := range map[string]string{
		`create("dto", fix2(0, 0));`:                                   "did you mean `dot`?",
		`const NAME = "Blip"; play_sound(NAME);`:                       "did you mean `blip`?",
		`direction("left", "right", "up", "dwon");`:                    "did you mean `down`?",
		`change_scene("feild");`:                                       "did you mean `field`?",
		`set_sprite("shet");`:                                          "did you mean `sheet`?",
		`animate("spim");`:                                             "did you mean `spin`?",
		`me().send("on_hti"); event fn on_hit() {}`:                    "did you mean `on_hit`?",
		`broadcast("dot", "on_hit", true); event fn on_hit(n: int) {}`: "takes (int), but is sent (bool)",
		`me().send("on_x", channel<int>());`:                           "means nothing to another entity",
		`me().set("a");`:                                               "one value",
		`set_shared("name", [1, 2]);`:                                  "one int, fix",
		`set_text(["a", "b"]);`:                                        "can't show a whole",
	} {
		_, err := engine.Load(stock(t, "a", "\n"+script))
		assert.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "scripts/a.tapir:2:", script)
	}
}

func TestANameThatGoOrAModMayBringIsAWarning(t *testing.T) {
	game, err := engine.Load(stock(t, "a", `count("dott"); shared("scroe"); me().send("on_anything"); event fn on_touch_ghost() {}`))
	require.NoError(t, err)
	assert.Len(t, game.Warnings(), 4, game.Warnings().Render(diag.Plain))
}

func TestAScriptsOwnNamesWin(t *testing.T) {
	run := enginetest.New(t, stock(t, "a", `
		struct entity { name: string }
		fn random() -> int { return 4; }
		fn me() -> entity { return entity("mine"); }
		event fn on_touch_dot(who: entity) {}
		say random(), me(), chance(1.0);
		despawn();`))
	e := run.Spawn("a")
	run.Step(1)
	assert.Equal(t, []string{`4 entity("mine") true`}, run.Said())
	assert.False(t, run.Game.World().Alive(e))
}

func TestAMisuseFaultsItsOwnLine(t *testing.T) {
	for script, want := range map[string]string{
		`var name = "x"; create(name, fix2(0, 0));`: "no prefab `x`",
		`var name = "x"; held(name);`:               "no action `x`",
		`me().set("hp", 1);`:                        "no property `hp`",
		`me().set("position", 1);`:                  "is a `fix2`, not a `int`",
		`set_shared("score", 1.5);`:                 "has the type `int`",
		`shared_bool("score");`:                     "read it with `shared`",
		`set_sprite("sheet"); set_frame(4);`:        "no frame 4",
		`animate("spin");`:                          "no animation `spin`",
		`press("left");`:                            "only a test",
		`loop { shake(1, 1); }`:                     "limit is 8192",
	} {
		run := enginetest.New(t, stock(t, "a", "\n"+script))
		run.AllowFaults()
		run.Spawn("a")
		run.Step(1)
		if faults := run.Game.Faults(); assert.Len(t, faults, 1, script) {
			assert.Contains(t, faults[0].Message, want)
			assert.Equal(t, 2, faults[0].Line)
		}
	}
}

func TestFloodsAreBounded(t *testing.T) {
	var keys strings.Builder
	for i := range 4200 {
		fmt.Fprintf(&keys, "set_shared(\"k%d\", 1);\n", i)
	}
	for want, script := range map[string]string{
		"3000 entities":      `loop { create("a", fix2(0, 0)); launch("a", fix2(0, 0), fix2(1, 1)); }`,
		"4096 values":        keys.String(),
		"can have 8 tags":    `for tag in ["1", "2", "3", "4", "5", "6", "7", "8", "9"] { add_tag(tag); }`,
		"too many colliders": `for i in 0..600 { launch("pile", fix2(0, 0), fix2(0, 0)); }`,
		"was refused":        `loop { me().send("on_x"); } event fn on_x() {}`,
	} {
		files := stock(t, "a", script, "pile", "event fn on_overlap_dot() {}")
		put(files, "prefabs/pile.toml", "script = 'pile'\ntags = 'dot'\ncollider.radius = 8000000")
		run := enginetest.New(t, files, engine.Limits{Entities: 3000, ScriptSteps: 1_000_000})
		run.AllowFaults()
		run.Spawn("a")
		run.Step(2)
		assert.Contains(t, fmt.Sprint(run.Game.Faults()), want)
		assert.LessOrEqual(t, run.Game.World().Len(), 3000)
	}
}

func TestTextIsCutBetweenCharacters(t *testing.T) {
	run := enginetest.New(t, stock(t, "a", `set_text(1, " ", 0.5, true, fix2(1, 2), "`+strings.Repeat("é", 5000)+`", 7);`))
	e := run.Spawn("a")
	run.Step(1)
	assert.Equal(t, "1 0.5truefix2(1.0, 2.0)"+strings.Repeat("é", 116), enginetest.Get(run, components.Text, e).String())
}

// swarm uses most of the library from enough entities to run on several cores.
func swarm(t testing.TB, count int) fstest.MapFS {
	files := stock(t, "boid", `
		property position: fix2;
		property velocity: fix2;
		loop {
			var other = nearest("boid");
			velocity = random_direction() + (other.position() - position).normalise() * axis("left", "right");
			if frame() % 8 == random_int(0, 8) { other.send("on_poke", velocity); }
			set_text(count("boid"), " ", shared("score"));
			wait;
		}
		event fn on_poke(push: fix2) { position += push; play_sound("blip"); animate("spin"); }
		event fn on_touch_boid(other: entity) { add_shared("score", 1); launch("spark", position, velocity); shake(2, 5); }`,
		"spark", `wait 3; despawn();`,
		"queen", `loop { wait; create("spark", pointer()).set("x", 3); broadcast("boid", "on_poke", fix2(1, 0)); }`)
	put(files, "prefabs/boid.toml", "script = 'boid'\nsprite = 'sheet'\ntags = 'boid'\ncollider.radius = 2")
	put(files, "scenes/swarm.toml", fmt.Sprintf("[[entity]]\nprefab = 'queen'\n[[entity]]\nprefab = 'boid'\ncount = %d\narea = [%[1]d, 200]", count))
	return files
}

func TestParallelTicksWithTheLibraryGiveOneWorld(t *testing.T) {
	hash := func(workers int) uint64 {
		run := enginetest.New(t, swarm(t, 2000), engine.Scene("swarm"), engine.Workers(workers))
		require.NoError(t, run.Game.Press("right"))
		run.Step(20)
		require.Positive(t, run.Game.Shared("score"))
		return run.Game.Hash()
	}
	assert.Equal(t, hash(1), hash(4))
}

func TestTheLibrarysStateSurvivesSavesAndSnapshots(t *testing.T) {
	load := func() *enginetest.Run {
		run := enginetest.New(t, swarm(t, 100), engine.Scene("swarm"), engine.Seed(7))
		require.NoError(t, run.Game.Press("right"))
		return run
	}
	whole := load()
	for cut := 1; cut < 30; cut += 4 {
		whole.Step(cut)
		var snapshot engine.Snapshot
		require.NoError(t, whole.Game.Snapshot(&snapshot))
		loaded := load()
		loadSaved(t, loaded.Game, saved(t, whole.Game))
		whole.Step(5)
		loaded.Step(5)
		want := whole.Game.Hash()
		require.Equal(t, want, loaded.Game.Hash())
		require.NoError(t, whole.Game.Restore(&snapshot))
		whole.Step(5)
		require.Equal(t, want, whole.Game.Hash())
	}
}

func TestASteadyTickWithTheLibraryAllocatesNothing(t *testing.T) {
	game, err := engine.Load(swarm(t, 60), engine.Scene("swarm"))
	require.NoError(t, err)
	var view engine.View
	tick := func() {
		game.Step()
		game.View(&view)
	}
	require.NoError(t, game.Press("right"))
	for range 300 {
		tick()
	}
	assert.Zero(t, testing.AllocsPerRun(200, tick))
	assert.Positive(t, game.Shared("score"))
	require.Empty(t, game.Faults())
}

// benchmarkAtEqualDensity gives each entity 400 square pixels.
func benchmarkAtEqualDensity(b *testing.B, script string) {
	for _, size := range []struct{ count, side int }{{1000, 632}, {10_000, 2000}} {
		b.Run(fmt.Sprint(size.count), func(b *testing.B) {
			files := stock(b, "a", script)
			put(files, "prefabs/a.toml", "script = 'a'\ntags = 'a'\ncollider.radius = 3")
			put(files, "scenes/field.toml", fmt.Sprintf("[[entity]]\nprefab = 'a'\ncount = %d\narea = [%d, %[2]d]", size.count, size.side))
			game, err := engine.Load(files, engine.Scene("field"), engine.Workers(1))
			require.NoError(b, err)
			for range 5 {
				game.Step()
			}
			b.ReportAllocs()
			for b.Loop() {
				game.Step()
			}
			require.Empty(b, game.Faults())
			require.Positive(b, game.Shared("score"))
		})
	}
}

func BenchmarkCollisions(b *testing.B) {
	benchmarkAtEqualDensity(b, `event fn on_overlap_a(other: entity) { add_shared("score", 1); }`)
}

func BenchmarkNearest(b *testing.B) {
	benchmarkAtEqualDensity(b, `add_shared("score", 1); loop { assert(nearest("a") != me()); wait; }`)
}
