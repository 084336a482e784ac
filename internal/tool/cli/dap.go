package cli

import (
	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/launch"
)

func newDAPCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "dap",
		Short: "Serve an editor's debugger, which can step backwards",
		Long: `Speaks the Debug Adapter Protocol on standard input and output. An editor starts it, not you.
docs/debugging.md has the set-up for VS Code and Neovim.

It launches a game folder, in its window or headless, a replay, a test or one script.`,
		Example: "  tapir dap",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return debugadapter.Serve(cmd.InOrStdin(), cmd.OutOrStdout(), launch.Launcher{})
		},
	}
}
