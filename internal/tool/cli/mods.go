package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/tool/gamecheck"
)

func newModsCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:     "mods DIR",
		Short:   "List a game's mods, and which one each file comes from",
		Long:    "Lists the mods in the order in which they load, then each file that they replace or add, then warnings, such as\nof two mods that change the same thing, and why any was skipped.",
		Example: "  tapir mods mygame",
		Args:    exactlyOne("a game's folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir, err := findGame(args[0])
			if err != nil {
				return err
			}
			game, _, err := gamecheck.Load(os.DirFS(dir))
			if err != nil {
				return diagnosticsOf(dir, err)
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			listMods(table, game)
			listOrigins(table, game, all)
			if err := table.Flush(); err != nil {
				return err
			}
			console.PrintDiagnostics(cmd.ErrOrStderr(), under(dir, game.Warnings))
			explainSkipped(cmd.ErrOrStderr(), dir, game)
			return nil
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "list the game's own files too")
	return cmd
}

func listMods(w io.Writer, game *content.Game) {
	if len(game.Mods) == 0 {
		fmt.Fprintln(w, "No mod is loaded.")
	}
	for i, mod := range game.Mods {
		about := strings.TrimSpace(mod.Title + " " + mod.Version)
		if mod.Author != "" {
			about = strings.TrimSpace(about + " by " + mod.Author)
		}
		if about != "" && mod.Description != "" {
			about += ": "
		}
		fmt.Fprintf(w, "%d. %s\t%s\t%s\n", i+1, printable.Line(mod.Name), printable.Line(mod.Path), printable.Line(about+mod.Description))
	}
}

func listOrigins(w io.Writer, game *content.Game, all bool) {
	gap, files := "\n", game.Files
	for _, name := range files.All() {
		providers := files.Providers(name)
		if !content.Matters(name) || !all && slices.Equal(providers, []string{""}) {
			continue
		}
		if providers[0] == "" {
			providers[0] = "the game"
		}
		origin := strings.Join(providers, ", then ")
		if last := len(providers) - 1; last > 0 && !game.IsAddition(name) {
			origin = providers[last] + ", replacing " + strings.Join(providers[:last], " and ")
		}
		fmt.Fprintf(w, "%s%s\t%s\n", gap, printable.Line(name), printable.Line(origin))
		gap = ""
	}
}

func explainSkipped(w io.Writer, dir string, game *content.Game) {
	for _, skipped := range game.Skipped {
		fmt.Fprintf(w, "\nThe mod `%s` is skipped:\n", printable.Line(skipped.Name))
		console.PrintDiagnostics(w, diagnosticsOf(dir, skipped.Err))
	}
}
