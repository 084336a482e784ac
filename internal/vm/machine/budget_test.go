package machine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
)

// pool is a Governor with so much to give.
type pool struct{ steps, bytes int64 }

func (p *pool) MoreSteps(int, int64) int64 {
	given := min(p.steps, 1000)
	p.steps -= given
	return given
}

func (p *pool) AllowBytes(_ int, total int64) bool { return total <= p.bytes }

func governed(t *testing.T, text string, p pool) *host {
	t.Helper()
	h := start(t, text, Limits{})
	h.runner.Governor, h.runner.FreeSteps, h.runner.FreeBytes = &p, 500, 1000
	return h
}

func TestARefusedRunawayLeavesItsSiblingsRunning(t *testing.T) {
	h := governed(t, `global on = true;
		spawn { while on { } }
		spawn { for i in 0..100 { } say "done"; }`, pool{steps: 5000})
	assert.Equal(t, []string{"done", "step_limit at 2"}, h.tick())
	assert.True(t, h.runner.RanAway())
	assert.InDelta(t, 5650, h.runner.Steps(), 50)
}

func TestManyRefusalsEndEveryTask(t *testing.T) {
	h := governed(t, "global on = true; for i in 0..100 { spawn { while on { } } }", pool{bytes: 1e6})
	assert.Len(t, h.tick(), maxRefusals)
	assert.Zero(t, h.TaskCount())
	assert.Less(t, h.runner.Steps(), int64(3000))
}

func TestTheGovernorBoundsMemory(t *testing.T) {
	h := governed(t, "global c = channel<int>(100000); loop { send(c, 1); }", pool{steps: 1e6, bytes: 40_000})
	assert.Equal(t, []string{"memory_limit at 1"}, h.tick())
	assert.InDelta(t, 40_000, h.Bytes(), 200)
}

func TestGarbageNeverCausesAMemoryFault(t *testing.T) {
	h := start(t, `fn deep(n: int) -> int { if n == 0 { return 0; } var pad = [n; 100]; return deep(n - 1) + pad[n % 100]; }
		deep(100);
		for round in 0..20 {
			var c = channel<[int; 100]>(1000);
			for i in 0..140 { send(c, [i; 100]); }
		}
		say "done";`, Limits{Bytes: 60_000})
	assert.Equal(t, []string{"done"}, h.tick())
}

func TestAHugeTopLevelFrameFaultsInsteadOfBeingAllocated(t *testing.T) {
	var text strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&text, "var a%d = [frame(); 4096];", i)
	}
	h := start(t, text.String()+"wait;", Limits{})
	assert.Less(t, cap(h.memory), 100)
	assert.Equal(t, []string{"memory_limit at 1"}, h.tick())
}

func TestALongBodyCountsAsSeveralSteps(t *testing.T) {
	h := start(t, "global n = 1; for i in 0..100 {"+strings.Repeat("n = n * 3 + i;", 1000)+"}", Limits{})
	require.Empty(t, h.tick())
	assert.Greater(t, h.runner.Steps(), int64(2000))
}

func TestASteadyTickAllocatesNothing(t *testing.T) {
	h := start(t, `global t: task;
		fn double(c: channel<int>) -> int { return receive(c) * 2; }
		loop {
			t.cancel();
			t = spawn { wait 100; };
			var c = channel<int>();
			var doubled = spawn double(c);
			send(c, frame());
			trigger Doubled(await doubled, "text");
			wait;
		}`, Limits{})
	tick := func() {
		for range 100 {
			h.runner.Tick(&h.Instance, 0)
			h.runner.Out.Reset()
		}
	}
	tick()
	assert.Zero(t, testing.AllocsPerRun(10, tick))
	assert.Less(t, h.Bytes(), int64(2000))
}

func TestAStepLimitNamesTheOutermostLoopThatKeptTurning(t *testing.T) {
	for text, line := range map[string]int{
		"while on {\nfor i in 0..300 { n += i; } }":                             2,
		"while on {\nvar i = 0; while i < 300 { i += 1; } }":                    2,
		"while on {\nwork(); }":                                                 2,
		"for i in 0..300 {\nfor j in 0..300 { n += j; } }":                      2,
		"while on {\nwhile on { n += 1; } }":                                    3,
		"for i in 0..9 { if i == 5 {\nwhile on {\nwork(); } } }":                3,
		"for i in 0..6000 { n += i; }\nwhile on {\nfor i in 0..9 { n += i; } }": 3,
	} {
		for _, plain := range []bool{false, true} {
			p := compile(t, "global on = true; global n = 0; fn work() { for i in 0..300 { n += i; } }\n"+text, compiler.Options{NoOptimise: plain})
			h := newHost(p, Limits{TaskSteps: 10_000})
			assert.Equal(t, []string{fmt.Sprint("step_limit at ", line)}, h.tick(), text)
			assert.InDelta(t, 10_000+faultSteps, h.runner.Steps(), 1, "watching takes no steps")
		}
	}
}

func TestANewInstanceAllocatesOnlyItsTasksAndItsMemory(t *testing.T) {
	p := compile(t, "global n = 1; wait;", compiler.Options{})
	var in Instance
	assert.InDelta(t, 2, testing.AllocsPerRun(10, func() { in = NewInstance(p) }), 0)
	assert.Equal(t, 1, in.TaskCount())
}
