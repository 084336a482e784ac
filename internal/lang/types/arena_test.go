package types

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnArenaKeepsEveryValueAsItGrows(t *testing.T) {
	var (
		arena      Arena
		want, kept []Value
	)
	reused := Value{Words: make([]int32, 2), Strings: make([]string, 1)}
	for i := range int32(100) {
		text := strconv.Itoa(int(i))
		reused.Words[0], reused.Words[1], reused.Strings[0] = i, -i, text
		kept = append(kept, arena.Keep(reused))
		want = append(want, Value{Words: []int32{i, -i}, Strings: []string{text}})
	}
	assert.Equal(t, want, kept)
}
