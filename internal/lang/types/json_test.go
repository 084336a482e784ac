package types_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/internal/lang/types"
)

func TestExtremes(t *testing.T) {
	var w types.JSONWriter
	v := types.Value{Words: []int32{math.MaxInt32, math.MinInt32, -1, 1}, Strings: []string{"\x1b\xff"}}
	text := w.Value(v, types.TupleOf(types.Fix, types.Fix, types.Task, types.String))
	assert.JSONEq(t, `[8388607.99609375,-8388608,4294967295,"\u001b\ufffd"]`, string(text))
	assert.NoError(t, w.Err())
}

func TestARepeatedStringIsCutShort(t *testing.T) {
	var w types.JSONWriter
	v := types.Value{Words: slices.Repeat([]int32{1}, 4096), Strings: []string{strings.Repeat("x", 1<<20)}}
	assert.Less(t, len(w.Value(v, types.ArrayOf(types.String, 4096))), 66<<20)
	assert.ErrorIs(t, w.Err(), types.ErrJSONTooLarge)
}
