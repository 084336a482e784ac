package types

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

// stock returns {"a": [Lamp, Rope], "": []} and its type.
func stock() (v Value, t *Type) {
	v.Words = append(v.Words, v.Intern("a"), 1, 0)
	v.Gather(1, 2)
	v.Words = append(v.Words, 0, 0)
	v.Gather(0, 2)
	return v, MapOf(String, ListOf(NewEnum("Tool", []string{"Rope", "Lamp"})))
}

func TestAMapOfListsSurvivesEveryKindOfCopy(t *testing.T) {
	v, of := stock()
	var added, unpacked Value
	added.Intern("something else")
	added.AddCollection(1, []int32{9})
	added.Add(v, of)
	unpacked.Unpack(v.Pack(of), of)
	copies := []Value{v.Clone(), new(Arena).Keep(v), added, unpacked}
	id := v.ID(of)
	clear(v.Items)
	for _, c := range copies {
		assert.Equal(t, `{"a": [Lamp, Rope], "": []}`, c.Abridged(of, 99))
		assert.JSONEq(t, `[["a", ["Lamp", "Rope"]], ["", []]]`, string(new(JSONWriter).Value(c, of)))
		assert.Equal(t, id, c.ID(of))
	}
	assert.NotEqual(t, id, v.ID(of))
}

func TestAnEnumsIDSurvivesNewMembersAndItsValuesGoByName(t *testing.T) {
	before, after := NewEnum("Tool", []string{"Rope", "Lamp"}), NewEnum("Tool", []string{"Lamp", "Pick", "Rope"})
	assert.Equal(t, before.ID(), after.ID())
	assert.False(t, Identical(before, after))
	assert.Equal(t, Value{Words: []int32{0}}.ID(before), Value{Words: []int32{2}}.ID(after))
	assert.NotEqual(t, MapOf(Int, Fix).ID(), MapOf(Fix, Fix).ID())
}

func TestBytesStopsAtItsLimit(t *testing.T) {
	v, of := Value{Words: []int32{0}}, ListOf(Int)
	for range 60 {
		v.Words[0], of = v.AddCollection(2, []int32{v.Words[0], v.Words[0]}), ListOf(of)
	}
	assert.InDelta(t, 12_000, v.Bytes(of, 10_000, nil), 2000)
}

func TestFormats(t *testing.T) {
	for want, c := range map[string]struct {
		of     *Type
		word   int32
		format Format
	}{
		"  -3":            {Int, -3, Format{4, false, -1}},
		"-003":            {Int, -3, Format{4, true, -1}},
		"12345":           {Int, 12345, Format{2, true, -1}},
		"-0.38":           {Fix, -96, Format{0, false, 2}},
		"00.0":            {Fix, -1, Format{4, true, 1}},
		"2":               {Fix, 384, Format{0, false, 0}},
		"1.00":            {Fix, 255, Format{0, false, 2}},
		"0.003906250":     {Fix, 1, Format{0, false, 9}},
		"-8388608.000000": {Fix, math.MinInt32, Format{0, false, 6}},
	} {
		assert.Equal(t, ">"+want, string(Value{Words: []int32{c.word}}.AppendFormatted([]byte(">"), c.of, c.format, 99)))
	}
}
