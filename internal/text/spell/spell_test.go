package spell

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNearest(t *testing.T) {
	names := []string{"health", "wealth", "cancel", "on_picked_up", "x", "hp", "int", "fix", "fix2", "größe"}
	for word, want := range map[string]string{
		"helth": "health", "cancle": "cancel", "onPickedUp": "on_picked_up", "X": "x", "HP": "hp", "itn": "int",
		"fx2": "fix2", "grösse": "größe", "kealth": "health", "z": "", "mp": "", "speed": "", "": "",
	} {
		assert.Equal(t, want, Nearest(word, names), word)
		slices.Reverse(names)
		assert.Equal(t, want, Nearest(word, names), word)
	}
}

func TestSpellerBoundsItsWork(t *testing.T) {
	const count = 40_000
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("enemy_", i)
	}
	var speller Speller
	visits := 0
	counted := func(yield func(string) bool) {
		visits += count
		slices.Values(names)(yield)
	}
	assert.Equal(t, "enemy_77", speller.Nearest("enmey_77", counted))
	for i := range count {
		speller.Nearest(fmt.Sprint("enmey_", i), counted)
	}
	assert.Less(t, visits, 50*count)
}
