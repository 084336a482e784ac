package runscript

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// setUp applies the flags, so that every mistake in them is found before the first frame.
func (r *run) setUp(flags *Options) error {
	if flags.Load != "" {
		if err := r.load(flags.Load); err != nil {
			return err
		}
	}
	err := errors.Join(
		eachFlag("set", flags.Sets, r.script.Assign),
		eachFlag("event", flags.Events, r.schedule),
		r.answerExterns(flags.Externs),
		r.protectSources(flags.Save),
	)
	standalone.SortEvents(r.events)
	return err
}

func eachFlag(name string, values []string, apply func(string) error) error {
	const shown = 80
	for _, value := range values {
		if err := apply(value); err != nil {
			return fmt.Errorf("--%s '%s': %w", name, printable.Line(printable.Shorten(value, shown)), err)
		}
	}
	return nil
}

func (r *run) schedule(flag string) error {
	event, err := r.script.ParseTimedEvent(flag)
	r.events = append(r.events, event)
	return err
}

func (r *run) answerExterns(flags []string) error {
	if err := eachFlag("extern", flags, r.script.AnswerWith); err != nil {
		return err
	}
	var missing []error
	for _, extern := range r.script.Unanswered() {
		missing = append(missing, fmt.Errorf("%s:%d: extern `%s` returns `%v`, so it needs values: add --extern %[3]s=V1,V2",
			extern.At.File.Name, extern.At.Line(), extern.Name, extern.Result))
	}
	return errors.Join(missing...)
}

// protectSources refuses to save over the script or one of its imports.
func (r *run) protectSources(save string) error {
	target, _ := os.Stat(save) // a missing file is the same as no other
	for _, file := range r.script.Program().Files {
		if source, err := os.Stat(file.Name); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("--save %s would overwrite the script; name another file", save)
		}
	}
	return nil
}

func (r *run) save(path string) error {
	file, err := r.script.Save()
	if err == nil {
		err = textfile.WriteAtomic(path, file)
	}
	if err != nil {
		return fmt.Errorf("can't save to %s: %w", path, console.WithoutPath(err))
	}
	return nil
}

func (r *run) load(path string) error {
	file, err := textfile.ReadBytes(textfile.OS, path, machine.FileFormat.MaxFileSize())
	if err != nil {
		return console.Unreadable(path, err)
	}
	report, err := r.script.Load(file)
	if err != nil {
		return fmt.Errorf("can't load %s: %w", path, err)
	}
	if len(report.Restarted)+len(report.Cancelled)+len(report.FreshGlobals)+len(report.FreshProperties) == 0 {
		return nil
	}
	fmt.Fprintf(r.stderr, "The script was edited after %s was saved.\n", printable.Line(path))
	r.list("kept", taskNames(report.Kept))
	r.list("restarted", taskNames(report.Restarted))
	r.list("cancelled", taskNames(report.Cancelled))
	r.list("fresh globals", report.FreshGlobals)
	r.list("fresh properties", report.FreshProperties)
	return nil
}

func (r *run) list(label string, names []string) {
	const most = 20
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	if len(names) > 0 {
		fmt.Fprintf(r.stderr, "  %s: %s\n", label, printable.Line(strings.Join(names, ", ")))
	}
}

func taskNames(tasks []machine.TaskName) []string {
	names := make([]string, len(tasks))
	for i, task := range tasks {
		names[i] = taskName(task.ID, task.Func)
	}
	return names
}
