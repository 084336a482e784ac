package engine_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm"
)

func TestTheOrderOfATick(t *testing.T) {
	var (
		run *enginetest.Run
		e   ecs.Entity
		log []string
	)
	note := func(what string) {
		log = append(log, fmt.Sprint(run.Game.Frame(), " ", what, " x=", enginetest.Get(run, components.Position, e).X))
	}
	system := func(stage engine.Stage, name string) engine.Option {
		return engine.System(stage, func(g *engine.Game) {
			if g.Frame() == 0 {
				note(name)
				run.Send(e, "ping", name)
			}
		})
	}
	run = enginetest.New(t,
		scripted("a", `property velocity: fix2; velocity.x = 1; event fn ping(from: string) { trigger Pong(from); }`),
		system(engine.AfterTick, "last"), system(engine.AfterMovement, "moved"), system(engine.BeforeScripts, "first"),
		engine.Trigger("Pong", func(_ ecs.Entity, from string) { note("pong " + from) }),
	)
	e = run.Spawn("a")
	run.Step(3)
	require.Equal(t, []string{
		"0 first x=0.0", "0 pong first x=0.0", "0 moved x=1.0", "0 last x=1.0", "1 pong moved x=1.0", "1 pong last x=1.0",
	}, log)
}

func TestDespawningEndsTasksAndIsHarmlessTwice(t *testing.T) {
	var run *enginetest.Run
	run = enginetest.New(t, scripted("a", `trigger Bye; trigger Still; wait; trigger Never; event fn ping() { trigger Never; }`),
		engine.Trigger0("Bye", func(e ecs.Entity) {
			run.Game.Despawn(e)
			run.Game.Despawn(e)
			run.Send(e, "ping")
		}))
	e := run.Spawn("a")
	run.Step(3)
	run.Game.Despawn(e)
	run.Send(e, "ping")
	run.Step(1)
	require.Len(t, run.Triggers("Still"), 1)
	require.Empty(t, run.Triggers("Never"))
	require.Zero(t, run.Game.World().Len())
}

func TestAnEntityThatReusesMemoryStartsAfresh(t *testing.T) {
	run := enginetest.New(t, scripted("a", `global n = 1; global ch = channel<int>(2); n += 1; say n, frame(), try_send(ch, 1), try_send(ch, 2); wait 9;`))
	for range 2 {
		e := run.Spawn("a")
		run.Step(3)
		run.Game.Despawn(e)
	}
	require.Equal(t, []string{"2 0 true true", "2 0 true true"}, run.Said())
}

func TestSpawningFromHandlersExternsAndQueries(t *testing.T) {
	var run *enginetest.Run
	breed := func(parent ecs.Entity) {
		before := health.Get(run.Game.World(), parent)
		for _, child := range spawnMany(run, "child", 300) {
			health.Get(run.Game.World(), child).HP = 7
			run.Send(child, "ping")
		}
		before.HP++
	}
	run = enginetest.New(t, scripted(
		"parent", `property hp: int; extern fn breed(); breed(); trigger Breed;`,
		"child", `property hp: int; event fn ping() { hp += 1 + frame(); }`),
		engine.Component(health), engine.Trigger0("Breed", breed),
		engine.Procedure("breed", func(e ecs.Entity, _ struct{}) { breed(e) }))
	parent := run.Spawn("parent")
	health.Each(run.Game.World(), func(e ecs.Entity, _ *Health) { breed(e) })
	run.Step(2)

	counts := map[int32]int{}
	health.Each(run.Game.World(), func(_ ecs.Entity, h *Health) { counts[h.HP]++ })
	require.Equal(t, map[int32]int{3: 1, 8: 900}, counts)
	require.Equal(t, 3, number(run, parent, "hp"))
}

func TestEventsFromAnExternStartInTheNextTick(t *testing.T) {
	var run *enginetest.Run
	var all []ecs.Entity
	run = enginetest.New(t, scripted("a", `property hp: int; extern fn shout(); if hp == 1 { shout(); } event fn ping() { say frame(); }`),
		engine.Procedure("shout", func(ecs.Entity, struct{}) {
			run.Game.World().Destroy(all[3])
			for _, e := range all {
				run.Send(e, "ping")
			}
		}))
	all = spawnMany(run, "a", 4)
	enginetest.SetProperty(run, all[1], "hp", int32(1))
	enginetest.SetProperty(run, all[3], "hp", int32(1))
	run.Step(3)
	require.Equal(t, []string{"1", "1", "1"}, run.Said())
}

func TestWhatCanNotBeDoneDuringATick(t *testing.T) {
	var game *engine.Game
	var snapshot engine.Snapshot
	var file []byte
	tries := 0
	try := func(ecs.Entity) {
		_, errReload := game.Reload()
		_, errLoad := game.Load(bytes.NewReader(file))
		for _, err := range []error{errReload, errLoad, game.Save(io.Discard), game.Snapshot(&snapshot), game.Restore(&snapshot)} {
			require.ErrorIs(t, err, engine.ErrBusy)
		}
		require.PanicsWithValue(t, engine.ErrBusy, func() { game.Hash() })
		tries++
		game.Step()
	}
	run := enginetest.New(t, scripted("a", "extern fn try();\nspawn { try(); }\ntrigger Try;\ntrigger After;"),
		engine.Trigger0("Try", try), engine.Procedure("try", func(e ecs.Entity, _ struct{}) { try(e) }))
	run.AllowFaults()
	game = run.Game
	run.Spawn("a")
	file = saved(t, game)
	run.Until("After", 1)
	require.Panics(t, func() { ecs.NewQuery().Each(game.World(), try) })

	require.Equal(t, 3, tries)
	require.EqualValues(t, 1, game.Frame())
	require.Len(t, game.Faults(), 2)
	for i, fault := range game.Faults() {
		require.ErrorIs(t, fault, engine.ErrBusy)
		require.Equal(t, []any{vm.FaultExtern, i + 2}, []any{fault.Kind, fault.Line})
	}
}

func TestAGameSurvivesThePanicOfASystem(t *testing.T) {
	run := enginetest.New(t, scripted("a", "loop { say frame(); wait; }"), engine.System(engine.AfterMovement, func(g *engine.Game) {
		if g.Frame() == 0 {
			panic("oops")
		}
	}))
	run.Spawn("a")
	require.Panics(t, run.Game.Step)
	run.Step(1)
	require.Equal(t, []string{"0", "1"}, run.Said())
}

func TestIdleEntitiesKeepTime(t *testing.T) {
	run := enginetest.New(t, scripted("a", `spawn nap(); fn nap() { wait 100; say "up", frame(); } event fn ping() { say frame(); }`))
	run.Step(5)
	e := run.Spawn("a")
	run.Step(40)
	seen, _ := run.Game.Inspect(e)
	require.EqualValues(t, 40, seen.Frame)
	require.Equal(t, "waits 61 ticks", seen.Tasks[0].WaitsFor)
	run.Step(10)
	run.Send(e, "ping")
	run.Step(950)
	run.Send(e, "ping")
	run.Step(1)
	require.Equal(t, []string{"50", "up 100", "1000"}, run.Said())
}

func TestFaultsAreLoggedOnceWithACount(t *testing.T) {
	var told []engine.Fault
	run := enginetest.New(t, scripted("a", "global zero = 0;\nfn bad() {\n    say 1 / zero;\n}\nloop { spawn bad(); wait; }"),
		engine.OnFault(func(f engine.Fault) { told = append(told, f) }))
	run.AllowFaults()
	run.Step(2)
	first := spawnMany(run, "a", 300)[0]
	run.Step(3)

	require.Len(t, told, 1)
	require.EqualValues(t, 300, told[0].Count)
	fault := run.Game.Faults()[0]
	require.Equal(t, []any{first, int64(900), int64(2), int64(4)}, []any{fault.Entity, fault.Count, fault.FirstFrame, fault.LastFrame})
	require.Regexp(t, `^scripts/a.tapir:3: divide_by_zero: .* \(a, entity 0.1, frame 2; 900 times in all\)$`, fault.Error())
}

func TestASceneEntryIsKnownByItsPrefabOrItsScene(t *testing.T) {
	files := scripted("a", "assert(false);", "b", "assert(false);")
	put(files, "scenes/one.toml", "[[entity]]\nprefab = 'a'\nlayer = 2\n[[entity]]\nscript = 'b'")
	run := enginetest.New(t, files, engine.Scene("one"))
	run.AllowFaults()
	run.Step(1)
	var names []string
	for _, fault := range run.Game.Faults() {
		seen, _ := run.Game.Inspect(fault.Entity)
		require.Equal(t, fault.Prefab, seen.Prefab)
		names = append(names, fault.Prefab)
	}
	require.ElementsMatch(t, []string{"a", "scenes/one.toml"}, names)
}

func TestTimingsStartWhenAskedFor(t *testing.T) {
	run := enginetest.New(t, scripted("a", "for i in 0..900000 {}"))
	run.Step(1)
	require.Zero(t, run.Game.Timings())
	spawnMany(run, "a", 20)
	run.Step(1)
	require.Positive(t, run.Game.Timings().Scripts)
}
