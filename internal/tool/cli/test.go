package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/script/diag"
)

const (
	testSuffix = "_test" + scriptExtension
	// defaultTestFrames is five minutes of play.
	defaultTestFrames = 5 * 60 * 60
	// keptLines is how many of its last said lines a failed test shows.
	keptLines = 20
)

type testRun struct {
	frames          int64
	verbose, native bool

	dir         string
	out, errOut io.Writer
	passed      int
	failed      int
	// invalid is whether something did not even load.
	invalid bool
}

func newTestCommand() *cobra.Command {
	var run testRun
	cmd := &cobra.Command{
		Use:   "test PATH",
		Short: "Run a game's tests, with no window",
		Long: `Runs every *_test.tapir in a game and its mods, or those under PATH, each in a newly started game.
A test passes when its top-level code ends. It fails if an assert fails, if any script faults, or if it does not end.`,
		Example: "  tapir test mygame\n  tapir test mygame/scripts/berry_test.tapir -v",
		Args:    exactlyOne("a game's folder or a test"),
		RunE: func(cmd *cobra.Command, args []string) error {
			run.out, run.errOut = cmd.OutOrStdout(), cmd.ErrOrStderr()
			return run.all(cmd, args[0])
		},
	}
	cmd.Flags().Int64Var(&run.frames, "frames", defaultTestFrames, "fail a test that has not ended after `N` ticks")
	cmd.Flags().BoolVarP(&run.verbose, "verbose", "v", false, "show all that scripts say, also in tests that pass")
	addNativeFlag(cmd, &run.native)
	return cmd
}

func (r *testRun) all(cmd *cobra.Command, path string) (err error) {
	if r.frames < 1 {
		return errors.New("--frames must be at least 1")
	}
	if r.dir, err = findGame(path); err != nil {
		return err
	}
	game, _, err := gamecheck.Load(os.DirFS(r.dir))
	if err != nil {
		return diagnosticsOf(r.dir, err)
	}
	tests, err := r.find(game.Files, path)
	if err != nil {
		return err
	}
	if r.native && !isNativeCopy(cmd) {
		return rerunNatively(cmd, gamecheck.Programs(game.Files, func(name string) bool { return isNotTest(name) || slices.Contains(tests, name) }))
	}
	explainSkipped(r.errOut, r.dir, game)
	for _, test := range tests {
		r.one(test, filepath.Join(r.dir, game.Files.Shown(test)))
	}
	fmt.Fprintf(r.out, "%d passed, %d failed\n", r.passed, r.failed)
	switch {
	case r.invalid || len(game.Skipped) > 0:
		return console.StatusInvalid
	case r.failed > 0:
		return console.StatusFaulted
	case len(tests) == 0:
		fmt.Fprintf(r.errOut, "warning: there is no *%s at or under %s\n", testSuffix, printable.Line(path))
	}
	return nil
}

func (r *testRun) find(files *content.Files, path string) (tests []string, err error) {
	within, err := relativeTo(r.dir, path)
	for _, name := range files.Names() {
		shown := files.Shown(name)
		if !isNotTest(name) && (within == "." || shown == within || strings.HasPrefix(shown, within+"/")) {
			tests = append(tests, name)
		}
	}
	return tests, err
}

func (r *testRun) one(test, shown string) {
	var said []engine.Line
	frames, err := engine.RunTest(os.DirFS(r.dir), test, r.frames, engine.OnSay(func(line engine.Line) {
		if r.verbose {
			r.printLine(line)
		} else {
			said = append(said[max(0, len(said)+1-keptLines):], line)
		}
	}))
	if err == nil {
		r.passed++
		fmt.Fprintf(r.out, "ok    %s (%s)\n", printable.Line(shown), console.Plural(int(frames), "tick"))
		return
	}
	r.failed++
	fmt.Fprintf(r.out, "FAIL  %s\n", printable.Line(shown))
	for _, line := range said {
		r.printLine(line)
	}
	_, isInvalid := errors.AsType[diag.List](err)
	r.invalid = r.invalid || isInvalid
	if fault, isFault := errors.AsType[engine.Fault](err); isFault {
		err = diagnoseFault(fault)
	}
	console.PrintDiagnostics(r.errOut, diagnosticsOf(r.dir, err))
}

func (r *testRun) printLine(line engine.Line) {
	fmt.Fprintf(r.out, "      tick %d: %v\n", line.Frame, line)
}

func diagnoseFault(fault engine.Fault) diag.List {
	place := fault.Stack[0]
	at := diag.Position{Line: place.Line, Column: place.Column}
	d := diag.Diagnostic{
		File: place.File, Range: diag.Range{Start: at, End: at}, SourceLine: place.SourceLine,
		Message: fmt.Sprintf("%s, in tick %d", fault.Message, fault.FirstFrame),
	}
	const mostCallers = 8
	for _, caller := range fault.Stack[1:min(len(fault.Stack), 1+mostCallers)] {
		d.Notes = append(d.Notes, fmt.Sprintf("called from %s:%d", caller.File, caller.Line))
	}
	return diag.List{d}
}
