// Package enginetest steps a game frame by frame in a Go test, with no window.
//
//	func TestAnUntouchedCoinGoes(t *testing.T) {
//		run := enginetest.New(t, os.DirFS("mygame"))
//		run.Spawn("coin")
//		if fired := run.Until("RemoveMe", 600); fired.Frame != 420 {
//			t.Errorf("removed in frame %d", fired.Frame)
//		}
//	}
//
// Whatever goes wrong stops the test at the line that called: a game that does
// not load, a refused spawn or event, and any script's fault, which is shown with
// the script's own line.
package enginetest

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/spell"
)

// TB is the part of testing.TB that a [Run] needs.
type TB interface {
	Helper()
	Logf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Run is a game under test.
type Run struct {
	// Game may be used directly, as for saving or for setting input.
	Game *engine.Game

	t           TB
	triggers    []engine.Fired
	said        []string
	faults      []engine.Fault
	allowFaults bool
}

// New loads a game as [engine.Load] does, except that triggers need no handlers:
// all are recorded. Said lines are recorded too, and go to the test's log.
func New(t TB, fsys fs.FS, options ...engine.Option) *Run {
	t.Helper()
	r := &Run{t: t}
	game, err := engine.Load(fsys, append(slices.Clone(options),
		engine.OnTrigger(func(fired engine.Fired) { r.triggers = append(r.triggers, fired) }),
		engine.OnFault(func(fault engine.Fault) { r.faults = append(r.faults, fault) }),
		engine.OnSay(func(line engine.Line) {
			r.said = append(r.said, line.Text)
			t.Logf("frame %d: %v", line.Frame, line)
		}),
	)...)
	if err != nil {
		t.Fatalf("the game does not load:\n%v", err)
	}
	r.Game = game
	return r
}

// AllowFaults lets the test go on after a fault. [engine.Game.Faults] has them.
func (r *Run) AllowFaults() { r.allowFaults = true }

// Spawn makes an entity from a prefab.
func (r *Run) Spawn(prefab string) ecs.Entity {
	r.t.Helper()
	e, err := r.Game.Spawn(prefab)
	r.check(err)
	return e
}

// Send sends an event, which starts in the next frame.
func (r *Run) Send(e ecs.Entity, event string, args ...any) {
	r.t.Helper()
	r.check(r.Game.Send(e, event, args...))
}

// Step runs a number of frames.
func (r *Run) Step(frames int) {
	r.t.Helper()
	for range frames {
		r.Game.Step()
		if len(r.faults) > 0 && !r.allowFaults {
			r.t.Fatalf("%s", describeFaults(r.faults))
		}
	}
}

// Until steps until a trigger fires, and returns the first of that name in that
// frame. The test fails if none does within a number of frames.
func (r *Run) Until(trigger string, maxFrames int) engine.Fired {
	r.t.Helper()
	start := len(r.triggers)
	for range maxFrames {
		seen := len(r.triggers)
		r.Step(1)
		for _, fired := range r.triggers[seen:] {
			if fired.Name == trigger {
				return fired
			}
		}
	}
	r.t.Fatalf("the trigger `%s` did not fire in %d frames%s", trigger, maxFrames, otherTriggers(trigger, r.triggers[start:]))
	return engine.Fired{}
}

// Triggers returns those fired so far, in order: all, or only those with one of the names.
func (r *Run) Triggers(names ...string) []engine.Fired {
	return slices.DeleteFunc(slices.Clone(r.triggers), func(fired engine.Fired) bool {
		return len(names) > 0 && !slices.Contains(names, fired.Name)
	})
}

// Said returns the lines said so far, in order.
func (r *Run) Said() []string { return slices.Clone(r.said) }

// Get returns e's component, to read or to change. The test fails if e lacks it.
func Get[T any](r *Run, c *ecs.ComponentType[T], e ecs.Entity) *T {
	r.t.Helper()
	r.checkAlive(e)
	value := c.Get(r.Game.World(), e)
	if value == nil {
		r.t.Fatalf("%v has no component %v", e, c)
	}
	return value
}

// Property returns one of e's properties. The test fails if e lacks it, or it is not a T.
func Property[T any](r *Run, e ecs.Entity, name string) T {
	r.t.Helper()
	r.checkAlive(e)
	value, err := engine.Property[T](r.Game, e, name)
	r.check(err)
	return value
}

// SetProperty is the opposite of [Property].
func SetProperty[T any](r *Run, e ecs.Entity, name string, value T) {
	r.t.Helper()
	r.checkAlive(e)
	r.check(engine.SetProperty(r.Game, e, name, value))
}

func (r *Run) checkAlive(e ecs.Entity) {
	r.t.Helper()
	if !r.Game.World().Alive(e) {
		r.t.Fatalf("%v is not alive in frame %d", e, r.Game.Frame())
	}
}

func (r *Run) check(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("%v", err)
	}
}

func describeFaults(faults []engine.Fault) string {
	var text strings.Builder
	for _, fault := range faults {
		fmt.Fprintf(&text, "\n%v", fault)
		for _, call := range fault.Stack {
			place := fmt.Sprintf("%s:%d: %s", call.File, call.Line, strings.TrimSpace(call.SourceLine))
			fmt.Fprintf(&text, "\n    %s", printable.Line(place))
		}
	}
	return "a script faulted:" + text.String()
}

func otherTriggers(wanted string, fired []engine.Fired) string {
	names := make([]string, len(fired))
	for i := range fired {
		names[i] = fired[i].Name
	}
	slices.Sort(names)
	switch nearest := spell.Nearest(wanted, names); {
	case nearest != "":
		return fmt.Sprintf("; did you mean `%s`?", nearest)
	case len(names) > 0:
		return "; these did: " + strings.Join(slices.Compact(names), ", ")
	default:
		return ", nor did any other"
	}
}
