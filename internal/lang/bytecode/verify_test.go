package bytecode

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/internal/lang/types"
)

// link verifies a function of 8 words, whose code starts at address 3, in a program
// with 4 words of globals, properties and constants, and one entry in each other table.
func link(points []Point, body ...Instr) error {
	code := append(append(Preamble(), Instr{Op: Enter, A: 8}), body...)
	fn := &Func{
		FuncName: FuncName{Name: "main"}, Params: types.None, Result: Type{Type: types.None},
		Entry: 2, End: Address(len(code)), Words: 8, Points: points,
	}
	return (&Program{
		Code: code, Funcs: []*Func{fn}, FirstGlobals: make([]int32, 4), PropertyWords: 4, Constants: make([]int32, 4),
		Transfers: make([]Transfer, 1), Externs: make([]Extern, 1), Triggers: make([]Trigger, 1), Types: make([]Type, 1),
		Routines: make([]RoutineCall, 1),
	}).Link()
}

func TestEachKindOfOperandIsAcceptedUpToItsBoundAndNoFurther(t *testing.T) {
	for name, pair := range map[string][2]Instr{
		"lowest register":  {{Op: Move, A: 2, B: 2}, {Op: Move, A: DepthReg, B: 2}},
		"highest register": {{Op: Add, A: 2, B: 2, C: 7}, {Op: Add, A: 2, B: 2, C: 8}},
		"block":            {{Op: GetAt, A: 2, B: 4, C: 2, Extent: 4}, {Op: GetAt, A: 2, B: 4, C: 2, Extent: 5}},
		"overflow":         {{Op: SetAt, A: 2, B: 2, C: 2, Extent: 2}, {Op: SetAt, A: 2, B: math.MaxInt32, C: 2, Extent: 2}},
		"item":             {{Op: GetElement, A: 2, B: 7, C: 2, Extent: 99}, {Op: GetElement, A: 2, B: 8, C: 2}},
		"global":           {{Op: SetGlobal, A: 2, B: 3}, {Op: SetGlobal, A: 2, B: 4}},
		"global array":     {{Op: GetGlobalAt, A: 2, C: 2, Extent: 4}, {Op: GetGlobalAt, A: 2, B: 1, C: 2, Extent: 4}},
		"property":         {{Op: GetFlag, A: 2}, {Op: GetFlag, A: 2, B: -1}},
		"constant":         {{Op: GetConstantAt, A: 2, B: 2, C: 2, Extent: 2}, {Op: GetConstantAt, A: 2, B: 3, C: 2, Extent: 2}},
		"divisor":          {{Op: ModI, A: 2, B: 2, C: 1}, {Op: ModI, A: 2, B: 2}},
		"jump forward":     {{Op: Jump, C: 1}, {Op: Jump, C: 2}},
		"jump back":        {{Op: Loop}, {Op: Loop, C: -1}},
		"window":           {{Op: Cancel, A: 8}, {Op: Cancel, A: 9}},
		"transfer":         {{Op: Copy}, {Op: Copy, B: 1}},
		"extern":           {{Op: CallExtern, A: 2}, {Op: CallExtern, A: 2, B: 1}},
		"trigger":          {{Op: Fire, A: 2}, {Op: Fire, A: 2, B: 1}},
		"type":             {{Op: Say, A: 2}, {Op: Say, A: 2, B: 1}},
		"function":         {{Op: Spawn, A: 2}, {Op: Spawn, A: 2, B: 1}},
		"routine":          {{Op: Perform, A: 2}, {Op: Perform, A: 2, B: 1}},
	} {
		assert.NoError(t, link(nil, pair[0], Instr{Op: Return}), name)
		assert.ErrorContains(t, link(nil, pair[1], Instr{Op: Return}), "reaches out of bounds", name)
	}
}

func TestControlStaysWithinTheProgram(t *testing.T) {
	call := func(by int32) error { return link(nil, Instr{Op: Call, A: 2, B: 2, C: by}, Instr{Op: Return}) }
	assert.NoError(t, call(-1))
	for _, by := range []int32{-4, -2, 1, 2} {
		assert.ErrorContains(t, call(by), "calls no function")
	}
	assert.ErrorContains(t, link(nil, Instr{Op: Const, A: 2}), "runs off its end")
	assert.ErrorContains(t, link(nil), "runs off its end")
}

func TestEachSuspensionHasAPointOfItsOwn(t *testing.T) {
	wait := Instr{Op: Wait}
	assert.NoError(t, link([]Point{{PC: 3, Token: 1}, {PC: 4, Token: 2}}, wait, wait))
	assert.ErrorContains(t, link([]Point{{PC: 3, Token: 1}}, wait, wait), "has no suspension point")
	assert.ErrorContains(t, link([]Point{{PC: 3, Token: 1}, {PC: 4, Token: 1}}, wait, wait), "share a token")
}

func TestAnOperationWithoutAFormatIsRefused(t *testing.T) {
	for op := range opCount {
		assert.True(t, op.isKnown(), "%v", op)
	}
	assert.ErrorContains(t, link(nil, Instr{Op: opCount}, Instr{Op: Return}), "has no format")

	defer func(saved format) { formats[Move] = saved }(formats[Move])
	formats[Move] = format{}
	assert.ErrorContains(t, link(nil, Instr{Op: Move, A: 1000}, Instr{Op: Return}), "has no format")
}
