package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/internal/tool/toolchain"
)

// Go can't load code into a running program. So for --native the command builds a copy of
// itself with the scripts in it, and has that do the work, with the same arguments.

// invocation is how the command was started.
type invocation struct {
	args         []string
	isNativeCopy bool
}

type invocationKey struct{}

func (i invocation) execute(stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetContext(context.WithValue(context.Background(), invocationKey{}, i))
	return execute(root, i.args, stdin, stdout, stderr)
}

func invocationOf(cmd *cobra.Command) invocation {
	i, _ := cmd.Context().Value(invocationKey{}).(invocation)
	return i
}

// NativeMain is [Main] for the copy that --native builds.
func NativeMain(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return invocation{args: args, isNativeCopy: true}.execute(stdin, stdout, stderr)
}

func isNativeCopy(cmd *cobra.Command) bool { return invocationOf(cmd).isNativeCopy }

func addNativeFlag(cmd *cobra.Command, native *bool) {
	cmd.Flags().BoolVar(native, "native", false, "compile the scripts to Go first, for speed; needs Go")
}

func isNotTest(name string) bool { return !strings.HasSuffix(strings.ToLower(name), testSuffix) }

// playedScripts returns those of a game with its mods. What is wrong with them is reported when the game loads.
func playedScripts(folder fs.FS, isWanted func(name string) bool) []*ir.Program {
	files, err := content.Index(folder)
	if err != nil {
		return nil
	}
	return gamecheck.Programs(files, isWanted)
}

// ownScripts is playedScripts without mods and tests.
func ownScripts(dir string) []*ir.Program {
	files, err := content.IndexOwn(os.DirFS(dir))
	if err != nil {
		return nil
	}
	return gamecheck.Programs(files, isNotTest)
}

func rerunNatively(cmd *cobra.Command, programs []*ir.Program) error {
	return runNatively(cmd, toolchain.CommandMain, programs, invocationOf(cmd).args)
}

// runNatively builds a program that holds some scripts, runs it, and returns its status.
func runNatively(cmd *cobra.Command, main toolchain.Main, programs []*ir.Program, args []string) error {
	generated, err := generate(cmd.ErrOrStderr(), "main", programs)
	if err != nil {
		return err
	}
	path, err := toolchain.Build(cmd.Context(), release, main, generated, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	child := exec.CommandContext(cmd.Context(), path, args...)
	child.Stdin, child.Stdout, child.Stderr = cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr()
	err = replaceProcess(child)
	if errors.Is(err, errors.ErrUnsupported) {
		err = runChild(child)
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() > 0 {
		return console.Status(exit.ExitCode())
	} else if err != nil {
		return fmt.Errorf("can't run %s: %w", path, err)
	}
	return nil
}

// runChild leaves Ctrl-C, which reaches both processes, to the child: it may have a recording to write.
func runChild(child *exec.Cmd) error {
	ignored := make(chan os.Signal, 1)
	signal.Notify(ignored, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(ignored)
	return child.Run()
}
