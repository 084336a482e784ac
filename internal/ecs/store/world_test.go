package store

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheOrderOfMakingOutlastsItsCounter(t *testing.T) {
	w := World{made: math.MaxUint32 - 3}
	gone := w.Create()
	made := []Entity{w.Create()}
	w.Destroy(gone)
	for range 5 {
		made = append(made, w.Create())
	}
	for i := range made[1:] {
		assert.Less(t, w.Made(made[i]), w.Made(made[i+1]))
	}
}

func TestTrimMovesOnlyWhatTheHostCannotPointAt(t *testing.T) {
	var w World
	own, managed := NewComponent[int32]("own"), NewRuns[int32]("managed", 1)
	first := w.Create(own, managed)
	table, _ := w.Locate(first)
	for table.Len() < 2000 || cap(table.Entities) < table.Len()*9/8 || cap(Values[int32](table, managed)) < table.Len()*9/8 {
		w.Create(own, managed)
	}
	held := w.Address(first, own)
	Values[int32](table, managed)[0] = 7
	w.Trim()
	assert.Equal(t, held, w.Address(first, own))
	assert.Less(t, cap(Values[int32](table, managed)), table.Len()*33/32)
	assert.EqualValues(t, 7, Values[int32](table, managed)[0])
}
