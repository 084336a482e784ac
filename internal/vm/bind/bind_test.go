package bind_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

func structOf(name string, fields ...types.Field) *types.Type {
	t := types.NewStruct(name)
	t.SetFields(fields)
	types.Seal(t)
	return t
}

var (
	fix2     = structOf("fix2", types.Field{Name: "x", Type: types.Fix}, types.Field{Name: "y", Type: types.Fix})
	itemType = structOf("Item",
		types.Field{Name: "name", Type: types.String},
		types.Field{Name: "max_hp", Type: types.Int},
		types.Field{Name: "path", Type: types.ArrayOf(fix2, 2)},
		types.Field{Name: "worn", Type: types.Bool},
	)
)

type item struct {
	Equipped bool `tapir:"worn"`
	Path     [2]fix.Vec
	MaxHP    int32
	Name     string
}

var sword = item{Equipped: true, Path: [2]fix.Vec{{X: 256}, {Y: -128}}, MaxHP: 7, Name: "sword"}

func TestStructFieldsMatchByName(t *testing.T) {
	codec, wrong := bind.NewCodec[item](itemType)
	require.Nil(t, wrong)
	var v types.Value
	require.NoError(t, codec.Encode(&v, &sword))
	assert.Equal(t, `Item("sword", 7, [fix2(1.0, 0.0), fix2(0.0, -0.5)], true)`, string(v.Append(nil, itemType)))
	decoded, err := codec.Decode(v)
	require.NoError(t, err)
	assert.Equal(t, sword, decoded)
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		copied, _ := codec.Decode(v)
		_ = codec.Encode(&v, &copied)
	}))
}

func mismatch[T any](t *types.Type) string {
	if _, wrong := bind.NewCodec[T](t); wrong != nil {
		return wrong.Error()
	}
	return ""
}

func TestWhatMatches(t *testing.T) {
	type speed fix.Fix
	assert.Empty(t, mismatch[speed](types.Fix))
	assert.Empty(t, mismatch[uint32](types.Task))
	assert.Empty(t, mismatch[struct{}](types.None))
	assert.Empty(t, mismatch[int32](types.TupleOf(types.Int)))
	assert.Empty(t, mismatch[struct{ N int32 }](types.TupleOf(types.Int)))
	assert.Empty(t, mismatch[fix.Vec](types.TupleOf(fix2)))
	assert.Empty(t, mismatch[fix.Vec](types.TupleOf(types.Fix, types.Fix)))
}

func TestMismatchesSayWhatToChange(t *testing.T) {
	for _, c := range [][2]string{
		{mismatch[float64](types.Int), "the script has `int`, but Go has float64; use int32 in Go, or `fix` in the script"},
		{mismatch[int32](types.Fix), "the script has `fix`, but Go has int32; use fix.Fix in Go, or `int` in the script"},
		{mismatch[fix.Fix](types.Int), "the script has `int`, but Go has fix.Fix; use int32 in Go, or `fix` in the script"},
		{mismatch[[2]bool](types.ArrayOf(types.Bool, 3)), "the script has `[bool; 3]`, but Go has [2]bool; use [3]bool in Go, or `[bool; 2]` in the script"},
		{mismatch[struct{ X, Y *float64 }](fix2), "in field `x`, the script has `fix`, but Go has *float64; use fix.Fix in Go"},
		{mismatch[fix.Vec](itemType), "the script's `Item` has a field `name`, but Go's fix.Vec has none; add a field of type string with that name, or tag one `tapir:\"name\"`"},
		{mismatch[int32](types.TupleOf(types.Int, fix2)), "the script has 2 values, `(int, fix2)`, but Go has int32; use struct{V1 int32; V2 fix.Vec} in Go"},
		{mismatch[bool](types.None), "the script has no values, but Go has bool; use struct{} in Go"},
	} {
		assert.Equal(t, c[1], c[0])
	}
}

func TestArguments(t *testing.T) {
	params := types.TupleOf(types.Int, types.Fix, itemType)
	arguments := bind.NewArguments(params)
	var v types.Value
	n := 1000
	encode := func() { n++; _ = arguments.Encode(&v, []any{n, fix.Fix(n), sword}) }
	encode()
	assert.Equal(t, `(1001, 3.911, Item("sword", 7, [fix2(1.0, 0.0), fix2(0.0, -0.5)], true))`, string(v.Append(nil, params)))
	assert.Zero(t, testing.AllocsPerRun(10, encode))

	assert.EqualError(t, arguments.Encode(&v, nil), "the script takes 3 values, `(int, fix, Item)`, but Go passed 0")
	assert.EqualError(t, arguments.Encode(&v, []any{1, 2, sword}), "in argument 2, the script has `fix`, but Go has int; use fix.Fix in Go, or `int` in the script")
	assert.EqualError(t, arguments.Encode(&v, []any{1, fix.One, nil}), "in argument 3, the script has `Item`, but Go passed nil")
	assert.ErrorContains(t, arguments.Encode(&v, []any{1, fix.One, &sword}), "but Go has *bind_test.item")
}

type Body struct {
	Mass int32
	At   fix.Vec `tapir:"position,x,y"`
}

type actor struct {
	Name    string  `tapir:"name"`
	Speed   fix.Vec `tapir:"vx,vy"`
	Skipped Body    `tapir:"-"`
	Body
}

func TestFields(t *testing.T) {
	fields, err := bind.Fields(reflect.TypeFor[actor]())
	require.NoError(t, err)
	var names []string
	for _, field := range fields {
		names = append(names, field.Name+"="+field.GoName)
	}
	assert.Equal(t, []string{"name=actor.Name", "vx=actor.Speed.X", "vy=actor.Speed.Y", "position=actor.Body.At", "x=actor.Body.At.X", "y=actor.Body.At.Y"}, names)

	whole, wrong := fields[3].Property(fix2)
	require.Nil(t, wrong)
	y, wrong := fields[5].Property(types.Fix)
	require.Nil(t, wrong)
	assert.Equal(t, whole[1:], y)
	assert.Equal(t, reflect.TypeFor[actor]().Field(3).Offset+8, y[0].Offset)

	_, wrong = fields[0].Property(types.Int)
	assert.Equal(t, "property `name` does not match actor.Name: the script has `int`, but Go has string", wrong.Message)
	assert.Equal(t, "did you mean `position`?", bind.NoField("positon", fix2, fields).Help)
	assert.Equal(t, "add a Go field of type int32, tagged `tapir:\"lives\"`", bind.NoField("lives", types.Int, fields).Help)
}

func TestBadTags(t *testing.T) {
	type twice struct {
		A, B int32 `tapir:"n"`
	}
	type parts struct {
		A int32 `tapir:"x,y"`
	}
	_, err := bind.Fields(reflect.TypeFor[twice]())
	assert.EqualError(t, err, `twice.A and twice.B are both tagged as the property "n"`)
	_, err = bind.Fields(reflect.TypeFor[parts]())
	assert.ErrorContains(t, err, "the tag of parts.A has 2 names")
}
