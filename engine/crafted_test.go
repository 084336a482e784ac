package engine_test

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/vm"
)

// craftedSaves returns the content of some real saves, and a check for any
// content under a good checksum: it is either refused with the world untouched,
// or gives a world that runs and saves. The check reports which.
func craftedSaves(tb testing.TB) (samples [][]byte, check func(require.TestingT, []byte) (loaded bool)) {
	run := newMills(tb)
	for round := range 4 {
		content, _, err := fileformat.Save.Open(saved(tb, run.Game))
		require.NoError(tb, err)
		samples = append(samples, content)
		playMills(run, round*4, round*4+4)
	}
	game, err := engine.Load(os.DirFS(firstVersion+"/game"), engine.Component(health, diary),
		engine.OnTrigger(func(engine.Fired) {}), engine.OnFault(func(engine.Fault) {}),
		engine.Limits{Entities: 200, Bytes: 4 << 20, Instance: vm.Limits{TaskSteps: 2000, CallDepth: 50}})
	require.NoError(tb, err)
	var start engine.Snapshot
	require.NoError(tb, game.Snapshot(&start))
	untouched := game.Hash()

	return samples, func(t require.TestingT, content []byte) bool {
		require.NoError(t, game.Restore(&start))
		file, err := fileformat.Save.Seal(content)
		require.NoError(t, err)
		if _, err := game.Load(bytes.NewReader(file)); err != nil {
			require.Equal(t, untouched, game.Hash())
			return false
		}
		var view engine.View
		for range 3 {
			ecs.NewQuery().Each(game.World(), func(e ecs.Entity) { game.Inspect(e) })
			game.View(&view)
			_, _ = game.Spawn("mill")
			game.Step()
		}
		want := game.Hash()
		loadSaved(t, game, saved(t, game))
		require.Equal(t, want, game.Hash())
		return true
	}
}

func TestEveryByteOfASaveMayBeWrongUnderAGoodChecksum(t *testing.T) {
	samples, check := craftedSaves(t)
	content := samples[len(samples)-1]
	outcomes := map[bool]int{}
	for at, was := range content {
		for _, now := range [][]byte{{was + 1}, {0}, {0xFE, 0xFF, 0xFF, 0xFF, 0x07}} {
			outcomes[check(t, slices.Concat(content[:at], now, content[at+1:]))]++
		}
	}
	require.Greater(t, min(outcomes[true], outcomes[false]), 100)
}

func FuzzLoad(f *testing.F) {
	samples, check := craftedSaves(f)
	for _, content := range samples {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) { check(t, content) })
}
