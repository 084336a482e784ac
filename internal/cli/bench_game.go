package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing/fstest"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/bytecode"
	"github.com/tapir/tapir/internal/compiler"
	"github.com/tapir/tapir/internal/library"
	"github.com/tapir/tapir/internal/stage"
)

const benchPrefab = "tapir bench"

// loadBenchGame returns a game in which benchPrefab runs the script.
func loadBenchGame(cmd *cobra.Command, path string, flags benchFlags) (*engine.Game, error) {
	program, err := compileScript(cmd, path, compiler.Options{Library: stage.Library(), BindAssert: true})
	if err != nil {
		return nil, err
	}
	files, name, err := filesFor(program)
	if err != nil {
		return nil, err
	}
	return engine.Load(files,
		engine.Prefab(benchPrefab, name),
		engine.Workers(flags.threads),
		engine.Limits{Entities: max(2*flags.entities, 250_000)},
		engine.OnTrigger(func(engine.Fired) {}),
		engine.OnSay(func(engine.Line) {}),
		engine.OnFault(func(engine.Fault) {}),
	)
}

// filesFor returns the game folder that holds a script, and the script's name
// there. Outside a game, that is a folder of just the script and its imports.
func filesFor(program *bytecode.Program) (fs.FS, string, error) {
	paths := make([]string, len(program.Files))
	for i, file := range program.Files {
		var err error
		if paths[i], err = filepath.Abs(file.Name); err != nil {
			return nil, "", err
		}
	}
	if game, inGame := library.FindGame(paths[0]); inGame {
		return os.DirFS(game), nameWithin(game, paths[0]), nil
	}
	// An import may climb out of a folder and back in, so every name keeps its whole path.
	root := filepath.VolumeName(paths[0]) + string(filepath.Separator)
	files := fstest.MapFS{}
	for i, file := range program.Files {
		files[nameWithin(root, paths[i])] = &fstest.MapFile{Data: []byte(file.Text)}
	}
	return files, nameWithin(root, paths[0]), nil
}

func nameWithin(folder, path string) string {
	name, _ := filepath.Rel(folder, path) // both are absolute
	return filepath.ToSlash(name)
}
