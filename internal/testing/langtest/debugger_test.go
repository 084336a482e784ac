package langtest

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/testing/daptest"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/debugger"
)

// playForDebugger returns the hash after each tick, and all that was said.
func playForDebugger(text string, goesOn func(frame int) bool, options ...engine.Option) (story []string, err error) {
	game, err := engine.Load(fstest.MapFS{"random.tapir": {Data: []byte(text)}}, append(options,
		engine.Prefab("random", "random.tapir"), engine.AllowUnhandledTriggers(),
		engine.OnSay(func(line engine.Line) { story = append(story, line.String()) }),
		engine.OnFault(func(fault engine.Fault) { story = append(story, fault.Error()) }),
	)...)
	if err == nil {
		_, err = game.Spawn("random")
	}
	for i := 0; goesOn(i) && err == nil; i++ {
		game.Step()
		story = append(story, fmt.Sprint(game.Hash()))
	}
	return story, err
}

// moment is all that the debugger shows of the thread that has stopped.
func moment(c *daptest.Client) string {
	text, stack := []string{c.Eval("tick")}, c.Stack()
	for _, frame := range stack {
		text = append(text, fmt.Sprint(frame.Name, frame.Line, frame.Column), c.Show(c.Scopes(frame)["Locals"]))
	}
	scopes := c.Scopes(stack[0])
	return strings.Join(append(text, c.Show(scopes["Globals"]), c.Show(scopes["Properties"])), "\n")
}

func TestRandomProgramsStepBackThroughWhatTheySteppedThrough(t *testing.T) {
	const steps = 16
	eachSeed(t, func(t *testing.T, seed uint64) {
		if seed%8 != 0 {
			t.Skip("stepping is slow, so it takes one program in eight")
		}
		g := generate(seed, noEdit)
		_, frames := g.predict()
		if frames > maxModelFrames {
			t.Skip("the program runs too long")
		}
		r := rand.New(rand.NewPCG(seed, 1))
		d := debugger.New(debugger.Options{HostChanges: r.IntN(2) == 0})
		c := daptest.New(t, func(in io.Reader, out io.Writer) error { return debugadapter.Attach(in, out, d) })
		c.Do("initialize", nil)
		c.Do("attach", daptest.Args{"stopOnEntry": true})
		got := make(chan []string, 1)
		var hasLeft atomic.Bool
		go func() {
			story, _ := playForDebugger(g.text(), func(frame int) bool {
				frames = max(frames, frame)
				return frame < frames || !hasLeft.Load()
			}, debuggee.Option(d).(engine.Option))
			got <- story
		}()
		c.Await("stopped")
		for range r.IntN(60) {
			c.Move("stepIn")
		}

		// Steps back retrace any mixture of steps forwards.
		var seen []string
		for range steps {
			seen = append(seen, moment(c))
			c.Move([]string{"stepIn", "stepIn", "stepIn", "next"}[r.IntN(4)])
		}
		for i := len(seen) - 1; i >= 0; i-- {
			c.Move("stepBack")
			require.Equal(t, seen[i], moment(c), "back to step %d", i)
		}

		// With no steps to retrace, each is searched for. Within one call, a step over undoes it.
		c.Break("/random.tapir", daptest.Args{"line": c.Stack()[0].Line})
		c.Move("stepIn")
		c.Move("reverseContinue")
		c.Break("/random.tapir")
		for range steps {
			before, thread, depth := moment(c), c.Stop.ThreadId, len(c.Stack())
			if c.Move("stepBack"); c.Stop.Description != "" {
				break
			}
			if c.Stop.ThreadId == thread && len(c.Stack()) == depth {
				earlier := moment(c)
				c.Move("next")
				require.Equal(t, before, moment(c))
				c.Move("stepBack")
				require.Equal(t, earlier, moment(c))
			}
		}
		hasLeft.Store(true)
		c.Do("disconnect", nil)
		story := <-got
		want, err := playForDebugger(g.text(), func(frame int) bool { return frame < frames })
		require.NoError(t, err)
		require.Equal(t, want, story)
	})
}
