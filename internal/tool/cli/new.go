package cli

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/printable"
)

//go:embed starter
var starter embed.FS

func newNewCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new DIR",
		Short: "Write a small game to start from",
		Long: `Writes a small playable game, with a test, into a folder that is new or empty.
Hidden files such as .git may be there already. It never overwrites anything.`,
		Example: "  tapir new mygame && tapir play mygame",
		Args:    exactlyOne("a folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := writeStarter(args[0]); err != nil {
				return err
			}
			dir := printable.Line(args[0])
			if strings.ContainsAny(dir, " &()'") {
				dir = `"` + dir + `"`
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote a game. Next:\n  tapir play %s\n  tapir test %[1]s\n", dir)
			return nil
		},
	}
}

func writeStarter(dir string) error {
	entries, err := os.ReadDir(dir)
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return !content.IsLitter(entry.Name()) }) {
		return fmt.Errorf("%s is not empty: choose a new or empty folder", dir)
	}
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		game, _ := fs.Sub(starter, "starter") // fails only for a malformed name
		err = os.CopyFS(dir, game)
	}
	if err != nil {
		return fmt.Errorf("can't write a game to %s: %w", dir, withoutPath(err))
	}
	return nil
}
