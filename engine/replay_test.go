package engine_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/vm/fix"
)

func loadSwarm(t testing.TB, files fstest.MapFS, with ...engine.Option) *engine.Game {
	game, err := engine.Load(files, append([]engine.Option{engine.Scene("swarm"), engine.Seed(9), engine.OnFault(func(engine.Fault) {})}, with...)...)
	require.NoError(t, err)
	return game
}

// wiggle steps with input that depends on the frame and on a style.
func wiggle(game *engine.Game, frames int, style int32) {
	for range frames {
		frame := int32(game.Frame())
		input := engine.Input{Pointer: point(frame, -style)}
		input.Actions[(frame/7+style)%2] = fix.One - fix.Fix(frame%3)
		game.SetInput(input)
		game.Step()
	}
}

func replayFile(t testing.TB, replay *engine.Replay) []byte {
	var file bytes.Buffer
	require.NoError(t, replay.Write(&file))
	return file.Bytes()
}

func requireReplays(t *testing.T, files fstest.MapFS, recorder *engine.Recorder, frames int, hash uint64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.replay")
	require.NoError(t, recorder.Replay().WriteFile(path))
	replay, err := engine.ReadReplayFile(path)
	require.NoError(t, err)
	game, err := engine.Load(files, replay.Options()...)
	require.NoError(t, err)
	require.NoError(t, replay.Run(game))
	assert.Equal(t, frames, replay.Frames())
	assert.Equal(t, hash, game.Hash())
}

func TestAReplayRepeatsTheRun(t *testing.T) {
	files := swarm(t, 400)
	for _, before := range []int{0, 11} {
		game := loadSwarm(t, files)
		wiggle(game, before, 0)
		recorder := game.Record()
		wiggle(game, 41, 0)
		requireReplays(t, files, recorder, 41, game.Hash())
	}
}

func TestARecordingFollowsRewindsAndEndsAtALoad(t *testing.T) {
	files := swarm(t, 20)
	game := loadSwarm(t, files)
	recorder := game.Record()
	var early, late engine.Snapshot
	wiggle(game, 10, 0)
	require.NoError(t, game.Snapshot(&early))
	wiggle(game, 10, 0)
	require.NoError(t, game.Snapshot(&late))
	require.NoError(t, errors.Join(game.Restore(&early), game.Restore(&late), game.Restore(&early)))
	wiggle(game, 15, 1)
	hash := game.Hash()
	requireReplays(t, files, recorder, 25, hash)
	require.False(t, recorder.Stopped())

	require.NoError(t, game.Restore(&late))
	assert.True(t, recorder.Stopped(), "that run was rewound away")
	wiggle(game, 3, 0)
	requireReplays(t, files, recorder, 25, hash)

	recorder = game.Record()
	loadSaved(t, game, saved(t, game))
	assert.True(t, recorder.Stopped())
}

func TestADivergenceNamesItsFrame(t *testing.T) {
	for _, c := range []struct {
		entities      int
		meddle, found int64
	}{{20, 13, 13}, {400, 38, 39}} {
		files := swarm(t, c.entities)
		game := loadSwarm(t, files)
		recorder := game.Record()
		wiggle(game, 40, 0)
		meddled := loadSwarm(t, files, engine.System(engine.AfterTick, func(g *engine.Game) {
			if g.Frame() == c.meddle {
				require.NoError(t, g.SetShared("other", 1))
			}
		}))
		var errs []error
		for player := recorder.Replay().Play(meddled); !player.Done(); {
			if err := player.Step(); err != nil {
				errs = append(errs, err)
			}
		}
		require.Len(t, errs, 1)
		divergence, _ := errors.AsType[*engine.Divergence](errs[0])
		assert.Equal(t, c.found, divergence.Frame)
		assert.Less(t, divergence.Agreed, c.meddle)
		assert.EqualValues(t, 40, meddled.Frame())
	}
}

func TestAReplayNamesWhatTheGameLacks(t *testing.T) {
	mods := scripted()
	put(mods, "night/mod.toml", "")
	game := loadSwarm(t, swarm(t, 1), engine.Mods(mods))
	recorder := game.Record()
	game.Step()
	assert.ErrorContains(t, recorder.Replay().Run(loadSwarm(t, swarm(t, 1))), "needs the mod `night`")
	other, err := engine.Load(scripted(), engine.Mods(mods))
	require.NoError(t, err)
	assert.ErrorContains(t, recorder.Replay().Run(other), "no action `left`")
}

func TestADamagedReplayIsRefusedByName(t *testing.T) {
	game := loadSwarm(t, swarm(t, 1))
	recorder := game.Record()
	wiggle(game, 3, 0)
	file := replayFile(t, recorder.Replay())
	damaged := [][]byte{saved(t, game)}
	for i := range file {
		altered := bytes.Clone(file)
		altered[i] ^= 4
		damaged = append(damaged, file[:i], altered)
	}
	path := filepath.Join(t.TempDir(), "bad.replay")
	for _, data := range damaged {
		require.NoError(t, os.WriteFile(path, data, 0o644))
		_, err := engine.ReadReplayFile(path)
		require.ErrorContains(t, err, "bad.replay")
	}
}

// The fixture was written once, by version 1. It must never be written again.
func TestAReplayOfVersionOneStillPlays(t *testing.T) {
	replay, err := engine.ReadReplayFile("testdata/replays/v1/chase.replay")
	require.NoError(t, err)
	game, err := engine.Load(os.DirFS("testdata/replays/v1/game"), replay.Options()...)
	require.NoError(t, err)
	require.NoError(t, replay.Run(game))
	assert.Equal(t, 240, replay.Frames())
	assert.EqualValues(t, 6, game.Shared("caught"))
}

// FuzzReplay seals its input, to get past the checksum.
func FuzzReplay(f *testing.F) {
	files := swarm(f, 3)
	game := loadSwarm(f, files)
	var start engine.Snapshot
	require.NoError(f, game.Snapshot(&start))
	for range 2 {
		recorder := game.Record()
		wiggle(game, 6, 0)
		content, _, err := fileformat.Replay.Open(replayFile(f, recorder.Replay()))
		require.NoError(f, err)
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		file, _ := fileformat.Replay.Seal(content)
		replay, err := engine.ReadReplay(bytes.NewReader(file))
		if err != nil {
			return
		}
		require.NoError(t, game.Restore(&start))
		player := replay.Play(game)
		for range min(replay.Frames(), 20) {
			_ = player.Step()
			viewOf(game)
		}
		require.True(t, player.Done() || replay.Frames() > 20)
	})
}
