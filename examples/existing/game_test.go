package main

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEnemiesBiteAndGoOnFromASaveInMidCharge(t *testing.T) {
	g, err := newGame("scripts", filepath.Join(t.TempDir(), "save.json"))
	require.NoError(t, err)
	defer func() { assert.NoError(t, g.scripts.Close()) }()
	play := func(ticks int) (places []point) {
		for range ticks {
			require.NoError(t, g.scripts.Tick(slices.Values(g.Enemies)))
		}
		for _, e := range g.Enemies {
			places = append(places, e.At)
		}
		return places
	}
	play(90)
	require.True(t, g.Enemies[0].Angry)
	require.NoError(t, g.save())
	places := play(200)
	bites := g.Bites
	assert.Positive(t, bites)

	require.NoError(t, g.load())
	assert.Zero(t, g.Bites)
	assert.Equal(t, places, play(200))
	assert.Equal(t, bites, g.Bites)
}
