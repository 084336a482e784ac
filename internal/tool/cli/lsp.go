package cli

import (
	"errors"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/tool/lsp"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor: errors as you type, completion, rename",
		Long: `Speaks the Language Server Protocol on standard input and output. An editor starts it, not you.
docs/editors.md has the set-up for VS Code, Neovim and Helix.

Under a folder with a game.toml or a mod.toml, it knows the engine's library.`,
		Example: "  tapir lsp",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := lsp.Serve(cmd.InOrStdin(), cmd.OutOrStdout())
			if errors.Is(err, lsp.ErrNoShutdown) {
				return console.StatusInvalid
			}
			return err
		},
	}
	cmd.Flags().Bool("stdio", true, "accepted because many editors pass it; there is no other transport")
	return cmd
}
