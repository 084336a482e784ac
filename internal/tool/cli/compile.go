package cli

import (
	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/tapir/tapir/internal/script/compiler"
)

func addNoOptFlag(cmd *cobra.Command, options *compiler.Options) {
	cmd.Flags().BoolVar(&options.NoOptimise, "no-opt", false, "compile without optimising")
}

// compileScript prints a script's warnings, or returns its errors.
func compileScript(cmd *cobra.Command, path string, options compiler.Options) (*compiler.Result, error) {
	result, err := compiler.Compile(compiler.OS(), path, options)
	if err != nil {
		return nil, console.Unreadable(path, err)
	}
	if err := result.Diagnostics.Err(); err != nil {
		return nil, err
	}
	console.PrintDiagnostics(cmd.ErrOrStderr(), result.Diagnostics)
	return result, nil
}
