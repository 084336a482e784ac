package gamecheck

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
)

// ImportsFor is [compiler.OS] for the script at path, except that in a mod, an
// import that the mod lacks comes from the game or its other mods.
func ImportsFor(path string) compiler.Files {
	mod, inMod := content.FindMod(path)
	game, inGame := content.FindGame(path)
	if !inMod || !inGame {
		return compiler.OS()
	}
	files, err := content.Index(os.DirFS(game))
	if err != nil {
		return compiler.OS()
	}
	return modFiles{compiler.OS(), mod, game, files}
}

type modFiles struct {
	compiler.Files
	mod, game string
	overlay   *content.Files
}

func (f modFiles) Read(name string) (*source.File, error) {
	file, err := f.Files.Read(name)
	if !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	absoluteMod, _ := filepath.Abs(f.mod)
	absolute, _ := filepath.Abs(name)
	inside, _ := filepath.Rel(absoluteMod, absolute) // if any of these fails, the overlay has no such file
	inside = filepath.ToSlash(inside)
	file, otherErr := compiler.FS(f.overlay).Read(inside)
	if otherErr != nil {
		return nil, err
	}
	file.Name = filepath.Join(f.game, f.overlay.Shown(inside))
	return file, nil
}
