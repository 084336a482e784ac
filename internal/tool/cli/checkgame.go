package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/script/diag"
)

// checkInGame checks a script or a folder, if it belongs to a game or a mod. Any folder of a game stands for all of it.
func checkInGame(path string) (found diag.List, inGame bool, err error) {
	game, inGame := content.FindGame(path)
	_, inMod := content.FindMod(path)
	info, err := os.Stat(path)
	switch {
	case err != nil || !inGame && (!inMod || info.IsDir()):
		return nil, false, nil //nolint:nilerr // the caller reports what it can't read
	case info.IsDir() || inGame && filepath.Ext(path) == ".toml":
		return checkGame(game), true, nil
	}
	result, err := compiler.Compile(gamecheck.ImportsFor(path), path, compiler.Options{Library: library.Declarations(), BindAssert: true})
	if err != nil {
		return nil, true, console.Unreadable(path, err)
	}
	if !inGame && result.Diagnostics.HasErrors() {
		first := &result.Diagnostics[0]
		first.Notes = append(first.Notes, "this mod is in no game's mods folder, so the game's own scripts can't be found")
	}
	return result.Diagnostics, true, nil
}

func checkGame(dir string) diag.List {
	game, found := gamecheck.Check(os.DirFS(dir))
	found = under(dir, found)
	if game == nil {
		return found
	}
	for _, skipped := range game.Skipped {
		causes := diagnosticsOf(dir, skipped.Err)
		causes[0].Notes = append(causes[0].Notes, fmt.Sprintf("the game starts without the mod `%s`", skipped.Name))
		found = append(found, causes...)
	}
	return found
}
