package content

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFindGame(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("game/scripts/lib", 0o755))
	require.NoError(t, os.WriteFile("game/game.toml", nil, 0o644))
	_, found := FindGame("a.tapir")
	assert.False(t, found)
	dir, _ := FindGame("game/scripts/lib/a.tapir")
	assert.Equal(t, "game", dir)
	t.Chdir("game/scripts/lib")
	dir, _ = FindGame("a.tapir")
	assert.Equal(t, filepath.Join("..", ".."), dir)
}
