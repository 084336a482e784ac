package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/vm"
)

// testPrefab is the prefab of the entity that runs a test.
const testPrefab = "<test>"

// RunTest runs a script as `tapir test` does: on an entity of a newly loaded
// game, where it outlasts scenes, runs while paused, and can press actions. The
// test passes when its top-level code ends, and RunTest returns how many ticks that took.
//
// It fails with a [Fault] if any task of any entity faults, as a failed assert
// does, with a diag.List if the game or the test does not load, and with another
// error if the test has not ended after maxFrames.
func RunTest(fsys fs.FS, script string, maxFrames int64, with ...Option) (frames int64, err error) {
	var faults []Fault
	g, err := Load(fsys, append(slices.Clip(with),
		Prefab(testPrefab, script, components.Persistent, components.RunsPaused),
		OnFault(func(f Fault) { faults = append(faults, f) }),
	)...)
	if err != nil {
		return 0, err
	}
	g.lib.Testing = true
	test, err := g.Spawn(testPrefab)
	if err != nil {
		return 0, err
	}
	for frames = 1; ; frames++ { // not the game's frame, which load_game sets back
		g.Step()
		switch top, running := g.topLevelTask(test); {
		case len(faults) > 0:
			return frames, faults[0]
		case !g.World().Alive(test):
			return frames, errors.New("the test's own entity was despawned")
		case !running:
			return frames, nil
		case frames >= maxFrames:
			return frames, fmt.Errorf("%s:%d: the test has not ended after %d ticks, and waits here",
				printable.Line(top.Stack[0].File), top.Stack[0].Line, maxFrames)
		}
	}
}

func (g *Game) topLevelTask(e ecs.Entity) (top vm.Task, running bool) {
	// It is the oldest task, and beside event handlers the only one with no handle.
	if seen, _ := g.Inspect(e); len(seen.Tasks) > 0 {
		top = seen.Tasks[0]
		running = top.ID == 0 && g.world.Event(e, top.Func) == nil
	}
	return top, running
}
