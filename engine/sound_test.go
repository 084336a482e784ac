package engine_test

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
)

func gameOfSounds(script string, sounds map[string][]byte) fstest.MapFS {
	files := fstest.MapFS{
		"game.toml":          {Data: []byte("scene = 's'")},
		"scenes/s.toml":      {Data: []byte("entity = [{ script = 'band' }]")},
		"scripts/band.tapir": {Data: []byte(script)},
	}
	for name, data := range sounds {
		files["sounds/"+name] = &fstest.MapFile{Data: data}
	}
	return files
}

func TestAnMP3ComesAsAWAVUnlessTheViewKeepsIt(t *testing.T) {
	tune, err := os.ReadFile("../internal/formats/mp3/testdata/11025.mp3")
	require.NoError(t, err)
	game, err := engine.Load(gameOfSounds(`play_music("café");`, map[string][]byte{"cafe\u0301.mp3": tune}))
	require.NoError(t, err)
	game.Step()
	plain, keeping := engine.View{}, engine.View{KeepMP3: true}
	game.View(&plain)
	first := plain.Music
	game.View(&keeping)
	assert.Equal(t, tune, keeping.Music.Data)
	assert.Equal(t, "RIFF", string(first.Data[:4]))

	_, err = game.Reload()
	require.NoError(t, err)
	game.View(&plain)
	assert.Same(t, first, plain.Music)
}

func TestASoundThatCannotBePlayedIsNamedInTheScript(t *testing.T) {
	_, err := engine.Load(gameOfSounds(`play_sound("jump");`, map[string][]byte{"jump.flac": nil}))
	require.ErrorContains(t, err, "band.tapir:1")
	assert.ErrorContains(t, err, "sounds/jump.flac: FLAC files can't be read")
}
