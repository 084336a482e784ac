package cli

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/script/diag"
)

func newCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check PATH...",
		Short: "Find the mistakes in scripts or a game folder",
		Long: `Compiles each file, and every script under each folder, and prints errors and warnings on standard error.
It prints nothing if all is well.

A script with a game.toml above it may use the engine's library. In a game folder, prefabs and scenes are
checked too, and so are the names that scripts give to prefabs, sounds, actions and events.`,
		Example: "  tapir check coin.tapir\n  tapir check mygame",
		Args:    atLeastOne("a script or a folder"),
		RunE: func(cmd *cobra.Command, paths []string) error {
			c := checker{seen: map[finding]bool{}}
			for _, path := range paths {
				c.checkPath(path)
			}
			console.PrintDiagnostics(cmd.ErrOrStderr(), c.found)
			if len(c.unreadable) == 0 && c.found.HasErrors() {
				return console.StatusInvalid
			}
			return errors.Join(c.unreadable...)
		},
	}
}

// checker gathers what is wrong with many scripts.
type checker struct {
	found      diag.List
	seen       map[finding]bool
	unreadable []error
}

// finding identifies a diagnostic, so that a mistake in a file that several scripts import is shown once.
type finding struct {
	file    string
	at      diag.Range
	message string
}

func (c *checker) checkPath(root string) {
	empty := true
	err := walk(root, func(path string, isFolder bool) error {
		found, inGame, err := checkInGame(path)
		if !inGame && !isFolder && err == nil {
			found, err = checkAlone(path)
		}
		c.add(found, err)
		empty = empty && isFolder && !inGame
		if inGame && isFolder {
			return fs.SkipDir
		}
		return nil
	})
	if err == nil && empty {
		c.add(noScriptsUnder(root), nil)
	}
	c.add(nil, err)
}

// checkAlone generates code too, so that whatever passes also runs.
func checkAlone(path string) (diag.List, error) {
	result, err := compiler.Compile(compiler.OS(), path, compiler.Options{BindAssert: true})
	if err != nil {
		return nil, console.Unreadable(path, err)
	}
	return result.Diagnostics, nil
}

func (c *checker) add(found diag.List, err error) {
	if err != nil {
		c.unreadable = append(c.unreadable, err)
	}
	for _, d := range found {
		if key := (finding{filepath.Clean(d.File), d.Range, d.Message}); !c.seen[key] {
			c.seen[key] = true
			c.found = append(c.found, d)
		}
	}
}
