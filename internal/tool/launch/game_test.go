package launch

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/testing/daptest"
	"github.com/tapir/tapir/internal/tool/debugger"
)

const bat = `property hp: int;
property position: fix2;
event fn on_hit(damage: int) {
    hp -= damage;
}
loop {
    position.x += 1;
    wait 2;
}
`

const hunter = `wait 10;
entity(700, 1).send("on_hit", 2);
wait 10;
entity(700, 1).set("hp", 1);
add_shared("score", 5);
say "shot";
store("runs", stored("runs", 0) + 1);
save_game("slot");
wait 10;
say "end", stored("runs", 0), held("jump");
quit();
`

func cave(t testing.TB, bats int) (folder string) {
	folder = t.TempDir()
	write(t, folder, "game.toml", "scene = \"cave\"\n[actions]\njump = [\"Space\"]\n[shared]\nscore = 0\n")
	write(t, folder, "scripts/bat.tapir", bat)
	write(t, folder, "scripts/hunter.tapir", hunter)
	write(t, folder, "prefabs/bat.toml", "script = \"scripts/bat.tapir\"\n[properties]\nhp = 9\n")
	write(t, folder, "prefabs/hunter.toml", "script = \"scripts/hunter.tapir\"\n")
	write(t, folder, "scenes/cave.toml", fmt.Sprintf("[[entity]]\nprefab = \"bat\"\ncount = %d\n[[entity]]\nprefab = \"hunter\"\n", bats))
	return folder
}

func TestOneBatOfTenThousandCanBeFollowed(t *testing.T) {
	folder := cave(t, 10_000)
	c, script := start(t, args{"program": folder}), filepath.Join(folder, "scripts", "bat.tapir")
	c.Break(script, args{"line": 8, "condition": "me().index == 700"})
	c.Move("continue")
	threads := c.Threads()
	assert.Len(t, threads, debugger.MaxThreads)
	assert.Equal(t, "bat (entity 700.1): <top level>", threads[0].Name)
	assert.Contains(t, fmt.Sprint(threads[:4]), "hunter")
	c.Eval(":threads entity 9999.")
	assert.Len(t, c.Threads(), 2)

	c.Break(script, args{"line": 7})
	assert.Equal(t, "<top level>:7", c.Move("next"))
	assert.Equal(t, threads[0].Id, c.Stop.ThreadId)
	assert.Equal(t, "entity(700, 1) 2", c.Eval("me()")+" "+c.Eval("tick"))
	assert.Equal(t, "fix2(2.0, 0.0) fix2(1.0, 0.0) 9", c.Eval("position + fix2(1, 0)")+" "+c.Eval("entity(3, 1).position()")+" "+c.Eval(`entity(3, 1).get("hp", 0)`))
	for _, changes := range []string{"random()", `create("bat", position)`} {
		assert.Contains(t, c.Eval(changes), "could change the game")
	}
}

func TestGoingBackFindsWhoChangedAPropertyAndRepeatsNoEffect(t *testing.T) {
	folder, data := cave(t, 1000), t.TempDir()
	c := start(t, args{"program": folder, "data": data})
	c.Break(filepath.Join(folder, "scripts", "bat.tapir"), args{"line": 7, "condition": "me() == entity(700, 1) && tick == 26"})
	c.Move("continue")
	c.Break(filepath.Join(folder, "scripts", "bat.tapir"))
	assert.Equal(t, "score=5", c.Show(c.Scopes(c.Stack()[0])["Shared"]))
	// The stored value and the saved game must not come back.
	require.Eventually(t, func() bool { return len(playersFiles(data)) == 2 }, time.Minute, time.Millisecond)
	for _, file := range playersFiles(data) {
		require.NoError(t, os.Remove(file))
	}
	c.Watch("hp")
	assert.Equal(t, "<top level>:4", c.Move("reverseContinue"))
	assert.Contains(t, c.Stop.Description, "`hp` changed from 7 to 1")
	assert.Contains(t, c.Threads()[0].Name, "hunter")
	assert.Equal(t, "on_hit:4", c.Move("reverseContinue"))
	assert.Equal(t, "damage=2 score=0", c.Locals()+" "+c.Show(c.Scopes(c.Stack()[0])["Shared"]))

	c.Watch(`shared("score")`)
	c.Move("continue")
	assert.Equal(t, "21 5", c.Eval("tick")+" "+c.Eval(`shared("score")`))
	assert.Equal(t, "<top level>:5", c.Move("reverseContinue"))
	c.Do("setDataBreakpoints", args{"breakpoints": []args{}})
	c.Break(filepath.Join(folder, "scripts", "hunter.tapir"), args{"line": 11})
	assert.Equal(t, "<top level>:11", c.Move("continue"))
	c.Move("reverseContinue")
	c.Break(filepath.Join(folder, "scripts", "hunter.tapir"))
	c.Finish()
	assert.Equal(t, 1, strings.Count(c.Output, "shot\n"))
	assert.Contains(t, c.Output, "end 1 false\n"+summary(t, folder, 31))
	assert.Empty(t, playersFiles(data))
}

func playersFiles(folder string) (files []string) {
	_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, path)
		}
		return nil
	})
	return files
}

// summary is what a run with no debugger ends in.
func summary(t testing.TB, folder string, frames int) string {
	game, err := engine.Load(os.DirFS(folder), engine.OnSay(func(engine.Line) {}))
	require.NoError(t, err)
	for range frames {
		game.Step()
	}
	return fmt.Sprintf("frames %d\nscore %d\nhash %016x\n", frames, game.Shared("score"), game.Hash())
}

func TestAValueOfAWaitingEntityOrASharedOneCanBeSet(t *testing.T) {
	folder := cave(t, 3)
	write(t, folder, "scripts/hunter.tapir", "var name = \"a\";\nwait 10;\nsay name, shared(\"score\");\nquit();\n")
	c := start(t, args{"program": folder})
	c.Break(filepath.Join(folder, "scripts", "bat.tapir"), args{"line": 7, "condition": "tick == 4"})
	c.Move("continue")
	c.Break(filepath.Join(folder, "scripts", "bat.tapir"))
	for _, thread := range c.Threads() {
		if strings.HasPrefix(thread.Name, "hunter") {
			c.Stop.ThreadId = thread.Id
		}
	}
	scopes := c.Scopes(c.Stack()[0])
	c.Do("setVariable", args{"variablesReference": scopes["Locals"], "name": "name", "value": `name + "new"`})
	c.Do("setVariable", args{"variablesReference": scopes["Shared"], "name": "score", "value": "12"})
	assert.Equal(t, "<top level>:3", c.Move("next"))
	c.Move("reverseContinue")
	c.Finish()
	assert.Contains(t, c.Output, "anew 12\n")
}

func TestGoingBackAcrossALoadedGame(t *testing.T) {
	folder := cave(t, 3)
	write(t, folder, "scripts/hunter.tapir", "event fn on_loaded() {\n    wait 3;\n    quit();\n}\nwait 5;\nsave_game(\"a\");\nwait 40;\nload_game(\"a\");\n")
	c, script := start(t, args{"program": folder}), filepath.Join(folder, "scripts", "hunter.tapir")
	c.Break(script, args{"line": 3}, args{"line": 8})
	var ticks []string
	for _, command := range []string{"continue", "continue", "reverseContinue", "continue"} {
		c.Move(command)
		ticks = append(ticks, c.Eval("tick"))
	}
	assert.Equal(t, []string{"45", "9", "45", "9"}, ticks)
	assert.Zero(t, c.Finish())
}

func TestAReplayKeepsItsInputAfterAValueIsSet(t *testing.T) {
	folder := cave(t, 3)
	write(t, folder, "scripts/hunter.tapir", "global jumps = 0;\nloop {\n    if pressed(\"jump\") {\n        jumps += 1;\n        say tick_of(), jumps;\n    }\n    wait;\n}\nfn tick_of() -> int { return frame(); }\n")
	game, err := engine.Load(os.DirFS(folder), engine.OnSay(func(engine.Line) {}))
	require.NoError(t, err)
	recorder, file := game.Record(), filepath.Join(t.TempDir(), "bug.replay")
	for frame := range 100 {
		require.NoError(t, game.Release("jump"))
		if frame%40 == 10 {
			require.NoError(t, game.Press("jump"))
		}
		game.Step()
	}
	require.NoError(t, recorder.Replay().WriteFile(file))

	for _, sets := range []bool{false, true} {
		c, script := start(t, args{"program": folder, "replay": file}), filepath.Join(folder, "scripts", "hunter.tapir")
		c.Break(script, args{"line": 4})
		moves(c, "continue", "continue", "continue", "reverseContinue", "reverseContinue")
		c.Break(script)
		if !sets {
			assert.Zero(t, c.Finish())
			assert.Equal(t, fmt.Sprintf("10 1\n50 2\n90 3\nframes 100\nscore 0\nhash %016x\n", game.Hash()), c.Output)
			continue
		}
		c.Set("jumps", "100")
		c.Finish()
		assert.Regexp(t, `(?s)10 101\n50 102\n90 103\n.*differs.*frames 100`, c.Output)
	}
}

func TestATestStopsAtItsAssertAndGoesBackThroughItsInput(t *testing.T) {
	folder := cave(t, 3)
	test := write(t, folder, "scripts/jump_test.tapir", "press(\"jump\");\nwait 2;\nvar was = held(\"jump\");\nrelease(\"jump\");\nwait 2;\nassert(!was);\n")
	c := start(t, args{"program": test})
	assert.Equal(t, "<top level>:6", c.Move("continue"))
	assert.Equal(t, "exception", c.Stop.Reason)
	assert.Equal(t, ":6 :5 :4 :3", moves(c, "stepBack", "stepBack", "stepBack", "stepBack"))
	assert.Equal(t, "true", c.Eval(`held("jump")`))
	c.Move("continue")
	assert.Equal(t, 3, c.Finish())
	assert.Contains(t, c.Output, "FAIL  scripts/jump_test.tapir")
}

func TestBreakpointsOutlastAReloadOfAGame(t *testing.T) {
	folder := cave(t, 2)
	c, script := start(t, args{"program": filepath.Join(folder, "scripts", "hunter.tapir")}), filepath.Join(folder, "scripts", "bat.tapir")
	c.Break(script, args{"line": 8, "condition": "tick >= 4 && me().index == 1"})
	moves(c, "continue", "continue", "continue", "reverseContinue")
	write(t, folder, "scripts/bat.tapir", "# Bats\n\n"+strings.Replace(bat, "+= 1", "= 99", 1))
	assert.Equal(t, "<top level>:10", c.Move("continue"))
	assert.Equal(t, "7 99.0", c.Eval("tick")+" "+c.Eval("position.x"))
	c.Move("reverseContinue")
	assert.Contains(t, c.Stop.Description, "reaches back to tick 7")
}

const demoFolder = "../../../assets"

// playDemo stops it after a minute and a bit.
func playDemo(t testing.TB) *daptest.Client {
	folder, err := filepath.Abs(demoFolder)
	require.NoError(t, err)
	c := start(t, args{"program": folder, "frames": 3800})
	c.Break(filepath.Join(folder, "scripts", "player.tapir"), args{"line": loopOfThePlayer(t, folder), "condition": "tick >= 3700"})
	c.Move("continue")
	c.Break(filepath.Join(folder, "scripts", "player.tapir"))
	return c
}

func loopOfThePlayer(t testing.TB, folder string) int {
	text, err := os.ReadFile(filepath.Join(folder, "scripts", "player.tapir"))
	require.NoError(t, err)
	before, _, found := strings.Cut(string(text), "    wait;\n")
	require.True(t, found)
	return 1 + strings.Count(before, "\n")
}

func TestTheDemoGoesBackAMinuteAndEndsInItsUsualHash(t *testing.T) {
	c := playDemo(t)
	c.Move("reverseContinue")
	assert.Equal(t, "true", c.Eval("tick > 0 && tick <= 100"), c.Stop.Description)
	assert.NotContains(t, c.Stop.Description, "memory")
	c.Finish()
	assert.Contains(t, c.Output, summary(t, demoFolder, 3800))
}

// BenchmarkStepBack times the request and the stop in the demo, and reports the live heap with a minute of history.
func BenchmarkStepBack(b *testing.B) { stepBack(b, playDemo(b)) }

func stepBack(b *testing.B, c *daptest.Client) {
	for b.Loop() {
		c.Do("stepBack", args{"threadId": c.Stop.ThreadId})
		c.Await("stopped")
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapAlloc)/(1<<20), "MiB")
}

// BenchmarkStepBackInACrowd is the same among 10,000 entities, after a minute.
func BenchmarkStepBackInACrowd(b *testing.B) {
	folder := cave(b, 10_000)
	script := write(b, folder, "scripts/hunter.tapir", "loop { wait; }\n")
	c := start(b, args{"program": folder})
	c.Break(script, args{"line": 1, "column": 8, "condition": "tick == 3600"})
	c.Move("continue")
	stepBack(b, c)
}
