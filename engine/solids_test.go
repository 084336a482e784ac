package engine_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

// yard returns a game whose first scene has some entities, with more files from pairs of a path and a text.
func yard(entities string, pairs ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for path, text := range map[string]string{
		"game.toml":          "scene = 'yard'\nshared = { log = '' }",
		"scenes/yard.toml":   "entity = [\n" + entities + "\n]",
		"scenes/empty.toml":  "",
		"prefabs/hero.toml":  "tags = ['hero']\ncollider = { size = [10, 10], body = true }",
		"prefabs/floor.toml": "tags = ['floor']\ncollider = { size = [100, 10], solid = true }",
		"prefabs/ledge.toml": "tags = ['ledge']\ncollider = { size = [100, 10], one_way = true }",
		"prefabs/post.toml":  "tags = ['post']\ncollider = { size = [2, 40] }",
		"prefabs/crate.toml": "tags = ['crate']\nscript = 'heavy'\ncollider = { size = [10, 10], body = true, solid = true }",
		"scripts/heavy.tapir": `property velocity: fix2;
			loop { velocity.y = (velocity.y + 0.5).min(4); wait; }
			event fn on_drop() { drop_through(); }
			event fn on_ghost() { set_collider(false); }`,
	} {
		put(files, path, text)
	}
	for i := 0; i < len(pairs); i += 2 {
		put(files, pairs[i], pairs[i+1])
	}
	return files
}

// yardCase is a scene, the script "own" that its entities may run, and a test. In both, note adds to a log.
type yardCase struct{ entities, own, test, log string }

func (c yardCase) run(t *testing.T) {
	const note = "\nfn note(text: string) { shared_entity(\"test\").send(\"on_note\", text); }"
	test := `global log: string; set_shared("test", me()); event fn on_note(text: string) { log += text + " "; }` + "\n" +
		c.test + "\n" + `assert(log.trim() == "` + c.log + `");`
	_, err := engine.RunTest(yard(c.entities, "scripts/own.tapir", c.own+note, "a_test.tapir", test), "a_test.tapir", 500)
	assert.NoError(t, err)
}

func TestSolidsAndBodies(t *testing.T) {
	for name, c := range map[string]yardCase{
		"a corner stops both parts, x first": {
			`{ prefab = "hero", script = "own", properties = { velocity = [900, 900] } },
			 { at = [30, 0], collider = { size = [10, 200], solid = true } }, { prefab = "floor", at = [0, 50] }`,
			`event fn on_blocked(normal: int2) { note(f"{normal.x},{normal.y}"); note(f"{on_right_wall() && on_floor()}"); }`,
			`wait 5; assert(nearest("hero").position() == fix2(20, 40) && nearest("hero").get("velocity", fix2(1, 1)) == fix2(0, 0));`,
			"-1,0 true 0,-1 true",
		},
		"a circle with an offset counts as its box": {
			`{ at = [54, 0], tags = ["ball"], script = "heavy", collider = { radius = 5, offset = [0, 3], body = true } }, { prefab = "floor", at = [0, 50] }`,
			``, `wait 30; assert(nearest("ball").position() == fix2(54, 37));`, "",
		},
		"a solid or a body that is off stops nothing": {
			`{ prefab = "hero", script = "heavy" }, { prefab = "floor", at = [0, 20], script = "own" }, { prefab = "floor", at = [0, 60] }`,
			`wait 20; set_collider(false);`,
			`var hero = nearest("hero"); wait 15; assert(hero.position().y == 10);
			 wait 40; assert(hero.position().y == 50); hero.send("on_ghost"); wait 20; assert(hero.position().y > 70);`, "",
		},
		"a drop is through one ledge, and no floor": {
			`{ prefab = "hero", script = "heavy" }, { prefab = "ledge", at = [0, 10] }, { prefab = "ledge", at = [0, 12] }, { prefab = "floor", at = [0, 60] }`,
			``, `var hero = nearest("hero");
			 for y in [2, 50, 50] { wait 3; hero.send("on_drop"); wait 30; assert(hero.position().y == to_fix(y)); }`, "",
		},
		"a drop waits for the body to move": {
			`{ prefab = "hero", script = "own" }, { prefab = "ledge", at = [0, 10] }`,
			`property velocity: fix2; wait 2; note(f"{on_floor()}"); drop_through(); wait 5; note(f"{on_floor()}"); velocity.y = 1;`,
			`wait 20; assert(nearest("hero").position().y > 10);`, "true false",
		},
		"a drop gets through a ledge that sinks faster at first": {
			`{ prefab = "hero", script = "heavy" }, { prefab = "ledge", at = [0, 10], properties = { velocity = [0, 2] } }`,
			``, `wait 3; nearest("hero").send("on_drop"); wait 60; assert(nearest("hero").position().y > nearest("ledge").position().y + 20);`, "",
		},
		"a lift carries from its first tick": {
			`{ prefab = "hero" }, { prefab = "floor", at = [0, 10], script = "own" }`,
			`property position: fix2; loop { position += fix2(3, 2); wait; }`,
			`wait 10; assert(nearest("hero").position() == fix2(30, 20));`, "",
		},
		"crates stack, and ride a lift together": {
			`{ prefab = "crate", at = [0, -30] }, { prefab = "crate", at = [4, -10] }, { prefab = "hero", at = [0, -60], script = "heavy" },
			 { prefab = "floor", at = [0, 10], script = "own" }`,
			`property velocity: fix2; wait 40; velocity = fix2(1, -3); wait 10; velocity = fix2(0, 0);`,
			`wait 60; assert(nearest("hero").position() == fix2(10, -50));`, "",
		},
		"a crush is told once": {
			`{ prefab = "hero", script = "own" }, { prefab = "floor", at = [0, 10] }, { prefab = "floor", at = [0, -20], properties = { velocity = [0, 1] } }`,
			`event fn on_crushed() { note("crushed"); }`, `wait 20; assert(nearest("hero").position().y == 0);`, "crushed",
		},
		"the events are a script's own if it is no body": {
			`{ tags = ["door"], script = "own" }`, `event fn on_blocked(by: string) { note(by); }`,
			`nearest("door").send("on_blocked", "key"); wait 3;`, "key",
		},
		"lying flush is a touch for both, and no overlap": {
			`{ prefab = "hero", script = "own", properties = { velocity = [0, 3] } }, { prefab = "floor", at = [0, 20], script = "own" }`,
			`event fn on_touch_floor() { note("touch"); } event fn on_touch_hero() { note("touch"); }
			 event fn on_overlap_floor() { note("overlap"); } event fn on_overlap_hero() { note("overlap"); }`,
			`wait 20;`, "touch touch",
		},
		"a sweep goes in order, whatever the tags": {
			`{ script = "own", collider = { radius = 1, swept = true }, properties = { velocity = [500, 0] } },
			 { prefab = "post", at = [300, 0] }, { prefab = "floor", at = [200, 0] }, { prefab = "post", at = [100, 0] }, { prefab = "post", at = [400, 0] }`,
			`event fn on_touch_floor() { note("floor"); }
			 event fn on_touch_post(post: entity) { note(f"{post.position().x}"); if post.position().x == 300 { despawn(); } }`,
			`wait 5;`, "100.0 floor 300.0",
		},
		"what is passed hears of it, and overlaps once": {
			`{ prefab = "hero", properties = { velocity = [100, 0] } }, { prefab = "post", at = [50, 0], script = "own" }, { prefab = "post", at = [200, 0], script = "own" }`,
			`event fn on_overlap_hero() { note(f"{me().position().x}"); }`, `wait 9;`, "50.0 200.0",
		},
		"a sweep meets what comes the other way": {
			`{ script = "own", collider = { radius = 1, swept = true }, properties = { velocity = [50, 0] } },
			 { prefab = "post", at = [64, 0], properties = { velocity = [-10, 0] } }`,
			`event fn on_touch_post() { note("hit"); }`, `wait 9;`, "hit",
		},
		"a body touches nothing behind a wall, and a jump nothing between": {
			`{ prefab = "hero", script = "own", properties = { velocity = [0, 500] } }, { prefab = "floor", at = [0, 30] }, { prefab = "post", at = [0, 100] }`,
			`property position: fix2; wait 3; position.y = 300; event fn on_touch_post() { note("hit"); }`, `wait 9;`, "",
		},
		"a despawned bullet starts no second handler": {
			`{ script = "own", collider = { radius = 1 } }, { prefab = "post", count = 3 }`,
			`event fn on_touch_post() { note("hit"); despawn(); } event fn on_overlap_post() {}`, `wait 5;`, "hit",
		},
		"a touch ends with its scene": {
			`{ prefab = "hero", script = "own", persistent = true, properties = { velocity = [0, 9] } }, { prefab = "floor", at = [0, 10] }`,
			`event fn on_touch_floor() { note("touch"); } event fn on_blocked() { note("blocked"); }`, `change_scene("empty"); wait 5;`, "",
		},
	} {
		t.Run(name, c.run)
	}
}

func TestATouchEndsWithASceneThatGoChanges(t *testing.T) {
	run := enginetest.New(t, yard(`{ prefab = "hero", script = "own", persistent = true }, { prefab = "post" }`,
		"scripts/own.tapir", `event fn on_touch_post() { say "touch"; } event fn on_call() { say "call"; }`))
	run.Step(1)
	for hero := range run.Game.Tagged("hero") {
		run.Send(hero, "on_call")
	}
	require.NoError(t, run.Game.ChangeScene("empty"))
	run.Step(2)
	assert.Equal(t, []string{"call"}, run.Said())
}

func TestCollisionsWaitForRoomAndFaultNothing(t *testing.T) {
	run := enginetest.New(quiet{t}, yard(`{ script = "own", collider = { radius = 9 } }, { prefab = "post", count = 20 }`,
		"scripts/own.tapir", `event fn on_touch_post() { add_shared("touches", 1); wait 5; }`),
		engine.Limits{Instance: vm.Limits{Tasks: 8}})
	run.Step(3)
	assert.EqualValues(t, 6, run.Game.Shared("touches"))
	run.Step(30)
	assert.EqualValues(t, 20, run.Game.Shared("touches"))
	require.Len(t, run.Said(), 1)
	assert.Contains(t, run.Said()[0], "some collision events were left out")
}

func TestMistakesWithSolidsAreFoundAtLoad(t *testing.T) {
	_, err := engine.Load(yard(`{ collider = { radius = 3, one_way = true } }`))
	assert.ErrorContains(t, err, "a solid is a box")

	game, err := engine.Load(yard(`{ prefab = "post", script = "heavy" }, { prefab = "hero", script = "own" }`,
		"prefabs/crate.toml", "", "scripts/own.tapir",
		`event fn on_blocked(normal: fix2) {} say raycast(fix2(0, 0), fix2(1, 1), "").found, raycast(fix2(0, 0), fix2(1, 1), "pots").found;`))
	require.NoError(t, err)
	var messages []string
	for _, warning := range game.Warnings() {
		messages = append(messages, warning.Message)
	}
	assert.ElementsMatch(t, []string{
		"`drop_through` is for bodies, and no prefab with this script is one", "`on_blocked` will not hear of solids", "nothing has the tag `pots`",
	}, messages)
}

func TestAReloadMakesAndUnmakesSolids(t *testing.T) {
	files := yard(`{ prefab = "hero", script = "heavy" }, { prefab = "floor", at = [0, 20] }, { prefab = "post", at = [0, 100] }`)
	run := enginetest.New(t, files)
	hero := run.Game.Space().Nearest("hero", fix.Vec{}, engine.Anywhere, ecs.Entity{})
	run.Step(20)
	assert.True(t, enginetest.Get(run, components.Body, hero).OnFloor)

	put(files, "prefabs/floor.toml", strings.Replace(string(files["prefabs/floor.toml"].Data), "true", "false", 1))
	put(files, "prefabs/post.toml", "collider = { size = [2, 40], solid = true }")
	_, err := run.Game.Reload()
	require.NoError(t, err)
	run.Step(60)
	assert.Equal(t, pixelAt(0, 75), enginetest.Get(run, components.Position, hero).Vec)
}
