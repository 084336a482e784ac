package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
)

func newDisCommand() *cobra.Command {
	options := compiler.Options{BindAssert: true}
	cmd := &cobra.Command{
		Use:     "dis FILE",
		Short:   "Show a script's bytecode beside its source",
		Long:    "Prints the bytecode of each function under the source lines that it came from.\nBytecode is never stored, and may change in any release.",
		Example: "  tapir dis coin.tapir\n  tapir dis coin.tapir --no-opt",
		Args:    exactlyOne("a script"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, inGame := content.FindGame(args[0]); inGame {
				options.Library = library.Declarations()
			}
			compiled, err := compileScript(cmd, args[0], options)
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), compiled.Program.Disassemble())
			}
			return err
		},
	}
	addNoOptFlag(cmd, &options)
	return cmd
}
