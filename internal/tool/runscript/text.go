package runscript

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// longestValue is enough for any value of numbers; only long strings and names pass it.
const longestValue = 1 << 16

// textView shows a run to a person.
type textView struct{ stdout *bufio.Writer }

func (v textView) frame(number int64, _ *standalone.Script, out *machine.Output) error {
	for _, line := range out.Said {
		console.PrintLine(v.stdout, "frame %d: %s", number, line.Text)
	}
	for _, fired := range out.Triggers {
		call := fired.Trigger.Name
		if len(fired.Trigger.Params.Fields) > 0 {
			call += fired.Args.Abridged(fired.Trigger.Params, longestValue)
		}
		console.PrintLine(v.stdout, "frame %d: trigger %s", number, call)
	}
	for _, fault := range out.Faults {
		console.PrintLine(v.stdout, "frame %d: fault %s: %s", number, fault.Kind, fault.Message)
		printStack(v.stdout, fault.Trace)
	}
	return v.stdout.Flush()
}

func (v textView) end(frames int64, script *standalone.Script) error {
	if alive := script.TaskCount(); alive > 0 {
		console.PrintLine(v.stdout, "stopped after %s, with %s alive", console.Plural(int(frames), "frame"), console.Plural(alive, "task"))
	} else {
		console.PrintLine(v.stdout, "finished after %s", console.Plural(int(frames), "frame"))
	}
	printBlocked(v.stdout, script)
	for _, property := range script.Program().Properties {
		console.PrintLine(v.stdout, "%s = %s", property.Name, script.Get(property).Abridged(property.Type, longestValue))
	}
	return v.stdout.Flush()
}

// printStack folds the repeated lines of a recursion.
func printStack(w io.Writer, trace machine.Trace) {
	const indent = "    "
	for stack := trace.Stack; len(stack) > 0; {
		call := stack[0]
		repeats := slices.IndexFunc(stack, func(other machine.StackFrame) bool { return other != call })
		if repeats < 0 {
			repeats = len(stack)
		}
		times := ""
		if repeats > 1 {
			times = fmt.Sprintf(" (%d times)", repeats)
		}
		console.PrintLine(w, "%sat %s:%d, in %s%s", indent, call.At.File.Name, call.At.Line(), call.Func, times)
		stack = stack[repeats:]
	}
	if trace.Omitted > 0 {
		console.PrintLine(w, "%sand %s", indent, console.Plural(trace.Omitted, "more call"))
	}
}

// printBlocked lists the tasks that wait for something other than time.
func printBlocked(w io.Writer, script *standalone.Script) {
	const most = 50
	blocked := slices.DeleteFunc(script.Tasks(), func(t machine.TaskInfo) bool {
		return !t.Paused && (t.Status == machine.TaskWaiting || t.Status == machine.TaskNew)
	})
	switch {
	case len(blocked) == 0:
		return
	case blockedForGood(script):
		console.PrintLine(w, "blocked for good:")
	default:
		console.PrintLine(w, "still blocked:")
	}
	for _, task := range blocked[:min(len(blocked), most)] {
		console.PrintLine(w, "    %s at %s:%d: %s", taskName(task.Task, task.Func), task.At.File.Name, task.At.Line(), task.WaitsFor())
	}
	if len(blocked) > most {
		console.PrintLine(w, "    and %d more", len(blocked)-most)
	}
}

func blockedForGood(script *standalone.Script) bool { return script.Idle() == machine.Forever }

func taskName(id machine.TaskID, function string) string {
	if id == 0 {
		return function
	}
	return fmt.Sprintf("%s (task %d)", function, id)
}
