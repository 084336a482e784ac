package bind_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/testing/seeded"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

type kind uint8

var kindType = types.NewEnum("Kind", []string{"Bat", "Slime"})

// inScript returns a Go value as the script prints it, or the error. It tries
// both ways in: by address, and boxed as an argument of Send.
func inScript[T any](t *testing.T, of *types.Type, value T) string {
	t.Helper()
	codec, wrong := bind.NewCodec[T](of)
	require.Nil(t, wrong)
	var direct, boxed types.Value
	err, boxedErr := codec.Encode(&direct, &value), bind.NewArguments(types.TupleOf(of)).Encode(&boxed, []any{value})
	if err != nil {
		assert.Equal(t, "in argument 1, "+err.Error(), boxedErr.Error())
		return err.Error()
	}
	require.Nil(t, boxedErr)
	assert.Equal(t, direct.ID(of), boxed.ID(of))
	return string(direct.Append(nil, of))
}

func inGo[T any](t *testing.T, of *types.Type, words ...int32) (T, error) {
	t.Helper()
	codec, wrong := bind.NewCodec[T](of)
	require.Nil(t, wrong)
	return codec.Decode(types.Value{Words: words})
}

func TestGoValuesEnterAsTheNearestThatTheScriptHas(t *testing.T) {
	type point struct{ X, Y float32 }
	for _, c := range [][2]string{
		{inScript(t, types.Fix, 0.1), "0.102"},
		{inScript(t, types.Fix, -1.0/512), "-0.004"},
		{inScript(t, fix2, point{1.5, -2}), "fix2(1.5, -2.0)"},
		{inScript(t, fix2, point{0, float32(math.NaN())}), "in Y, NaN does not fit in a `fix`"},
		{inScript(t, types.Fix, 8388608.0), "8.388608e+06 does not fit in a `fix`"},
		{inScript(t, types.Int, int8(-3)), "-3"},
		{inScript(t, types.Int, uint16(65535)), "65535"},
		{inScript(t, types.Int, uint32(math.MaxUint32)), "-1"},
		{inScript(t, types.Int, int64(math.MinInt32)), "-2147483648"},
		{inScript(t, types.Int, int64(math.MinInt32-1)), "-2147483649 does not fit in the 32 bits of an `int`"},
		{inScript(t, types.Int, uint64(math.MaxUint64)), "18446744073709551615 does not fit in the 32 bits of an `int`"},
		{inScript(t, kindType, kind(1)), "Slime"},
		{inScript(t, kindType, kind(2)), "2 is not the index of a member of `Kind`, which has 2"},
		{inScript(t, kindType, "Slime"), "Slime"},
		{inScript(t, kindType, ""), "Bat"},
		{inScript(t, kindType, "Boar"), "`Kind` has no member `Boar`; it has `Bat`, `Slime`"},
		{inScript(t, types.ListOf(types.ListOf(types.String)), [][]string{{"a"}, nil, {"", "b"}}), `[["a"], [], ["", "b"]]`},
		{inScript(t, types.ListOf(types.Fix), []float64{1, math.Inf(1)}), "+Inf does not fit in a `fix`"},
		{inScript(t, types.MapOf(types.String, types.Int), map[string]int{"c": 3, "a": 1, "b": 2}), `{"a": 1, "b": 2, "c": 3}`},
		{inScript(t, types.MapOf(fix2, kindType), map[point]kind{{2, 0}: 0, {-1, 5}: 1, {-1, 2}: 0}), "{fix2(-1.0, 2.0): Bat, fix2(-1.0, 5.0): Slime, fix2(2.0, 0.0): Bat}"},
		{inScript(t, types.MapOf(types.Fix, types.Int), map[float64]int{math.NaN(): 1}), "NaN does not fit in a `fix`"},
	} {
		assert.Equal(t, c[1], c[0])
	}
}

func TestAValueThatGoCannotHoldIsAnError(t *testing.T) {
	small, err := inGo[int8](t, types.Int, -128)
	require.NoError(t, err)
	assert.EqualValues(t, -128, small)
	_, err = inGo[struct{ Ammo int8 }](t, types.TupleOf(types.Int), 128)
	require.EqualError(t, err, "in Ammo, 128 does not fit in Go's int8")
	_, err = inGo[uint64](t, types.Int, -1)
	require.EqualError(t, err, "-1 does not fit in Go's uint64")
	name, err := inGo[string](t, kindType, 1)
	require.NoError(t, err)
	assert.Equal(t, "Slime", name)
}

func TestSlicesAndMapsComeBackAsCopies(t *testing.T) {
	type bag struct {
		Items []item
		Stock map[kind][]float64
	}
	of := structOf("Bag", types.Field{Name: "items", Type: types.ListOf(itemType)}, types.Field{Name: "stock", Type: types.MapOf(kindType, types.ListOf(types.Fix))})
	codec, wrong := bind.NewCodec[bag](of)
	require.Nil(t, wrong)
	given := bag{[]item{sword, {}}, map[kind][]float64{0: {}, 1: {0.5, 2}}}
	var v types.Value
	require.NoError(t, codec.Encode(&v, &given))
	got, err := codec.Decode(v)
	require.NoError(t, err)
	assert.Equal(t, given, got)
	assert.NotSame(t, &given.Items[0], &got.Items[0])

	given.Stock = nil
	slices, _ := bind.NewCodec[[]item](types.ListOf(itemType))
	assert.Zero(t, testing.AllocsPerRun(10, func() { _ = slices.Encode(&v, &given.Items) }))
}

func TestAPropertyThatWouldLoseGoFieldsIsRefused(t *testing.T) {
	type waypoint struct {
		X, Y float64
		Note string
	}
	fields, err := bind.Fields(reflect.TypeFor[struct {
		Route []waypoint `tapir:"route"`
	}]())
	require.NoError(t, err)
	_, wrong := fields[0].Property(types.ListOf(fix2))
	assert.ErrorContains(t, wrong, "has fields that the script's `fix2` lacks")
}

func TestTypeOf(t *testing.T) {
	type tree struct{ Children []tree }
	assert.Equal(t, "map<string, list<fix2>>", bind.TypeOf(reflect.TypeFor[map[string][]struct{ X, Y float64 }]()).String())
	assert.Equal(t, "[int2; 2]", bind.TypeOf(reflect.TypeFor[[2]struct{ X, Y int }]()).String())
	assert.Nil(t, bind.TypeOf(reflect.TypeFor[tree]()))
}

func TestTheInterpretersRoundingIsFromFloats(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		near := float64(rapid.Int64Range(-1<<32-2, 1<<32+2).Draw(t, "halves")) / 512
		for _, x := range []float64{near, math.Nextafter(near, 0), math.Nextafter(near, 2*near), rapid.Float64().Draw(t, "any")} {
			raw, fits := arith.FixOf(x)
			require.Equal(t, math.Round(x*256) == float64(fix.FromFloat(x)), fits, x)
			require.True(t, !fits || fix.Fix(raw) == fix.FromFloat(x), x)
		}
	})
}
