package content

import (
	"os"
	"path/filepath"
)

// The files that make a folder a game or a mod.
const (
	GameFile = "game.toml"
	ModFile  = "mod.toml"
)

// FindGame returns the closest folder that has a game.toml and is, or holds,
// the file or folder at path. The result is relative if path is.
func FindGame(path string) (dir string, found bool) { return findAbove(path, GameFile) }

// FindMod is FindGame for a mod.toml. A mod's scripts may import those of its game.
func FindMod(path string) (dir string, found bool) { return findAbove(path, ModFile) }

func findAbove(path, marker string) (string, bool) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", false
	}
	for dir := filepath.Clean(path); ; dir = filepath.Join(dir, "..") {
		if info, err := os.Stat(filepath.Join(absolute, marker)); err == nil && !info.IsDir() {
			return dir, true
		}
		parent := filepath.Dir(absolute)
		if parent == absolute {
			return "", false
		}
		absolute = parent
	}
}
