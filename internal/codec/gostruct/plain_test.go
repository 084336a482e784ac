package gostruct

import (
	"math"
	"reflect"
	"testing"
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
	written.Write(&w, unsafe.Pointer(&from))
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

func TestAFieldThatIsNotPlainIsNamed(t *testing.T) {
	_, err := Of(reflect.TypeFor[struct{ Bag struct{ Items []int } }]())
	require.ErrorContains(t, err, "its field .Bag.Items is a []int")
}
