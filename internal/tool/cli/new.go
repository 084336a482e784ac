package cli

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/tool/export"
)

//go:embed starter starter-platformer
var starters embed.FS

// starterFolders has the folder of each kind of game.
var starterFolders = map[string]string{"top-down": "starter", "platformer": "starter-platformer"}

func newNewCommand() *cobra.Command {
	var kind string
	command := &cobra.Command{
		Use:   "new DIR",
		Short: "Write a small game to start from",
		Long: `Writes a small playable game, with a test, into a folder that is new or empty.
Hidden files such as .git may be there already. It never overwrites anything.`,
		Example: "  tapir new mygame && tapir play mygame\n  tapir new mygame --kind platformer",
		Args:    exactlyOne("a folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, known := starterFolders[kind]
			if !known {
				return fmt.Errorf("there is no kind of game %q: --kind takes top-down or platformer", kind)
			}
			if err := writeStarter(folder, args[0]); err != nil {
				return err
			}
			dir := printable.Line(args[0])
			if strings.ContainsAny(dir, " &()'") {
				dir = `"` + dir + `"`
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote a game. Next:\n  tapir play %s\n  tapir test %[1]s\n  tapir export %[1]s --out dist\n", dir)
			return nil
		},
	}
	command.Flags().StringVar(&kind, "kind", "top-down", "the `KIND` of game: top-down, or platformer for one on a Tiled map")
	return command
}

func writeStarter(folder, dir string) error {
	entries, err := os.ReadDir(dir)
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return !content.IsIgnored(entry.Name()) }) {
		return fmt.Errorf("%s is not empty: choose a new or empty folder", dir)
	}
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		game, _ := fs.Sub(starters, folder) // fails only for a malformed name
		if err = os.CopyFS(dir, game); err == nil {
			err = giveID(dir)
		}
	}
	if err != nil {
		return fmt.Errorf("can't write a game to %s: %w", dir, console.WithoutPath(err))
	}
	return nil
}

// giveID keeps this game's players' files apart from those of every other copy of the starter.
func giveID(dir string) error {
	file, err := filepath.Abs(filepath.Join(dir, content.GameFile))
	if err != nil {
		return err
	}
	manifest, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	id := export.NewID(filepath.Base(filepath.Dir(file)))
	return textfile.WriteAtomic(file, bytes.Replace(manifest, []byte(`id = ""`), fmt.Appendf(nil, "id = %q", id), 1))
}
