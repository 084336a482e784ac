// Package examples_test plays the examples that are game folders, with no Go of their own.
package examples_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/script"
)

// fiveMinutes is what `tapir test` allows a test.
const fiveMinutes = 5 * 60 * 60

var games = []string{"platformer", "tower-defence"}

func TestTheGamesScriptsAreFormatted(t *testing.T) {
	for _, game := range games {
		require.NoError(t, filepath.WalkDir(game, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".tapir" {
				return err
			}
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			formatted, err := script.Format(path, text)
			assert.Equal(t, string(formatted), string(text), path)
			return err
		}))
	}
}

func TestTheGamesPassTheirOwnTests(t *testing.T) {
	for _, game := range games {
		files := os.DirFS(game)
		assert.Empty(t, enginetest.New(t, files).Game.Warnings(), game)
		tests, err := fs.Glob(files, "tests/*_test.tapir")
		require.NoError(t, err)
		require.Contains(t, tests, "tests/win_test.tapir")
		for _, test := range tests {
			t.Run(game+"/"+test, func(t *testing.T) {
				t.Parallel()
				_, err := engine.RunTest(files, test, fiveMinutes)
				assert.NoError(t, err)
			})
		}
	}
}
