package enginetest_test

import (
	"fmt"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

func TestABombExplodesAfterItsLastHit(t *testing.T) {
	run := enginetest.New(t, os.DirFS("../testdata/mygame"),
		engine.Extern("difficulty", func(ecs.Entity) int32 { return 1 }))
	bomb := run.Spawn("bomb")

	run.Send(bomb, "on_hit", 1)
	run.Step(100)
	require.EqualValues(t, 2, enginetest.Property[int32](run, bomb, "hp"))
	require.Empty(t, run.Triggers())

	run.Send(bomb, "on_hit", 2)
	fired := run.Until("Explode", 60)
	require.EqualValues(t, 130, fired.Frame)
	radius, err := engine.As[fix.Fix](fired.Args[0])
	require.NoError(t, err)
	require.Equal(t, fix.FromInt(24), radius)
}

// stopped is a test that fails by panicking with its message.
type stopped struct{}

func (stopped) Helper()                           {}
func (stopped) Logf(string, ...any)               {}
func (stopped) Fatalf(format string, args ...any) { panic(fmt.Sprintf(format, args...)) }

func start(script string) (*enginetest.Run, ecs.Entity) {
	run := enginetest.New(stopped{}, fstest.MapFS{"a.tapir": {Data: []byte(script)}}, engine.Prefab("a", "a.tapir"))
	return run, run.Spawn("a")
}

func failure(test func()) (message any) {
	defer func() { message = recover() }()
	test()
	return ""
}

func TestAFaultFailsTheTestWithTheScriptsLine(t *testing.T) {
	run, _ := start("wait 2;\ncheck(1);\nfn check(n: int) {\n    assert(n == 2);\n}")
	run.Step(2)
	require.Regexp(t, `^a script faulted:\na.tapir:4: assert: .*frame 2\)\n    a.tapir:4: assert\(n == 2\);\n    a.tapir:2: check\(1\);$`,
		failure(func() { run.Step(1) }))
}

func TestEachMistakeFailsTheTest(t *testing.T) {
	for want, mistake := range map[string]func(*enginetest.Run, ecs.Entity){
		"the game does not load:\nerror:":          func(*enginetest.Run, ecs.Entity) { start("wait") },
		"there is no prefab `zebra`":               func(r *enginetest.Run, _ ecs.Entity) { r.Spawn("zebra") },
		"no script handles the event `poke`":       func(r *enginetest.Run, e ecs.Entity) { r.Send(e, "poke") },
		"in 3 frames; did you mean `Ready`?":       func(r *enginetest.Run, _ ecs.Entity) { r.Until("Redy", 3) },
		"in 3 frames; these did: Ready":            func(r *enginetest.Run, _ ecs.Entity) { r.Until("Boom", 3) },
		"`Ready` did not fire in 3 frames, nor":    func(r *enginetest.Run, _ ecs.Entity) { r.Step(1); r.Until("Ready", 3) },
		"entity 0.1 has no component tapir.Veloci": func(r *enginetest.Run, e ecs.Entity) { enginetest.Get(r, components.Velocity, e) },
		"the script has `int`, but Go has bool":    func(r *enginetest.Run, e ecs.Entity) { enginetest.SetProperty(r, e, "hp", true) },
		"entity 0.1 is not alive in frame 0": func(r *enginetest.Run, e ecs.Entity) {
			r.Game.Despawn(e)
			enginetest.Property[int32](r, e, "hp")
		},
	} {
		run, e := start("property hp: int; trigger Ready;")
		require.Contains(t, failure(func() { mistake(run, e) }), want)
	}
}

func ExampleRun_Until() {
	var t stopped // in a test, its *testing.T
	files := fstest.MapFS{"egg.tapir": {Data: []byte(`wait 90; trigger Hatch("chick", 2);`)}}
	run := enginetest.New(t, files, engine.Prefab("egg", "egg.tapir"))
	run.Spawn("egg")
	fired := run.Until("Hatch", 600)
	fmt.Println(fired.Frame, fired)
	// Output: 90 Hatch("chick", 2)
}
