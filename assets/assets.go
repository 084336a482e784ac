// Package assets holds the demo game. The folder is laid out as any modder's
// is, so `tapir play assets` plays the same game from disk.
package assets

import (
	"embed"
	"io/fs"
)

//go:generate go run ../tools/demoart ..

//go:embed game.toml prefabs scenes scripts sounds sprites
var files embed.FS

// FS returns the demo's game folder, ready for engine.Load.
func FS() fs.FS { return files }
