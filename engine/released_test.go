package engine_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
)

// firstDemo holds the demo as the first release had it, and files which that
// release wrote while playing it. The demo creates entities all the time, so
// these notice any change in handles or in the order of entities.
const firstDemo = "testdata/demo/v1/"

func TestTheFirstDemosReplaysStillVerify(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]struct {
		frame int64
		score int32
		hash  uint64
	}{
		"win.replay":       {14940, 13600, 0xffd8374cba8ac7b7},
		"from-save.replay": {8070, 5270, 0xbf9f73ed42a260fb},
	} {
		replay, err := engine.ReadReplayFile(firstDemo + file)
		require.NoError(t, err)
		game, err := engine.Load(os.DirFS(firstDemo+"game"), replay.Options()...)
		require.NoError(t, err)
		require.NoError(t, replay.Run(game), file)
		assert.Equal(t, want.frame, game.Frame(), file)
		assert.Equal(t, want.score, game.Shared("score"), file)
		assert.Equal(t, want.hash, game.Hash(), file)
	}
}

func TestTheFirstDemosSaveStillLoadsAndPlaysOn(t *testing.T) {
	t.Parallel()
	game, err := engine.Load(os.DirFS(firstDemo + "game"))
	require.NoError(t, err)
	report, err := game.LoadFile(firstDemo + "fight.save")
	require.NoError(t, err)
	assert.Empty(t, report.Scripts)
	assert.Equal(t, uint64(0x93d6a448f3fbd7a8), game.Hash())

	for range 300 {
		game.Step()
	}
	assert.Empty(t, game.Faults())
	assert.Equal(t, 51, game.World().Len())
	assert.Equal(t, uint64(0x011a3ed2388bad93), game.Hash())
}

// secondFormats holds a save and a replay of version 2, with a game that has a use for
// each of their sections: a map that is dug, a camera, a long text, typing and a pause.
const secondFormats = "testdata/cave/v2/"

func minersFinds(t *testing.T, game *engine.Game) (found []string) {
	for miner := range game.Tagged("miner") {
		own, err := engine.Property[[]string](game, miner, "found")
		require.NoError(t, err)
		found = append(found, own...)
	}
	return found
}

func TestAReplayOfVersion2StillVerifies(t *testing.T) {
	replay, err := engine.ReadReplayFile(secondFormats + "dig.replay")
	require.NoError(t, err)
	game, err := engine.Load(os.DirFS(secondFormats+"game"), replay.Options()...)
	require.NoError(t, err)
	require.NoError(t, replay.Run(game))
	assert.Equal(t, []string{"gem 1 after 42", "gem 2 after 70", "gem 3 after 168"}, minersFinds(t, game))
	assert.EqualValues(t, 2, game.Shared("clicks"))
	assert.Equal(t, uint64(0x63a6e0847b1d7224), game.Hash())
}

func TestASaveOfVersion2StillLoadsAndPlaysOn(t *testing.T) {
	game, err := engine.Load(os.DirFS(secondFormats + "game"))
	require.NoError(t, err)
	report, err := game.LoadFile(secondFormats + "paused.save")
	require.NoError(t, err)
	assert.Empty(t, report.Scripts)
	assert.Equal(t, uint64(0xdea86587f7360bcd), game.Hash())
	assert.True(t, game.Paused())
	name, err := engine.SharedValue[string](game, "name")
	require.NoError(t, err)
	assert.Equal(t, "Ai子", name)

	game.SetPaused(false)
	require.NoError(t, game.Press("right"))
	for range 120 {
		game.Step()
	}
	assert.Empty(t, game.Faults())
	assert.Len(t, minersFinds(t, game), 3)
}
