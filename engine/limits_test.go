package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm"
)

const (
	runaway = "property turns: int; loop { turns += 1; }"
	// toiler needs overtime in every tick.
	toiler = "property ticks: int; loop { for i in 0..100000 {} ticks += 1; wait; }"
	hog    = "property full: bool; var ch = channel<[int; 256]>(1000); for i in 0..1000 { send(ch, [i; 256]); } full = true; wait 9999; close(ch);"
)

func total(run *enginetest.Run, entities []ecs.Entity, name string) (sum int) {
	for _, e := range entities {
		sum += number(run, e, name)
	}
	return sum
}

func TestTenThousandRunawaysShareOneBudget(t *testing.T) {
	run := enginetest.New(t, scripted("bad", runaway, "good", toiler))
	run.AllowFaults()
	bad, good := spawnMany(run, "bad", 10_000), run.Spawn("good")
	run.Step(3)

	require.Less(t, total(run, bad, "turns"), 9_000_000)
	require.Equal(t, 3, number(run, good, "ticks"))
	faults := run.Game.Faults()
	require.Len(t, faults, 1)
	require.Equal(t, []any{vm.FaultStepLimit, int64(10_000)}, []any{faults[0].Kind, faults[0].Count})
}

func TestOneRunawayDoesNotHarmItsKin(t *testing.T) {
	run := enginetest.New(t, scripted("a", toiler+" event fn spin() { loop {} }"))
	run.AllowFaults()
	kin := spawnMany(run, "a", 5)
	for range 3 {
		run.Send(kin[0], "spin")
		run.Step(1)
	}
	require.Equal(t, 15, total(run, kin, "ticks"))
}

func TestAScriptThatKeepsRunningAwayIsCondemnedThenPardoned(t *testing.T) {
	files := scripted("a", "property turns: int; event fn spin() { turns = 0; loop { turns += 1; } }")
	run := enginetest.New(t, files)
	run.AllowFaults()
	e := run.Spawn("a")
	spin := func(run *enginetest.Run, times int) int {
		for range times {
			run.Send(e, "spin")
		}
		run.Step(1)
		return number(run, e, "turns")
	}
	for range 3 {
		spin(run, 4)
	}
	loaded := enginetest.New(t, files)
	loaded.AllowFaults()
	loadSaved(t, loaded.Game, saved(t, run.Game))

	require.Less(t, spin(run, 1), 10_000)
	require.Less(t, spin(loaded, 1), 10_000)
	run.Step(600)
	require.Greater(t, spin(run, 1), 900_000)
	_, err := loaded.Game.Reload()
	require.NoError(t, err)
	require.Greater(t, spin(loaded, 1), 900_000)
}

func TestHonestWorkHasACeilingToo(t *testing.T) {
	run := enginetest.New(t, scripted("crowd", toiler, "lone", toiler), engine.Limits{ScriptSteps: 1_050_000})
	run.AllowFaults()
	crowd, lone := spawnMany(run, "crowd", 100), run.Spawn("lone")
	run.Step(2)
	require.Equal(t, 2, number(run, crowd[0], "ticks"))
	require.InDelta(t, 20, total(run, crowd, "ticks"), 2)
	require.Equal(t, 2, number(run, lone, "ticks"))
}

func TestHeavyScriptsRunInParallelOnceTheyAreKnown(t *testing.T) {
	var game *engine.Game
	meeting := make(chan struct{})
	run := enginetest.New(t, scripted("a", "extern fn meet(); loop { for i in 0..9000 {} meet(); wait; }"), engine.Workers(2),
		engine.Procedure("meet", func(e ecs.Entity, _ struct{}) {
			if game.Frame() == 1 && e.Index == 0 {
				<-meeting
			} else if game.Frame() == 1 && e.Index == 499 {
				close(meeting)
			}
		}).Parallel())
	game = run.Game
	spawnMany(run, "a", 500)
	run.Step(2)
	require.Empty(t, game.Faults())
}

func TestTheWorldsMemoryHasACeiling(t *testing.T) {
	run := enginetest.New(t, scripted("hog", hog, "other", hog), engine.Limits{Bytes: 16 << 20})
	run.AllowFaults()
	isFull := func(e ecs.Entity) bool { return enginetest.Property[bool](run, e, "full") }
	hogs, other := spawnMany(run, "hog", 500), run.Spawn("other")
	run.Step(1)
	require.True(t, isFull(hogs[4]))
	require.False(t, isFull(hogs[8]))
	require.True(t, isFull(other), "one script may take only half")
	require.Len(t, run.Game.Faults(), 1)
	require.Equal(t, vm.FaultMemoryLimit, run.Game.Faults()[0].Kind)

	loadSaved(t, run.Game, saved(t, run.Game))
	late := spawnMany(run, "hog", 5)[4]
	run.Step(1)
	require.False(t, isFull(late), "what is held still counts in later ticks")
	for _, e := range hogs {
		run.Game.Despawn(e)
	}
	late = run.Spawn("hog")
	run.Step(1)
	require.True(t, isFull(late))
}

func TestLargeGlobalsCountWhenSpawning(t *testing.T) {
	run := enginetest.New(t, scripted("a", "global a: [int; 4096]; global b: [int; 4096];"), engine.Limits{Bytes: 1 << 20})
	spawnMany(run, "a", 17)
	_, err := run.Game.Spawn("a")
	require.ErrorIs(t, err, engine.ErrLimit)
}

func TestFloodsOfTriggersAndLines(t *testing.T) {
	fired := 0
	var lines []string
	game, err := engine.Load(scripted("loud", "for i in 0..20 { say i; }", "busy", "loop { trigger Again; }"),
		engine.Limits{Triggers: 5000, Lines: 30}, engine.OnFault(func(engine.Fault) {}),
		engine.OnSay(func(line engine.Line) { lines = append(lines, line.String()) }),
		engine.Trigger0("Again", func(ecs.Entity) { fired++ }))
	require.NoError(t, err)
	for range 100 {
		for _, prefab := range []string{"loud", "busy"} {
			_, err = game.Spawn(prefab)
			require.NoError(t, err)
		}
	}
	game.Step()
	require.InDelta(t, 9000, fired, 2000)
	require.Equal(t, []string{"scripts/loud.tapir:1: 9", "(1970 more lines were said in this tick)"}, lines[29:])
	require.EqualValues(t, 100, game.Faults()[0].Count)
}

func TestEntitiesAndEventsAreRefusedAtTheirLimits(t *testing.T) {
	var run *enginetest.Run
	var fromExtern []error
	run = enginetest.New(t, scripted("a", "extern fn flood(); event fn ping() {} event fn start() { flood(); }"),
		engine.Limits{Entities: 2, Events: 4, Instance: vm.Limits{Tasks: 3}},
		engine.Procedure("flood", func(e ecs.Entity, _ struct{}) {
			for range 3 {
				fromExtern = append(fromExtern, run.Game.Send(e, "ping"))
			}
		}))
	game, pair := run.Game, spawnMany(run, "a", 2)
	_, err := game.Spawn("a")
	require.EqualError(t, err, "the world is at its limit of 2 entities")

	run.Send(pair[0], "ping")
	run.Send(pair[0], "start")
	require.ErrorIs(t, game.Send(pair[0], "ping"), vm.ErrTaskLimit)
	run.Step(1)
	require.NoError(t, fromExtern[1])
	require.ErrorIs(t, fromExtern[2], vm.ErrTaskLimit)
	run.Send(pair[1], "ping")
	run.Send(pair[1], "ping")
	require.ErrorIs(t, game.Send(pair[1], "ping"), engine.ErrLimit)
}
