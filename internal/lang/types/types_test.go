package types

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAbridgedStopsEarly(t *testing.T) {
	many := ArrayOf(String, 4096)
	v := Value{Words: make([]int32, many.Words), Strings: []string{strings.Repeat("é", 1<<20)}}
	for i := range v.Words {
		v.Words[i] = 1
	}
	assert.Equal(t, `["éé...`, v.Abridged(many, 7))
	assert.Equal(t, "[1, 1]", v.Abridged(ArrayOf(Int, 2), 7))
}

// ring returns two structs that reach each other, the second with a field of a type.
func ring(field *Type) (a, b *Type) {
	a, b = NewStruct("A"), NewStruct("B")
	a.SetFields([]Field{{Name: "next", Type: ChannelOf(b)}})
	b.SetFields([]Field{{Name: "next", Type: TaskOf(a)}, {Name: "n", Type: field}})
	return a, b
}

func TestAStructsIDCoversAllThatItReachesInAnyOrder(t *testing.T) {
	a, b := ring(Int)
	Seal(a, b)
	sameA, sameB := ring(Int)
	Seal(sameB, sameA)
	otherA, otherB := ring(Fix)
	Seal(otherA, otherB)

	assert.Equal(t, a.ID(), sameA.ID())
	assert.NotEqual(t, a.ID(), b.ID())
	assert.NotEqual(t, a.ID(), otherA.ID())
}

func TestAValuesIDDependsOnItsTextAndNotOnWhereThatIs(t *testing.T) {
	long := strings.Repeat("x", longText)
	var memo TextMemo[ID]
	texts := []string{long + "a", strings.Clone(long + "a"), long + "b"}
	id := func(word int32) ID { return Value{Words: []int32{word}, Strings: texts}.IDWith(String, &memo) }
	assert.Equal(t, id(1), id(2))
	assert.NotEqual(t, id(1), id(3))
}
