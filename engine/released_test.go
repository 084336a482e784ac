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
