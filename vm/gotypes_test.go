package vm_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/vm"
)

type point struct{ X, Y float64 }

type ship struct {
	At    point      `tapir:"position,x,y"`
	Fuel  float32    `tapir:"fuel"`
	Score int        `tapir:"score"`
	Ammo  uint8      `tapir:"ammo"`
	Trail [3]float64 `tapir:"trail"`
}

const shipProperties = "property position: fix2; property x: fix; property y: fix; property fuel: fix; " +
	"property score: int; property ammo: int; property trail: [fix; 3];\n"

// tickShip runs a script for one tick, with and without the optimiser, and returns its faults.
func tickShip(t *testing.T, text string, s *ship, handlers ...vm.Handler[ship]) (messages []string) {
	t.Helper()
	first := *s
	for _, plain := range []bool{true, false} {
		program, _, err := script.CompileText("a.tapir", shipProperties+text, &script.Options{NoOptimise: plain})
		require.NoError(t, err)
		host, err := vm.NewHost(program, vm.Limits{}, handlers...)
		require.NoError(t, err)
		*s = first
		var now []string
		for _, fault := range host.Tick(vm.NewInstance(program), s) {
			now = append(now, fault.Error())
		}
		if !plain {
			assert.Equal(t, messages, now)
		}
		messages = now
	}
	return messages
}

func TestAFloatChangesOnlyWhenTheScriptAssignsIt(t *testing.T) {
	s := ship{At: point{1.001, 0.1}, Fuel: 2.5, Score: 40, Ammo: 3, Trail: [3]float64{0.001, 0.001, 0.001}}
	assert.Empty(t, tickShip(t, "x = 1.0; fuel += y; score += 2; ammo -= 1; trail[ammo] = 0.0;", &s))
	assert.Equal(t, ship{At: point{1, 0.1}, Fuel: 2.5 + 26.0/256, Score: 42, Ammo: 2, Trail: [3]float64{0.001, 0.001, 0}}, s)

	assert.Empty(t, tickShip(t, "position = position + fix2(1, 1);", &s))
	assert.Equal(t, point{2, 1 + 26.0/256}, s.At)
}

func TestAValueThatDoesNotFitFaultsItsTaskAndNamesTheField(t *testing.T) {
	for text, want := range map[string]string{
		"score = y.floor();":             "a.tapir:2: extern: property `y`: in ship.At.Y, NaN does not fit in a `fix`",
		"x = fuel;":                      "a.tapir:2: extern: property `fuel`: in ship.Fuel, +Inf does not fit in a `fix`",
		"x = trail[frame() + 1];":        "a.tapir:2: extern: property `trail`: in ship.Trail[], 1e+10 does not fit in a `fix`",
		"ammo += 1;":                     "a.tapir:2: extern: property `ammo`: in ship.Ammo, 256 does not fit in Go's uint8",
		"trigger Hit(ammo + 1);":         "a.tapir:2: extern: the handler of `Hit`: 256 does not fit in Go's uint8",
		"extern fn far() -> fix; far();": "a.tapir:2: extern: far: 1e+09 does not fit in a `fix`",
	} {
		s := ship{At: point{5, math.NaN()}, Fuel: float32(math.Inf(1)), Ammo: 255, Trail: [3]float64{1: 1e10}}
		faults := tickShip(t, "spawn { x = 7.0; }; "+text, &s,
			vm.Trigger("Hit", func(*ship, uint8) { t.Error("the handler ran") }),
			vm.Extern("far", func(*ship, struct{}) (float64, error) { return 1e9, nil }))
		assert.Equal(t, []string{want}, faults)
		assert.Equal(t, 7.0, s.At.X, "other tasks go on")
		assert.EqualValues(t, 255, s.Ammo)
	}
}

func TestAScriptSeesWhatItsExternDidToAFloat(t *testing.T) {
	var s ship
	push := vm.Extern("push", func(s *ship, by float64) (struct{}, error) {
		s.At.X += by
		return struct{}{}, nil
	})
	assert.Empty(t, tickShip(t, "extern fn push(by: fix); x = 1.0; push(0.5); y = x;", &s, push))
	assert.Equal(t, point{1.5, 1.5}, s.At)
}

func TestASaveAndAReloadDoNotRoundTheHostsFloats(t *testing.T) {
	program, _, err := script.CompileText("a.tapir", shipProperties, nil)
	require.NoError(t, err)
	host, err := vm.NewHost[ship](program, vm.Limits{})
	require.NoError(t, err)
	s, in := ship{At: point{0.1, 3}}, vm.NewInstance(program)
	saved, err := host.Save(in, &s)
	require.NoError(t, err)
	_, err = host.Reload(in, &s)
	require.NoError(t, err)
	s.At.Y = 9
	_, _, err = host.Load(saved, &s)
	require.NoError(t, err)
	assert.Equal(t, point{0.1, 3}, s.At)
}
