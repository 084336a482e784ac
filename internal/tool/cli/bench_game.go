package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
)

const benchPrefab = "tapir bench"

// benchFolder is the game folder in which a script is measured.
type benchFolder struct {
	files fs.FS
	// dir is the folder's path, and script the script's name in it.
	dir, script string
}

// load returns a game in which benchPrefab runs the script.
func (f benchFolder) load(flags benchFlags) (*engine.Game, error) {
	game, err := engine.Load(f.files,
		engine.Prefab(benchPrefab, f.script),
		engine.Workers(flags.threads),
		engine.Limits{Entities: max(2*flags.entities, 250_000)},
		engine.AllowUnhandledTriggers(),
		engine.OnSay(func(engine.Line) {}),
		engine.OnFault(func(engine.Fault) {}),
	)
	return game, diagnosticsOf(f.dir, err).Err()
}

// findBenchFolder returns the script's game, or else a folder of just the script and its imports.
func findBenchFolder(cmd *cobra.Command, path string) (benchFolder, error) {
	if _, err := os.Stat(path); err != nil {
		return benchFolder{}, console.Unreadable(path, err)
	}
	if game, inGame := content.FindGame(path); inGame {
		script, err := relativeTo(game, path)
		return benchFolder{os.DirFS(game), game, script}, err
	}
	options := compiler.Options{Library: library.Declarations(), BindAssert: true}
	compiled, err := compileScript(cmd, path, options)
	if err != nil {
		return benchFolder{}, err
	}
	// No import may leave a game folder, so this climbs until none does.
	for dir, last := filepath.Dir(path), ""; ; dir = filepath.Join(dir, "..") {
		folder, err := copyOf(compiled.Program.Files, dir)
		if err != nil || folder.script == last {
			return folder, err
		}
		if result, err := compiler.Check(compiler.FS(folder.files), folder.script, options); err == nil && !result.Diagnostics.HasErrors() {
			return folder, nil
		}
		last = folder.script
	}
}

// copyOf returns a script, which is the first of the files, and its imports as they lie in dir.
func copyOf(sources []*source.File, dir string) (benchFolder, error) {
	files := fstest.MapFS{}
	folder := benchFolder{files: files, dir: dir}
	for _, file := range slices.Backward(sources) {
		name, err := relativeTo(dir, file.Name)
		if err != nil {
			return folder, err
		}
		folder.script = strings.TrimSuffix(name, scriptExtension) + scriptExtension
		files[folder.script] = &fstest.MapFile{Data: []byte(file.Text)}
	}
	return folder, nil
}
