//go:build !js

package player

import (
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/tool/bundle"
)

// findGame returns the game of this program, and the folder in which the player sees the program.
func findGame() (game *bundle.Bundle, folder string, err error) {
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	if err != nil {
		return nil, "", bundle.ErrNone
	}
	return findGameOf(program)
}

func findGameOf(program string) (game *bundle.Bundle, folder string, err error) {
	folder = filepath.Dir(program)
	if contents := filepath.Dir(folder); filepath.Base(folder) == "MacOS" && filepath.Base(contents) == "Contents" {
		if game, err := openBundle(filepath.Join(contents, "Resources", bundle.FileName)); err == nil {
			return game, filepath.Dir(filepath.Dir(contents)), nil
		}
	}
	game, err = openBundle(program)
	return game, folder, err
}

// openBundle leaves the file open for as long as the bundle is used.
func openBundle(path string) (*bundle.Bundle, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, bundle.ErrNone
	}
	var game *bundle.Bundle
	info, err := file.Stat()
	if err == nil {
		game, err = bundle.Open(file, info.Size())
	}
	if err != nil {
		_ = file.Close() // it was only read
	}
	return game, err
}
