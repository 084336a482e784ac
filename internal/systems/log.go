package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Fault is the first of some faults that are alike, and their count.
type Fault struct {
	machine.Fault
	Entity ecs.Entity
	// Prefab is the name of the entity's template.
	Prefab                string
	Count                 int64
	FirstFrame, LastFrame int64

	key faultKey
}

// faultKey is the same for faults that are alike.
type faultKey struct {
	kind machine.FaultKind
	at   source.Span
	// A limit strikes wherever a task happens to be, so its faults go by script and task instead.
	script *Script
	task   string
}

func keyOf(s *Script, f *machine.Fault) faultKey {
	if f.Kind != machine.FaultStepLimit && f.Kind != machine.FaultMemoryLimit {
		return faultKey{kind: f.Kind, at: f.At}
	}
	key := faultKey{kind: f.Kind, script: s}
	if f.Omitted == 0 {
		key.task = f.Stack[len(f.Stack)-1].Func
	}
	return key
}

// maxFaults bounds a log. Beyond it, new faults are counted with the last entry.
const maxFaults = 1000

// Log holds a world's faults. It is no part of the world's state.
type Log struct {
	// Faults is in order of first appearance.
	Faults []Fault

	places map[faultKey]int
	told   int
	// notices have not been told yet, and noticed holds the causes that have had one.
	notices []Notice
	noticed map[string]bool
}

// Notice is a line for the log about something that is no fault.
type Notice struct {
	Entity ecs.Entity
	Text   string
}

// Notice logs a line, unless there has been one for the same cause since the last reload.
func (w *World) Notice(cause string, e ecs.Entity, text string) {
	if l := &w.Log; !l.noticed[cause] {
		if l.noticed == nil {
			l.noticed = map[string]bool{}
		}
		l.noticed[cause], l.notices = true, append(l.notices, Notice{e, text})
	}
}

// HasNoticed lets a caller spare itself the making of a text that [World.Notice] would drop.
func (w *World) HasNoticed(cause string) bool { return w.Log.noticed[cause] }

// Notices returns those added since it was last called.
func (l *Log) Notices() (news []Notice) {
	news, l.notices = l.notices, nil
	return news
}

// News returns the entries added since it was last called.
func (l *Log) News() []Fault {
	news := l.Faults[l.told:]
	l.told = len(l.Faults)
	return news
}

func (l *Log) add(f *Fault, frame int64) {
	if l.places == nil {
		l.places = map[faultKey]int{}
	}
	f.FirstFrame = frame
	fold(&l.Faults, l.places, f).LastFrame = frame
}

// fold counts f with its like in a list, or appends it.
func fold(list *[]Fault, places map[faultKey]int, f *Fault) *Fault {
	place, isKnown := places[f.key]
	switch {
	case isKnown:
	case len(*list) == maxFaults:
		place = maxFaults - 1
	default:
		places[f.key] = len(*list)
		*list = append(*list, *f)
		return &(*list)[len(*list)-1]
	}
	(*list)[place].Count += f.Count
	return &(*list)[place]
}

// foldFaults moves the runner's faults to its chunk.
func (wk *worker) foldFaults() {
	c, out := wk.chunk, wk.runner.Out
	for i := range out.Faults {
		f := &out.Faults[i]
		fold(&c.faults, wk.faultPlaces, &Fault{
			Fault: *f, Entity: c.group.table.Entities[f.Row], Prefab: c.group.prefab, Count: 1, key: keyOf(c.group.script, f),
		})
	}
	out.Faults = out.Faults[:0]
}

// Report logs something that went wrong for an entity outside its script's
// tick. If at has no file, the start of the entity's script or prefab stands in.
// Reports of one kind at one place are counted as one entry.
func (w *World) Report(e ecs.Entity, at source.Span, kind machine.FaultKind, cause error) {
	f := Fault{Entity: e, Count: 1}
	if template := w.Template(e); template != nil {
		f.Prefab = template.Origin
		if at.File == nil && template.Script != nil {
			at = source.Span{File: template.Script.Program.Files[0]}
		} else if at.File == nil {
			at = template.At
		}
	}
	if at.File == nil {
		at.File = nowhere
	}
	f.Fault = machine.Fault{Kind: kind, Message: cause.Error(), Cause: cause, Trace: machine.Trace{At: at, Stack: []machine.StackFrame{{At: at}}}}
	f.key = faultKey{kind: kind, at: at}
	w.Log.add(&f, w.Frame)
}

var nowhere = source.NewFile("<game>", "")
