package engine_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

// gameOfScripts has one entity for each script.
func gameOfScripts(scripts ...string) fstest.MapFS {
	files := fstest.MapFS{"game.toml": {Data: []byte("scene = 's'\n[actions]\nsave = ['S']\nload = ['L']\n[shared]\nn = 0\nseen = 0")}}
	scene := ""
	for i, script := range scripts {
		name := string(rune('a' + i))
		files["scripts/"+name+".tapir"] = &fstest.MapFile{Data: []byte(script)}
		scene += "[[entity]]\nscript = '" + name + "'\n"
	}
	files["scenes/s.toml"] = &fstest.MapFile{Data: []byte(scene)}
	return files
}

func runWithData(t *testing.T, folder string, ticks int, scripts ...string) *engine.Game {
	t.Helper()
	run := enginetest.New(t, gameOfScripts(scripts...), engine.DataFolder(folder))
	run.Step(ticks)
	require.NoError(t, run.Game.Flush())
	return run.Game
}

func TestStoredValuesLastIntoALaterVersionOfTheGame(t *testing.T) {
	folder := t.TempDir()
	runWithData(t, folder, 1, `
		enum Hero { Cat, Dog, Eel }
		struct Run { hero: Hero, times: list<fix> }
		struct Old { n: int }
		var runs = map<string, Run>();
		runs["Zoë"] = Run(Hero.Dog, [1.5, 2.0]);
		store("runs", runs);
		store("gone", Hero.Eel);
		store("changed", Old(1));
		store("number", 1);`)
	game := runWithData(t, folder, 1, `
		enum Hero { Ant, Bee, Cat, Dog }
		struct Run { hero: Hero, times: list<fix> }
		struct Old { n: int, more: int }
		var run = stored("runs", map<string, Run>())["Zoë"];
		assert(run.hero == Hero.Dog && run.times[0] == 1.5);
		assert(stored("gone", Hero.Bee) == Hero.Bee);
		assert(stored("changed", Old(7, 7)).n == 7);
		assert(stored("number", 0.5) == 0.5 && stored("number", 0) == 1);
		set_shared("seen", 1);`)
	assert.EqualValues(t, 1, game.Shared("seen"))
}

func TestGoSharesStoredValuesWithScripts(t *testing.T) {
	type row struct {
		Name string
		Time float64
	}
	folder := t.TempDir()
	run := enginetest.New(t, gameOfScripts(`
		struct Score { name: string, time: fix }
		var table = stored("table", list<Score>());
		table.push(Score(table[0].name + "!", stored("bonus", 0.0)));
		store("table", table);`), engine.DataFolder(folder))
	game := run.Game
	assert.Equal(t, folder, game.DataFolder())
	require.NoError(t, engine.Store(game, "table", []row{{"a", 1.5}}))
	require.NoError(t, engine.Store(game, "bonus", 0.25))
	require.NoError(t, engine.Store(game, "only Go's", map[string]fix.Vec{"home": {X: fix.One}}))
	assert.ErrorContains(t, engine.Store(game, "table", "text"), "`table` can't be stored")
	assert.Error(t, engine.Store(game, "handle", game.Spawn))
	run.Step(1)

	table, _ := engine.Stored[[]row](game, "table")
	assert.Equal(t, []row{{"a", 1.5}, {"a!", 0.25}}, table)
	places, _ := engine.Stored[map[string]fix.Vec](game, "only Go's")
	assert.Equal(t, fix.One, places["home"].X)
	_, found := engine.Stored[string](game, "table")
	assert.False(t, found)
	require.NoError(t, game.Flush())
}

const slotMenu = `
	loop {
		add_shared("n", 1);
		set_shared("seen", stored("count", 0) * 10 + seen_slot());
		if pressed("save") { save_game("a"); store("count", stored("count", 0) + 1); }
		if pressed("load") { load_game("a"); }
		wait;
	}
	fn seen_slot() -> int { if has_save("a") { return 1; } return 0; }
	event fn on_loaded() { add_shared("n", 100); }
	event fn on_save_failed(reason: string) { add_shared("n", 1000); quit(); }`

func tapAction(t *testing.T, game *engine.Game, action string) {
	require.NoError(t, game.Press(action))
	game.Step()
	require.NoError(t, game.Release(action))
	game.Step()
}

func TestAReplayHoldsWhatTheDiskAnswered(t *testing.T) {
	files, folder := gameOfScripts(slotMenu), t.TempDir()
	earlier := enginetest.New(t, files, engine.DataFolder(folder)).Game
	tapAction(t, earlier, "save")
	require.NoError(t, earlier.Flush())

	game := enginetest.New(t, files, engine.DataFolder(folder), engine.OnStorageError(func(error) {})).Game
	game.Step()
	recorder := game.Record()
	tapAction(t, game, "load")
	assert.EqualValues(t, 102, game.Shared("n"))
	assert.EqualValues(t, 11, game.Shared("seen"))

	var before engine.Snapshot
	require.NoError(t, game.Snapshot(&before))
	tapAction(t, game, "save")
	require.NoError(t, game.Restore(&before))
	game.Step()
	assert.EqualValues(t, 21, game.Shared("seen"), "rewinding undoes no write")

	require.NoError(t, game.Flush())
	require.NoError(t, os.RemoveAll(folder))
	tapAction(t, game, "load")
	assert.Greater(t, game.Shared("n"), int32(1000))
	assert.True(t, game.Requests().Quit)
	require.False(t, recorder.Stopped())

	var file bytes.Buffer
	require.NoError(t, recorder.Replay().Write(&file))
	replay, err := engine.ReadReplay(&file)
	require.NoError(t, err)
	again := enginetest.New(t, files, append(replay.Options(), engine.DataFolder(folder))...).Game
	require.NoError(t, replay.Run(again))
	assert.Equal(t, game.Hash(), again.Hash())
	assert.False(t, again.Requests().Quit)
	require.NoError(t, again.Flush())
	assert.NoDirExists(t, folder, "a replay writes nothing")
}

func TestAFailedWriteIsToldToTheCaller(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "files")
	var told []error
	game := enginetest.New(t, gameOfScripts(slotMenu), engine.DataFolder(folder), engine.OnStorageError(func(err error) { told = append(told, err) })).Game
	require.NoError(t, os.WriteFile(folder, nil, 0o644))
	tapAction(t, game, "save")
	require.Error(t, game.Flush())
	game.Step()
	assert.EqualValues(t, 1003, game.Shared("n"))
	assert.EqualValues(t, 10, game.Shared("seen"), "the value is kept in memory, and the slot is empty")
	assert.Len(t, told, 2)
}

func TestSlotsAreUsedInOrder(t *testing.T) {
	game := runWithData(t, t.TempDir(), 6, `
		if stored("round", 0) == 0 { set_shared("n", 5); save_game("a"); }
		wait;
		if stored("round", 0) == 0 { store("round", 1); set_shared("n", 6); load_game("missing"); load_game("a"); delete_save("a"); }
		wait 2;
		assert(!has_save("a"));
		set_shared("seen", 1);`,
		`event fn on_loaded(own: int) { assert(false); }`)
	assert.Equal(t, []int32{5, 1}, []int32{game.Shared("n"), game.Shared("seen")})
}

func TestMistakesWithStoredValuesShowAtLoad(t *testing.T) {
	for script, want := range map[string]string{
		`struct S { all: list<entity> } store("a", S());`:   "`entity` means nothing in another run",
		`say stored("a", me()).is_alive();`:                 "`entity` means nothing in another run",
		`save_game("a"); event fn on_loaded(wrong: int) {}`: "give it no parameters",
	} {
		_, err := engine.Load(gameOfScripts(script))
		assert.ErrorContains(t, err, want)
	}
}

func TestRequestsLastOneTickAndVolumesStay(t *testing.T) {
	run := enginetest.New(t, gameOfScripts(`set_fullscreen(true); set_volumes(0.5, 7); quit();`))
	run.Step(1)
	assert.Equal(t, engine.Requests{Quit: true, EnterFullscreen: true}, run.Game.Requests())
	run.Step(1)
	assert.Zero(t, run.Game.Requests())
	music, sounds := run.Game.Volumes()
	assert.Equal(t, []fix.Fix{fix.One / 2, fix.One}, []fix.Fix{music, sounds})
}

func TestATestThatLoadsForEverStillEnds(t *testing.T) {
	files := gameOfScripts()
	files["a_test.tapir"] = &fstest.MapFile{Data: []byte(`save_game("a"); wait; load_game("a"); wait;`)}
	_, err := engine.RunTest(files, "a_test.tapir", 50)
	assert.ErrorContains(t, err, "has not ended after 50 ticks")
}

func TestGoSeesTheSlotsThatScriptsFill(t *testing.T) {
	run := started(t, "{script = 'a'}", "a", `save_game("one"); wait; delete_save("one");`)
	assert.True(t, run.Game.HasSave("one"))
	assert.False(t, run.Game.HasSave("two"))
	run.Step(1)
	assert.False(t, run.Game.HasSave("one"))
}
