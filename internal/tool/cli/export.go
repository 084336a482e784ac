package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/tool/export"
	"github.com/tapir/tapir/script/diag"
)

func newExportCommand() *cobra.Command {
	var out string
	var names []string
	var native bool
	cmd := &cobra.Command{
		Use:   "export DIR --out FOLDER",
		Short: "Make a game into programs and a web page to give away",
		Long: `Checks a game, and writes it for each target as something that runs without Tapir:

  linux     FOLDER/linux/NAME
  windows   FOLDER/windows/NAME.exe
  macos     FOLDER/macos/NAME.app
  web       FOLDER/web/index.html

NAME is the game folder's. Each also comes as FOLDER/NAME-TARGET.zip, to upload.
Only files that an earlier export wrote are ever replaced.`,
		Example: `  tapir export mygame --out dist
  tapir export mygame --out dist --target web --target windows`,
		Args: exactlyOne("a game folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if out == "" {
				return usageError(cmd, "`tapir export` needs --out, the folder to write")
			}
			targets, err := parseTargets(names)
			if err != nil {
				return usageError(cmd, "%v", err)
			}
			return exportGame(cmd, args[0], out, targets, native)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write to `FOLDER`")
	cmd.Flags().StringSliceVar(&names, "target", nil, "export for `T`: linux, windows, macos, web or all; repeatable (default: this machine's)")
	addNativeFlag(cmd, &native)
	return cmd
}

func parseTargets(names []string) ([]export.Target, error) {
	if len(names) == 0 {
		if own, found := export.OwnTarget(); found {
			return []export.Target{own}, nil
		}
		return nil, errors.New("this system is not a target: give --target")
	}
	known := []string{"all"}
	for _, target := range export.Targets {
		known = append(known, string(target))
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("the targets are linux, windows, macos, web and all, not `%s`%s", name, console.DidYouMean(name, known))
		}
	}
	return slices.DeleteFunc(slices.Clone(export.Targets), func(target export.Target) bool {
		return !slices.Contains(names, "all") && !slices.Contains(names, string(target))
	}), nil
}

func exportGame(cmd *cobra.Command, dir, out string, targets []export.Target, native bool) error {
	stderr := cmd.ErrOrStderr()
	game, err := readForExport(dir, stderr)
	if err != nil {
		return err
	}
	console.PrintDiagnostics(stderr, under(dir, game.Warnings))
	players, all := export.UsualPlayers(release, stderr), export.Files{}
	if native {
		if players.Native, err = generate(stderr, "main", ownScripts(dir)); err != nil {
			return err
		}
	}
	for _, target := range targets {
		files, err := export.Build(cmd.Context(), game, target, players)
		if err == nil {
			err = export.Layout(all, game, target, files)
		}
		if err != nil {
			return err
		}
	}
	if err := export.Write(out, all); err != nil {
		return err
	}
	for _, target := range targets {
		archive := game.ZipName(target)
		fmt.Fprintln(cmd.OutOrStdout(), printable.Line(fmt.Sprintf("Wrote %s, and %s (%.1f MB) to upload",
			filepath.Join(out, string(target), game.Entry(target)), filepath.Join(out, archive), float64(len(all[archive].Data))/1e6)))
	}
	return nil
}

// readForExport checks a game as `tapir check` does, and prints the warnings.
func readForExport(dir string, stderr io.Writer) (*export.Game, error) {
	if err := checkPlayable(dir); err != nil {
		return nil, err
	}
	c := checker{seen: map[finding]bool{}}
	if c.add(checkGame(dir), nil); c.found.HasErrors() {
		return nil, c.found
	}
	console.PrintDiagnostics(stderr, c.found)
	game, err := export.Read(dir)
	if list, isList := errors.AsType[diag.List](err); isList {
		return nil, under(dir, list)
	}
	return game, err
}
