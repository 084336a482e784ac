package machine

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
)

// tickLiterally follows the language's definition of a tick word for word.
func (h *host) tickLiterally() []string {
	r, in := h.runner, &h.Instance
	r.in, r.tickState = in, tickState{}
	mayGoOn := func(t *task) bool { return t.state.isBlocked() && in.canContinue(t) }
	for r.index = 0; r.index < len(in.tasks); r.index++ {
		if t := r.task(); t.state == ready || mayGoOn(t) {
			r.runAlone(t)
		} else if t.state == sleeping {
			t.countDown(1)
		}
	}
	for again := true; again; {
		again = false
		firstNew := len(in.tasks)
		for r.index = 0; r.index < len(in.tasks); r.index++ {
			if t := r.task(); mayGoOn(t) || r.index >= firstNew && t.state == ready {
				r.runAlone(t)
				again = true
			}
		}
	}
	in.removeDead(&r.scratch)
	in.frame++
	return h.drain()
}

// crowd returns a script whose tasks get in each other's way as much as they can.
func crowd(random *rand.Rand, tasks int) string {
	const funcs = 5
	var text strings.Builder
	fmt.Fprintf(&text, `global t: [task<int>; %[1]d];
global c: [channel<int>; 3];
global seed = %[2]d;
fn roll(n: int) -> int { seed = (seed * 75 + 74) %% 65537; return seed %% n; }
for i in 0..3 { c[i] = channel<int>(i + 1); }
`, tasks, random.IntN(60000))
	for f := range funcs {
		fmt.Fprintf(&text, "for i in 0..%d { t[i * %d + %d] = spawn f%[3]d(i * %[2]d + %[3]d); }\n", tasks/funcs, funcs, f)
	}
	actions := []string{
		"send(c[roll(3)], me);", "send(c[0], me);", "say me, receive(c[roll(3)]);", "say me, receive(c[0]);",
		"try_send(c[roll(3)], me);", "try_receive(c[roll(3)]);", "say me, await t[roll(N)];", "wait roll(3);",
		"t[roll(N)].pause();", "t[roll(N)].resume();", "t[roll(N)].resume();", "if roll(4) == 0 { t[roll(N)].cancel(); }",
		"if roll(30) == 0 { close(c[2]); c[2] = channel<int>(1); }", "if roll(3) == 0 { t[roll(N)] = spawn fF(me + 1000); }",
	}
	for f := range funcs {
		fmt.Fprintf(&text, "fn f%d(me: int) -> int {\nfor turn in 0..%d {\n", f, 1+random.IntN(4))
		for range 1 + random.IntN(5) {
			action := actions[random.IntN(len(actions))]
			text.WriteString(strings.NewReplacer("N", fmt.Sprint(tasks), "F", fmt.Sprint(random.IntN(funcs))).Replace(action) + "\n")
		}
		text.WriteString("say me, turn;\n}\nreturn me;\n}\n")
	}
	return text.String()
}

func eachCrowd(t *testing.T, check func(a, b *host, text string)) {
	t.Helper()
	for seed := range uint64(400) {
		text := crowd(rand.New(rand.NewPCG(seed, 1)), []int{5, 10, 20, 150}[seed%4])
		p := compile(t, text, compiler.Options{})
		limits := Limits{Tasks: 300, Spawns: 300}
		check(newHost(p, limits), newHost(p, limits), text)
	}
}

func TestRunningBlockedTasksGivesTheOrderOfLiteralSweeps(t *testing.T) {
	lines := 0
	eachCrowd(t, func(quick, literal *host, text string) {
		for range 8 {
			log := quick.tick()
			require.Equal(t, literal.tickLiterally(), log, text)
			lines += len(log)
		}
		require.Equal(t, literal.saved(t), quick.saved(t), text)
	})
	require.Greater(t, lines, 20_000, "the scripts should do enough to tell")
}

func TestSkippingIdleTicksChangesNothing(t *testing.T) {
	skipped := 0
	eachCrowd(t, func(skipping, ticking *host, text string) {
		for ticking.Frame() < 12 {
			require.Equal(t, ticking.tick(), skipping.tick(), text)
			idle := min(skipping.Idle(), 3)
			skipping.Skip(idle)
			for range idle {
				require.Empty(t, ticking.tick(), text)
				skipped++
			}
		}
		require.Equal(t, ticking.saved(t), skipping.saved(t), text)
	})
	require.Greater(t, skipped, 1000)
}

func TestACopyGoesOnAsTheOriginalDid(t *testing.T) {
	var snapshot Instance
	eachCrowd(t, func(h, _ *host, text string) {
		h.tick()
		snapshot.CopyFrom(&h.Instance)
		first, second, state := h.tick(), h.tick(), h.saved(t)
		h.CopyFrom(&snapshot)
		require.Equal(t, first, h.tick(), text)
		require.Equal(t, second, h.tick(), text)
		require.Equal(t, state, h.saved(t), text)
	})
}
