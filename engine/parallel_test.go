package engine_test

import (
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm"
)

const unruly = `
	property hp: int;
	extern fn index() -> int;
	hp = index();
	loop {
		var turn = (hp + frame()) % 97;
		if turn == 0 { spawn { loop {} } }
		if turn == 1 { spawn { var ch = channel<[int; 64]>(9999); loop { send(ch, [hp; 64]); if hp % 2 == 0 { wait; } } } }
		if turn == 2 { spawn { say 1 / (hp % 2); } }
		if turn == 3 { spawn { for i in 0..3000 { hp += i % 3; } } }
		if turn < 9 { trigger Beat(hp); }
		wait 1 + hp % 3;
	}
	event fn poke(n: int) { hp += n; }`

func TestParallelTicksGiveTheSameAsOneWorker(t *testing.T) {
	play := func(workers int) (trace []string) {
		var run *enginetest.Run
		calls := int32(0)
		run = enginetest.New(quiet{t},
			scripted("a", unruly, "b", "property n: int; extern fn next() -> int; loop { n = next(); trigger Beat(n); wait 2; }", "c", unruly),
			engine.Workers(workers), engine.Component(health),
			engine.Limits{ScriptSteps: 100_000, Bytes: 1 << 20, Instance: vm.Limits{TaskSteps: 20_000, TickSteps: 400_000}},
			engine.Extern("index", func(e ecs.Entity) int32 { return e.Index }).Parallel(),
			engine.Extern("next", func(ecs.Entity) int32 { calls++; return calls }),
			engine.Trigger("Beat", func(e ecs.Entity, n int32) {
				trace = append(trace, fmt.Sprint(run.Game.Send(e, "poke", n)))
				if n%5 == 0 {
					run.Game.Despawn(e)
					run.Spawn("c")
				}
			}))
		run.AllowFaults()
		for _, prefab := range []string{"a", "b", "c"} {
			spawnMany(run, prefab, 900)
		}
		for range 6 {
			run.Step(3)
			trace = append(trace, fmt.Sprint(run.Game.Hash()))
		}
		kinds := map[vm.FaultKind]bool{}
		for _, fault := range run.Game.Faults() {
			trace, kinds[fault.Kind] = append(trace, fault.Error()), true
		}
		require.Len(t, kinds, 3)
		for _, fired := range run.Triggers() {
			trace = append(trace, fmt.Sprint(fired.Entity, fired))
		}
		return append(trace, run.Said()...)
	}
	want := play(1)
	for _, workers := range []int{2, 3, 8} {
		require.Equal(t, want, play(workers), "%d workers", workers)
	}
}

func TestParallelExternsReallyRunAtOnce(t *testing.T) {
	meeting := make(chan struct{})
	run := enginetest.New(t, scripted("a", "extern fn meet(); meet();"), engine.Workers(2),
		engine.Procedure("meet", func(e ecs.Entity, _ struct{}) {
			switch e.Index {
			case 0:
				<-meeting
			case 1999:
				close(meeting)
			}
		}).Parallel())
	spawnMany(run, "a", 2000)
	run.Step(1)
	require.Empty(t, run.Game.Faults())
}

func TestParallelExternsCanNotChangeTheWorld(t *testing.T) {
	var game *engine.Game
	var refusals atomic.Int32
	ping := engine.NewEvent[struct{}]("ping")
	run := enginetest.New(t, scripted("a", "extern fn meddle(); meddle(); event fn ping() {}"), engine.Workers(4),
		engine.Procedure("meddle", func(e ecs.Entity, _ struct{}) {
			_, errSpawn := game.Spawn("a")
			for _, err := range []error{errSpawn, game.Send(e, "ping"), ping.Send(game, e, struct{}{})} {
				if err == engine.ErrParallel { //nolint:errorlint // it is returned bare
					refusals.Add(1)
				}
			}
			ecs.NewQuery().First(game.World())
			[]func(){
				func() { game.Despawn(e) }, func() { game.World().Destroy(e) }, func() { game.World().Create() },
				func() { game.World().Add(e, health) }, game.Step,
			}[e.Index%5]()
		}).Parallel())
	run.AllowFaults()
	game = run.Game
	spawnMany(run, "a", 2000)
	run.Step(1)
	require.EqualValues(t, 6000, refusals.Load())
	require.EqualValues(t, 2000, game.Faults()[0].Count)
	require.Equal(t, 2000, ecs.NewQuery().Without(health).Count(game.World()))
}

func TestASteadyTickAllocatesNothing(t *testing.T) {
	for _, workers := range []int{1, 4} {
		var game *engine.Game
		hit := engine.NewEvent[int32]("hit")
		game, err := engine.Load(scripted("a", `
			property hp: int;
			global timer: task;
			extern fn bonus(n: int) -> int;
			loop { trigger Beat(bonus(hp), "beat"); wait; }
			event fn hit(n: int) { timer.cancel(); timer = spawn { wait 5; }; hp = n; }`,
			"spark", "wait 2; trigger Out;"),
			engine.Workers(workers), engine.Component(health), hit,
			engine.Extern1("bonus", func(_ ecs.Entity, n int32) int32 { return n + 1000 }).Parallel(),
			engine.Trigger0("Out", func(e ecs.Entity) { game.Despawn(e) }),
			engine.Trigger2("Beat", func(e ecs.Entity, n int32, _ string) {
				_, _ = hit.Send(game, e, n), game.Send(e, "hit", n)
				if e.Index < 10 {
					_, _ = game.Spawn("spark")
				}
			}))
		require.NoError(t, err)
		for range 1100 {
			_, err = game.Spawn("a")
			require.NoError(t, err)
		}
		var snapshot engine.Snapshot
		tick := func() {
			game.Step()
			_, _ = game.Snapshot(&snapshot), game.Restore(&snapshot)
		}
		for range 20 {
			tick()
		}
		require.Zero(t, testing.AllocsPerRun(50, tick), "%d workers", workers)
		require.Equal(t, 1130, game.World().Len())
		require.Empty(t, game.Faults())
	}
}
