// Package convert turns the machine's reports into the public types of package
// vm, as in convert.Fault[vm.Fault](fault).
//
// Package vm calls it too, so it can't import those types, and names them by
// their shape instead.
package convert

import "github.com/tapir/tapir/internal/vm/machine"

type stackFrame = struct {
	Func, File   string
	Line, Column int
	SourceLine   string
}

type taskName[ID ~uint32] = struct {
	ID   ID
	Func string
}

// Fault returns a vm.Fault.
func Fault[Public ~struct {
	Kind          Kind
	Message, File string
	Line          int
	Task          ID
	Stack         []Frame
	Omitted       int
	Cause         error
}, Kind ~string, ID ~uint32, Frame ~stackFrame](f *machine.Fault) Public {
	return Public{Kind(f.Kind), f.Message, f.At.File.Name, f.At.Line(), ID(f.Task), stack[Frame](f.Trace), f.Omitted, f.Cause}
}

// Tasks returns a vm.Task for each live task of an instance.
func Tasks[Public ~struct {
	ID       ID
	Func     string
	Status   Status
	Paused   bool
	WaitsFor string
	Stack    []Frame
}, ID ~uint32, Status ~string, Frame ~stackFrame](in *machine.Instance) []Public {
	var tasks []Public
	for _, t := range in.Tasks() {
		tasks = append(tasks, Public{ID(t.Task), t.Func, Status(t.Status), t.Paused, t.WaitsFor(), stack[Frame](t.Trace)})
	}
	return tasks
}

// Report returns a vm.Report.
func Report[Public ~struct {
	Kept, Restarted, Cancelled    []Name
	FreshGlobals, FreshProperties []string
}, Name ~taskName[ID], ID ~uint32](r machine.Report) Public {
	names := func(tasks []machine.TaskName) (names []Name) {
		for _, t := range tasks {
			names = append(names, Name{ID(t.ID), t.Func})
		}
		return names
	}
	return Public{names(r.Kept), names(r.Restarted), names(r.Cancelled), r.FreshGlobals, r.FreshProperties}
}

func stack[Frame ~stackFrame](trace machine.Trace) []Frame {
	frames := make([]Frame, len(trace.Stack))
	for i, call := range trace.Stack {
		file, line := call.At.File, call.At.Line()
		frames[i] = Frame{call.Func, file.Name, line, file.Column(call.At.Start), file.LineText(line)}
	}
	return frames
}
