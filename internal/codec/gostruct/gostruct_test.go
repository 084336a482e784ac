package gostruct

import (
	"math"
	"net/url"
	"reflect"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/codec/wire"
)

func convert[To, From any](t *testing.T, from From) (to To, err error) {
	t.Helper()
	written, err := Of(reflect.TypeFor[From]())
	require.NoError(t, err)
	wanted, err := Of(reflect.TypeFor[To]())
	require.NoError(t, err)
	var w wire.Writer
	written.Describe(&w)
	if err := written.Write(&w, unsafe.Pointer(&from)); err != nil {
		return to, err
	}
	r := wire.NewReader(w.Data)
	matched, err := wanted.Match(r)
	if err != nil {
		return to, err
	}
	matched.Read(r, unsafe.Pointer(&to))
	return to, r.End()
}

func TestEveryKindOfLeafComesBack(t *testing.T) {
	type point struct{ X, y int16 }
	type all struct {
		B      bool
		I8     int8
		I      int
		I64    int64
		U8     [3]uint8
		U64    uint64
		F32    float32
		F64    float64
		S      string
		Points [2]point
		Cache  *int `save:"-"`
	}
	value := all{true, -128, -5, math.MinInt64, [3]uint8{255, 0, 7}, math.MaxUint64, -0.1, math.Pi, "h\x00é", [2]point{{1, -2}, {-32768, 4}}, nil}
	got, err := convert[all](t, value)
	require.NoError(t, err)
	require.Equal(t, value, got)
}

func TestFieldsAreMatchedByName(t *testing.T) {
	type before struct {
		Gone string
		HP   int8
		Bag  [2]int32
	}
	type after struct {
		Bag [3]int32
		New bool
		HP  int64
	}
	got, err := convert[after](t, before{"x", -3, [2]int32{1, 2}})
	require.NoError(t, err)
	require.Equal(t, after{Bag: [3]int32{1, 2, 0}, HP: -3}, got)
}

func TestAValueThatNoLongerFitsIsRefused(t *testing.T) {
	_, err := convert[struct{ HP string }](t, struct{ HP int32 }{1})
	require.EqualError(t, err, "its field .HP was saved as a signed integer, but is now a string")
	_, err = convert[struct{ HP int8 }](t, struct{ HP int32 }{128})
	require.ErrorIs(t, err, wire.ErrDamaged)
}

func TestAFieldThatCanNotBeSavedIsNamed(t *testing.T) {
	_, err := Of(reflect.TypeFor[struct {
		Bag struct{ Items map[int][]func() }
	}]())
	require.ErrorContains(t, err, "its field .Bag.Items[][] is a func()")
}

type tree struct {
	Name string
	Kids []tree
}

type collections struct {
	Trees map[[2]int8]tree
	Set   map[string]struct{}
	None  []struct{}
	Link  *url.URL
	// It gets MarshalBinary from the time, which would lose the notes.
	Dated struct {
		time.Time
		Notes []byte
	}
}

func someCollections() (c collections) {
	c.Trees = map[[2]int8]tree{{1, -1}: {"oak", []tree{{Name: "twig"}, {Kids: []tree{}}}}, {}: {}}
	c.Set, c.None, c.Link = map[string]struct{}{"a": {}}, make([]struct{}, 300), &url.URL{Path: "cave"}
	c.Dated.Time, c.Dated.Notes = time.Unix(9, 0).UTC(), []byte{0, 255}
	return c
}

func TestCollectionsComeBackOrAreReadPast(t *testing.T) {
	got, err := convert[collections](t, someCollections())
	require.NoError(t, err)
	require.Equal(t, someCollections(), got)

	type part struct {
		Trees map[[2]int16]struct{ Name string }
	}
	some, err := convert[part](t, someCollections())
	require.NoError(t, err)
	require.Equal(t, "oak", some.Trees[[2]int16{1, -1}].Name)

	_, err = convert[struct{ Bag []tree }](t, struct{ Bag []string }{})
	require.EqualError(t, err, "its field .Bag[] has another type than it was saved with")
}

func TestACloneSharesNothing(t *testing.T) {
	original := someCollections()
	clone := original
	require.Positive(t, ClonerOf(reflect.TypeOf(clone)).Clone(unsafe.Pointer(&clone)))
	require.Equal(t, original, clone)
	clone.Trees[[2]int8{1, -1}].Kids[0].Name, clone.Set["b"], clone.Link.Path, clone.Dated.Notes[0] = "", struct{}{}, "", 1
	require.Equal(t, someCollections(), original)
}

func TestAValueThatContainsItselfIsRefused(t *testing.T) {
	loop := tree{Kids: make([]tree, 2)}
	loop.Kids[0], loop.Kids[1] = loop, loop
	_, err := convert[tree](t, loop)
	require.ErrorIs(t, err, errTooDeep)
	require.Positive(t, ClonerOf(reflect.TypeOf(loop)).Clone(unsafe.Pointer(&loop)), "and cloning it ends")
}

func FuzzRead(f *testing.F) {
	value := someCollections()
	schema, _ := Of(reflect.TypeOf(value))
	var w wire.Writer
	schema.Describe(&w)
	require.NoError(f, schema.Write(&w, unsafe.Pointer(&value)))
	f.Add(w.Data)
	f.Fuzz(func(t *testing.T, data []byte) {
		var got collections
		r := wire.NewReader(data)
		matched, err := schema.Match(r)
		if err != nil {
			return
		}
		if matched.Read(r, unsafe.Pointer(&got)); r.Err() == nil {
			require.NotErrorIs(t, schema.Write(new(wire.Writer), unsafe.Pointer(&got)), errTooDeep)
		}
	})
}
