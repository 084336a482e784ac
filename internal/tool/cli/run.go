package cli

import (
	"fmt"
	"math"

	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/tool/runscript"
	"github.com/tapir/tapir/internal/tool/toolchain"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/script/compiler"
)

type runFlags struct {
	runscript.Options
	compile compiler.Options
	native  bool
}

func newRunCommand() *cobra.Command {
	flags := runFlags{compile: compiler.Options{BindAssert: true}}
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Run one script with no window",
		Long: `Runs one instance of a script with no game around it. Every property that it declares exists, starting at zero.
The run stops after --frames, or after the first frame that leaves no task and no event to come.

It prints what the script says, its triggers and its faults, each with its frame, and then the properties.
Values in flags are Tapir constants: 3, -1.5, true, "hi", fix2(1, 0), [1, 2].`,
		Example: `  tapir run coin.tapir --set position.y=80 --event '100:on_picked_up(8, 8)'
  tapir run dice.tapir --extern roll=4,2,6 --json
  tapir run boss.tapir --frames 300 --save boss.save && tapir run boss.tapir --load boss.save`,
		Args: exactlyOne("a script"),
		RunE: func(cmd *cobra.Command, args []string) error { return runScript(cmd, args[0], &flags) },
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.Int64Var(&flags.Frames, "frames", 3600, "run at most `N` frames")
	set.StringArrayVar(&flags.Sets, "set", nil, "give a property its first value, as `NAME=VALUE`; NAME may be a path such as position.x")
	set.StringArrayVar(&flags.Events, "event", nil, "start an event's handler in a frame, as `FRAME:name(args)`")
	set.StringArrayVar(&flags.Externs, "extern", nil, "make an extern return values in turn, round and round, as `NAME=V1,V2`")
	set.BoolVar(&flags.JSON, "json", false, "print one JSON object for each frame, and nothing else")
	addNoOptFlag(cmd, &flags.compile)
	addNativeFlag(cmd, &flags.native)
	set.StringVar(&flags.Save, "save", "", "after the last frame, write the instance and its properties to `FILE`")
	set.StringVar(&flags.Load, "load", "", "go on from the save in `FILE`, even if the script was edited since")
	return cmd
}

func runScript(cmd *cobra.Command, path string, flags *runFlags) error {
	if flags.Frames < 0 || flags.Frames > math.MaxInt32 {
		return usageError(cmd, "--frames must be from 0 to %d, not %d", math.MaxInt32, flags.Frames)
	}
	for _, name := range []string{"save", "load"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return usageError(cmd, "--%s needs the name of a file", name)
		}
	}
	flags.compile.KeepIR = flags.native
	compiled, err := compileScript(cmd, path, flags.compile)
	if err != nil {
		return explainMissingLibrary(cmd, path, err)
	}
	if !flags.native {
		return runscript.Run(compiled.Program, &flags.Options, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	return runNatively(cmd, toolchain.RunMain, []*ir.Program{compiled.IR}, runscript.Args(path, flags.compile.NoOptimise, &flags.Options))
}

// explainMissingLibrary adds a hint to the errors of a script that is only right within its game.
func explainMissingLibrary(cmd *cobra.Command, path string, err error) error {
	found, inGame, gameErr := checkInGame(path)
	game, hasManifest := content.FindGame(path)
	if !inGame || !hasManifest || gameErr != nil || found.HasErrors() {
		return err
	}
	console.PrintError(cmd.ErrOrStderr(), err)
	fmt.Fprintln(cmd.ErrOrStderr(), console.PrintableLines(fmt.Sprintf(
		"\nThis script uses the engine's library, and `tapir run` has no engine. Try `tapir play %s` or `tapir test %[1]s`.", game)))
	return console.StatusInvalid
}
