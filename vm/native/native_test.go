package native_test

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/attach"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/native"
)

type results[N int32 | int] struct {
	Result N    `tapir:"result"`
	Done   bool `tapir:"done"`
}

func play[N int32 | int](t *testing.T, p *vm.Program, limits vm.Limits) (results[N], vm.Mode) {
	host, err := vm.NewHost[results[N]](p, limits)
	require.NoError(t, err)
	var self results[N]
	in := vm.NewInstance(p)
	for range 3 {
		require.Empty(t, host.Tick(in, &self))
	}
	return self, host.Mode()
}

// version1_test.go was written by the first release that could. Never write it again: it
// must always compile, and its script must always run, natively or not.
func TestOldGeneratedCodeIsUsedOrPassedOver(t *testing.T) {
	p, _, err := script.Compile(os.DirFS("testdata/version1"), "every_name.tapir", nil)
	require.NoError(t, err)
	words, mode := play[int32](t, p, vm.Limits{})
	assert.Equal(t, results[int32]{19, true}, words)
	assert.Contains(t, []vm.Mode{vm.ModeNative, vm.ModeOutdated}, mode)
	converted, mode := play[int](t, p, vm.Limits{})
	assert.Equal(t, results[int]{19, true}, converted)
	assert.Contains(t, []vm.Mode{vm.ModeConverted, vm.ModeOutdated}, mode)
}

// register stands in for generated code. Its top-level task sets the first property to 7 and stands still.
func register(t *testing.T, files fstest.MapFS, name string, options compiler.Options) {
	compiled, err := compiler.Compile(compiler.FS(files), name, options)
	require.NoError(t, err)
	native.Register(name, compiled.Program.Digest(), map[int]native.Func{0: func(task *native.Task, pc int32, fuel int64) (int32, int64) {
		*task.Property(0) = 7
		return pc, fuel
	}})
}

func TestHostsSayHowEachScriptRuns(t *testing.T) {
	const text = "property result: int; result = 1001;"
	files := fstest.MapFS{
		"same.tapir":   {Data: []byte(text)},
		"edited.tapir": {Data: []byte("property result: int; result = 1002;")},
		"other.tapir":  {Data: []byte("property result: int; result = 1003;")},
	}
	for _, options := range []compiler.Options{{}, {Library: library.Declarations()}} {
		register(t, files, "same.tapir", options)
		register(t, files, "edited.tapir", options)
	}
	files["same.tapir"].Data = []byte("# A comment moves the lines, and is no edit.\n" + text)
	files["edited.tapir"].Data = []byte("property result: int; result = 1004;")
	want := map[string]vm.Mode{"same.tapir": vm.ModeNative, "edited.tapir": vm.ModeOutdated, "other.tapir": vm.ModeInterpreted}

	game, err := engine.Load(files, engine.Prefab("same", "same.tapir"), engine.Prefab("edited", "edited.tapir"), engine.Prefab("other", "other.tapir"))
	require.NoError(t, err)
	assert.Equal(t, want, game.Modes())
	for prefab, want := range map[string]int32{"same": 7, "edited": 1004, "other": 1003} {
		e, err := game.Spawn(prefab)
		require.NoError(t, err)
		game.Step()
		result, err := engine.Property[int32](game, e, "result")
		require.NoError(t, err)
		assert.Equal(t, want, result, prefab)
	}

	scripts, err := attach.Load(files, func(int) *attach.Script { return nil }, func(int) bool { return true },
		attach.Component(func(int) *results[int32] { return nil }))
	require.NoError(t, err)
	assert.Equal(t, want, scripts.Modes())

	p, _, err := script.Compile(files, "same.tapir", nil)
	require.NoError(t, err)
	words, first := play[int32](t, p, vm.Limits{})
	converted, second := play[int](t, p, vm.Limits{})
	deep, third := play[int32](t, p, vm.Limits{CallDepth: 100_000})
	assert.Equal(t, []int{7, 1001, 1001}, []int{int(words.Result), converted.Result, int(deep.Result)})
	assert.Equal(t, []vm.Mode{vm.ModeNative, vm.ModeConverted, vm.ModeDeepCalls}, []vm.Mode{first, second, third})
}
