package debugger

import (
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/debuggee"
)

func liveBytes() int {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return int(memory.HeapAlloc)
}

func TestTheHistoryKeepsToItsMemoryAndSaysSo(t *testing.T) {
	const budget = 8 << 20
	for name, script := range map[string]string{
		"small": "loop { wait 50; }",
		"heaps": `var names = [f"a{me().index}", "b"]; var seen = map<int, string>(); seen[1] = names[0]; var c = channel<int>(); loop { wait 50; }`,
	} {
		for _, byHost := range []bool{false, true} {
			d := New(Options{HistoryBytes: budget, HostChanges: byHost})
			game, err := engine.Load(fstest.MapFS{"a.tapir": {Data: []byte(script)}}, engine.Prefab("a", "a.tapir"), debuggee.Option(d).(engine.Option))
			require.NoError(t, err)
			for range 2000 {
				_, err = game.Spawn("a")
				require.NoError(t, err)
			}
			for frame := 0; frame < 60 || !byHost && frame < 2000; frame++ {
				game.Step()
			}
			assert.Regexp(t, `reaches back to tick [1-9].*all that fits`, d.HistoryReach(), name)
			with := liveBytes()
			d.history = history{}
			assert.LessOrEqual(t, with-liveBytes(), budget, name)
			runtime.KeepAlive(game)
		}
	}
}

func TestABreakpointFollowsItsLine(t *testing.T) {
	const before = "a\nwait\nb\nwait\nc"
	for after, want := range map[string][5]int{
		"new\n" + before:                     {2, 3, 4, 5, 6},
		"a\nwait\nB\nwait\nc":                {1, 2, 3, 4, 5},
		"a\nwait\nc":                         {1, 2, 3, 3, 3},
		"x\na\n  wait\ny\nb\n  wait\nc\nend": {2, 3, 5, 6, 7},
	} {
		var got [5]int
		for i := range got {
			got[i] = followLine(i+1, before, after)
		}
		assert.Equal(t, want, got, after)
	}
}

func TestBracesInAMessage(t *testing.T) {
	for message, want := range map[string][3]string{
		`a {m["}"]} b`: {"a ", `m["}"]`, " b"}, "{match n { else => 1 }}": {"", "match n { else => 1 }", ""}, "{{x}}": {"{", "", "x}}"}, "a { b": {"a {", "", " b"}, "} {x}": {"}", "", " {x}"},
	} {
		before, inside, after := cutBraces(message)
		assert.Equal(t, want, [3]string{before, inside, after})
	}
}
