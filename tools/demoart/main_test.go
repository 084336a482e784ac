package main

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const checkout = "../.."

func TestCommittedFilesAreCurrent(t *testing.T) {
	files, err := generate()
	require.NoError(t, err)
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join(checkout, name))
		require.NoError(t, err)
		if filepath.Ext(name) == ".png" {
			// Go releases compress differently, so compress it again with this one.
			picture, err := png.Decode(bytes.NewReader(got))
			require.NoError(t, err)
			var again bytes.Buffer
			require.NoError(t, png.Encode(&again, picture))
			got = again.Bytes()
		}
		assert.True(t, bytes.Equal(want, got), "%s is stale: run go generate ./assets", name)
	}
}

func TestPartsOfATuneEndTogether(t *testing.T) {
	for _, tune := range [][]part{groveTheme(), battleTheme(), trailTheme(), caveTheme(), patchTheme()} {
		for _, p := range tune {
			assert.Equal(t, len(mix(tune)), len(mix([]part{p})))
		}
	}
}

func TestNoSoundClips(t *testing.T) {
	for _, game := range []map[string][]part{sounds(), platformerSounds(), towerSounds()} {
		for name, parts := range game {
			assert.False(t, bytes.Contains(mix(parts), []byte{255}), name)
		}
	}
}

func TestBadDrawings(t *testing.T) {
	for text, want := range map[string]string{
		"plain\n\nww\nw\n":   "frame 0: row 1 differs in length from the first",
		"plain\n\nw?\n":      "frame 0: row 0: '?' is not in the palette",
		"plain\n\nw\n\nww\n": "frame 1 differs in size from the first",
		"plain\n\n":          "frame 0: it has no rows",
	} {
		_, err := parseDrawing(text)
		assert.EqualError(t, err, want)
	}
}
