// Package cli is the tapir command, with one file for each subcommand.
//
// A subcommand reads and writes only its cobra.Command's streams. It returns
// nil for success, a diag.List for scripts that don't compile, a [console.Status] if it
// has already said what went wrong, or any other error to have that printed as
// wrong usage or an unreadable file.
package cli

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/tool/player"
)

// subcommands returns the commands in the order that --help lists them.
func subcommands() []*cobra.Command {
	return []*cobra.Command{
		// Games.
		newNewCommand(),
		newPlayCommand(),
		newShotCommand(),
		newTestCommand(),
		newModsCommand(),
		newExportCommand(),
		newWebCommand(),
		// Scripts.
		newCheckCommand(),
		newRunCommand(),
		newBenchCommand(),
		newDisCommand(),
		newGenCommand(),
		// Tools.
		newFmtCommand(),
		newLSPCommand(),
		newDAPCommand(),
	}
}

// Main runs the command with the arguments after its name, and returns its exit status.
// A copy of the command that `tapir export` has joined to a game plays that game.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if player.IsExported() {
		return player.Main(args, stdout, stderr)
	}
	return invocation{args: args}.execute(stdin, stdout, stderr)
}

// execute runs a whole program's command.
func execute(root *cobra.Command, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	// cobra would otherwise refuse to run a program that Windows started from a double click.
	cobra.MousetrapHelpText = ""
	root.Version, root.SilenceErrors, root.SilenceUsage = version(), true, true
	root.SetVersionTemplate("{{.Name}} {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.Execute()
	if err == nil {
		return int(console.StatusOK)
	}
	return int(console.ReportError(stderr, err))
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "tapir",
		Short: "Make, play and test games scripted in Tapir",
		Long: `Tapir is a small typed language for the behaviour of game entities, with an engine that runs it.

Exit status:
  0  fine; warnings are fine
  1  a script does not compile
  2  wrong usage, or a file or save that can't be read
  3  the script ran, and a task faulted or a test failed`,
		Example: `  tapir new mygame && tapir play mygame
  tapir run coin.tapir --frames 60 --event '30:on_picked_up(8, 8)'`,
	}
	root.AddCommand(subcommands()...)
	return root
}

// release is set by the linker in release archives.
var release string

// version names the release, or else the module version or commit that Go recorded.
func version() string {
	name := release
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	if name == "" || name == "(devel)" {
		name = "development build"
	}
	return fmt.Sprintf("%s (%s, %s/%s)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
