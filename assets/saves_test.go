package assets_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The first release wrote this save in the middle of a fight, with its own scripts.
func TestASaveOfTheFirstDemoPlaysOnToTheEnd(t *testing.T) {
	t.Parallel()
	run := start(t)
	_, err := run.Game.LoadFile("../engine/testdata/demo/v1/fight.save")
	require.NoError(t, err)
	wave, score := run.Game.Shared("wave"), run.Game.Shared("score")
	require.Greater(t, wave, int32(1))

	play(run, 60)
	assert.GreaterOrEqual(t, run.Game.Shared("wave"), wave)
	assert.GreaterOrEqual(t, run.Game.Shared("score"), score)

	assert.Contains(t, playToTheEnd(t, run, func() { play(run, 30) }), "The grove is safe!")
	assert.EqualValues(t, 7, run.Game.Shared("wave"), "no wave is fought twice")
	assert.Empty(t, run.Game.Faults())
}
