package cli

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// usageError adds the command's form to a complaint about its arguments.
func usageError(cmd *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s\nusage: %s\nSee `%s --help`", fmt.Sprintf(format, args...), cmd.UseLine(), cmd.CommandPath())
}

// exactlyOne accepts one argument, which is described as in "a script".
func exactlyOne(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 {
			return usageError(cmd, "unexpected argument %q", args[1])
		}
		return atLeastOne(what)(cmd, args)
	}
}

// atLeastOne accepts one argument or more.
func atLeastOne(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usageError(cmd, "`%s` needs %s", cmd.CommandPath(), what)
		}
		return nil
	}
}

func explainFlagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError(cmd, "%v", err)
	}
	var flags []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { flags = append(flags, "--"+flag.Name) })
	return usageError(cmd, "%v%s", err, console.DidYouMean("--"+unknown.GetSpecifiedName(), flags))
}
