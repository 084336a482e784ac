package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

type runFlags struct {
	compile               compiler.Options
	frames                int64
	sets, events, externs []string
	json                  bool
	save, load            string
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
	set.Int64Var(&flags.frames, "frames", 3600, "run at most `N` frames")
	set.StringArrayVar(&flags.sets, "set", nil, "give a property its first value, as `NAME=VALUE`; NAME may be a path such as position.x")
	set.StringArrayVar(&flags.events, "event", nil, "start an event's handler in a frame, as `FRAME:name(args)`")
	set.StringArrayVar(&flags.externs, "extern", nil, "make an extern return values in turn, round and round, as `NAME=V1,V2`")
	set.BoolVar(&flags.json, "json", false, "print one JSON object for each frame, and nothing else")
	addNoOptFlag(cmd, &flags.compile)
	set.StringVar(&flags.save, "save", "", "after the last frame, write the instance and its properties to `FILE`")
	set.StringVar(&flags.load, "load", "", "go on from the save in `FILE`, even if the script was edited since")
	return cmd
}

func runScript(cmd *cobra.Command, path string, flags *runFlags) error {
	if flags.frames < 0 || flags.frames > math.MaxInt32 {
		return usageError(cmd, "--frames must be from 0 to %d, not %d", math.MaxInt32, flags.frames)
	}
	for _, name := range []string{"save", "load"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return usageError(cmd, "--%s needs the name of a file", name)
		}
	}
	program, err := compileScript(cmd, path, flags.compile)
	if err != nil {
		return explainMissingLibrary(cmd, path, err)
	}
	r := run{script: standalone.New(program, machine.Limits{}), stderr: cmd.ErrOrStderr()}
	if err := r.setUp(flags); err != nil {
		return err
	}
	stdout := bufio.NewWriter(cmd.OutOrStdout())
	if flags.json {
		r.view = &jsonView{stdout: stdout, stderr: r.stderr}
	} else {
		r.view = textView{stdout}
	}
	if err := r.play(flags.frames, !flags.json); err != nil {
		return fmt.Errorf("can't write the output: %w", err)
	}
	if flags.save != "" {
		if err := r.save(flags.save); err != nil {
			return err
		}
	}
	return r.outcome
}

// explainMissingLibrary adds a hint to the errors of a script that is only right within its game.
func explainMissingLibrary(cmd *cobra.Command, path string, err error) error {
	found, inGame, gameErr := checkInGame(path)
	game, hasManifest := content.FindGame(path)
	if !inGame || !hasManifest || gameErr != nil || found.HasErrors() {
		return err
	}
	printError(cmd.ErrOrStderr(), err)
	fmt.Fprintln(cmd.ErrOrStderr(), printableLines(fmt.Sprintf(
		"\nThis script uses the engine's library, and `tapir run` has no engine. Try `tapir play %s` or `tapir test %[1]s`.", game)))
	return statusInvalid
}

// run is one use of `tapir run`.
type run struct {
	script *standalone.Script
	// events holds those still to come, in order.
	events []timedEvent
	view   runView
	stderr io.Writer
	// outcome is nil or a status.
	outcome error
}

// runView shows a run. Its errors are those of writing.
type runView interface {
	frame(number int64, script *standalone.Script, out *machine.Output) error
	end(frames int64, script *standalone.Script) error
}

// play runs the frames. With skipIdle, those in which nothing happens are not shown, and cost nothing.
func (r *run) play(frames int64, skipIdle bool) error {
	first := int64(r.script.Frame())
	now, end := first, first+frames
	for now < end {
		r.sendEvents(now)
		out := r.script.Tick()
		if len(out.Faults) > 0 {
			r.outcome = statusFaulted
		}
		if err := r.view.frame(now, r.script, out); err != nil {
			return err
		}
		if now++; r.script.TaskCount() == 0 && len(r.events) == 0 {
			break
		}
		if skipIdle {
			idle := min(int64(r.script.Idle()), r.nextEvent()-now, end-now)
			r.script.Skip(machine.Ticks(idle))
			now += idle
		}
	}
	err := r.view.end(now-first, r.script)
	if len(r.events) > 0 {
		fmt.Fprintf(r.stderr, "warning: the run ended before frame %d, with %s not sent; raise --frames\n", r.nextEvent(), plural(len(r.events), "event"))
	}
	return err
}

func (r *run) nextEvent() int64 {
	if len(r.events) == 0 {
		return math.MaxInt64
	}
	return r.events[0].frame
}

func (r *run) sendEvents(frame int64) {
	var (
		refusal error
		refused int
	)
	for ; r.nextEvent() == frame; r.events = r.events[1:] {
		if err := r.script.Send(r.events[0].Event); err != nil {
			refusal = fmt.Errorf("`%s`: %w", r.events[0].Handler.Name, err)
			refused++
		}
	}
	if refusal != nil {
		printError(r.stderr, fmt.Errorf("frame %d refused %s, the last being %w", frame, plural(refused, "event"), refusal))
		if r.outcome == nil {
			r.outcome = statusUsage
		}
	}
}
