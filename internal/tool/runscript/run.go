// Package runscript is `tapir run`, once its command line is read. It is apart from package
// cli so that the program which --native builds for each script is small, and quick to link.
package runscript

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Options are the command's flags.
type Options struct {
	Frames                int64
	Sets, Events, Externs []string
	JSON                  bool
	Save, Load            string
}

// Run runs a program. Its error is one for [console.ReportError].
func Run(program *bytecode.Program, flags *Options, out, stderr io.Writer) error {
	r := run{script: standalone.New(program, machine.Limits{}), stderr: stderr}
	if err := r.setUp(flags); err != nil {
		return err
	}
	stdout := bufio.NewWriter(out)
	if flags.JSON {
		r.view = &jsonView{stdout: stdout, stderr: r.stderr}
	} else {
		r.view = textView{stdout}
	}
	if err := r.play(flags.Frames, !flags.JSON); err != nil {
		return fmt.Errorf("can't write the output: %w", err)
	}
	if flags.Save != "" {
		if err := r.save(flags.Save); err != nil {
			return err
		}
	}
	return r.outcome
}

// run is one use of `tapir run`.
type run struct {
	script *standalone.Script
	// events holds those still to come, in order.
	events []standalone.TimedEvent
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
			r.outcome = console.StatusFaulted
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
		fmt.Fprintf(r.stderr, "warning: the run ended before frame %d, with %s not sent; raise --frames\n", r.nextEvent(), console.Plural(len(r.events), "event"))
	}
	return err
}

func (r *run) nextEvent() int64 {
	if len(r.events) == 0 {
		return math.MaxInt64
	}
	return r.events[0].Frame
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
		console.PrintError(r.stderr, fmt.Errorf("frame %d refused %s, the last being %w", frame, console.Plural(refused, "event"), refusal))
		if r.outcome == nil {
			r.outcome = console.StatusUsage
		}
	}
}
