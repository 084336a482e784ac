// Package library declares what the engine offers to scripts, for the tools
// that must know it without running a game. The engine implements it.
package library

import (
	_ "embed" // for the declarations
	"os"
	"path/filepath"
	"sync"

	"github.com/tapir/tapir/internal/source"
)

// FileName is what messages call the library's source.
const FileName = "<engine library>"

// Manifest is the file that makes a folder a game.
const Manifest = "game.toml"

// ModManifest is the file that makes a folder a mod.
const ModManifest = "mod.toml"

//go:embed library.tapir
var text string

var file = sync.OnceValue(func() *source.File { return source.NewFile(FileName, text) })

// Source returns the library's declarations, with their documentation.
func Source() *source.File { return file() }

// FindGame returns the closest folder that has a game.toml and is, or holds,
// the file or folder at path. The result is relative if path is.
func FindGame(path string) (dir string, found bool) { return findAbove(path, Manifest) }

// FindMod is FindGame for a mod.toml. A mod's scripts may import those of its game.
func FindMod(path string) (dir string, found bool) { return findAbove(path, ModManifest) }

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
