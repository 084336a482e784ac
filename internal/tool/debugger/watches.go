package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// WatchSpec is a data breakpoint as it was asked for.
type WatchSpec struct {
	// Data comes from [Debugger.DataOf].
	Data                    string
	Condition, HitCondition string
}

// Watch is a data breakpoint. It compares a value with what it was at the point before.
type Watch struct {
	WatchSpec
	// Problem is empty if it works.
	Problem string
	filter

	// entity is zero for a shared value, whose name is then the text.
	entity ecs.Entity
	text   string
	// value and condition were compiled for script.
	script           *script
	value, condition *expression
	// last is nil if the point before was not seen.
	last *reading
	// requested is the last statement to ask for a change, which the engine makes after the scripts.
	requested *position
}

// reading is a value, or the lack of one if its type is nil.
type reading struct {
	of    *types.Type
	value types.Value
	id    types.ID
}

func (r reading) String() string {
	if r.of == nil {
		return "nothing"
	}
	return r.value.Abridged(r.of, shortText/4)
}

// DataOf returns how to ask for a data breakpoint on a value, and a name for it.
func (d *Debugger) DataOf(v *Value) (data, name string, err error) {
	switch root := v.root; root.kind {
	case sharedValue:
		return "0.0 " + root.name, root.name, nil
	case globalValue, propertyValue:
		e := root.frame.Thread.Entity
		seen, _ := d.look(e)
		if _, err := d.compile(d.scripts[seen.Instance.Program()], nil, v.Expression, nil); err != nil {
			return "", "", fmt.Errorf("this part can't be named; watch the whole of `%s`", root.name)
		}
		return fmt.Sprintf("%d.%d %s", e.Index, e.Generation, v.Expression), v.Expression + " of " + entityName(e, seen), nil
	default:
		return "", "", errors.New("only a property, a global or a shared value can have a data breakpoint")
	}
}

// SetWatches replaces all the data breakpoints.
func (d *Debugger) SetWatches(specs []WatchSpec) (all []*Watch) {
	for _, spec := range specs {
		if i := slices.IndexFunc(d.watches, func(w *Watch) bool { return w.WatchSpec == spec && !slices.Contains(all, w) }); i >= 0 {
			all = append(all, d.watches[i])
		} else {
			all = append(all, d.newWatch(spec))
		}
	}
	d.watches = slices.DeleteFunc(slices.Clone(all), func(w *Watch) bool { return w.Problem != "" })
	return all
}

func (d *Debugger) newWatch(spec WatchSpec) *Watch {
	w := &Watch{WatchSpec: spec, filter: d.newFilter(spec.HitCondition)}
	handle, text, _ := strings.Cut(spec.Data, " ")
	_, err := fmt.Sscanf(handle, "%d.%d", &w.entity.Index, &w.entity.Generation)
	switch w.text = text; {
	case err != nil || text == "":
		err = errors.New("this is no data breakpoint of the debugger's")
	case w.entity == ecs.Entity{} && strings.TrimSpace(spec.Condition) != "":
		err = errors.New("a data breakpoint on a shared value can have no condition")
	case d.stopped:
		if seen, found := d.look(w.entity); found {
			err = d.compileWatch(w, d.scripts[seen.Instance.Program()])
		}
	}
	if err = cmp.Or(err, w.invalid); err != nil {
		w.Problem = err.Error()
	}
	return w
}

func (d *Debugger) compileWatch(w *Watch, s *script) (err error) {
	w.script, w.condition = s, nil
	if w.value, err = d.compile(s, nil, w.text, nil); err == nil && strings.TrimSpace(w.Condition) != "" {
		w.condition, err = d.compile(s, nil, w.Condition, types.Bool)
	}
	return err
}

func (d *Debugger) read(w *Watch) (now reading, in scope) {
	if w.entity == (ecs.Entity{}) {
		if shared, found := d.shared(w.text); found {
			now = reading{of: shared.Type, value: shared.Value}
		}
	} else if seen, found := d.look(w.entity); found {
		if s := d.scripts[seen.Instance.Program()]; s != w.script {
			_ = d.compileWatch(w, s) // after an edit, the value may be no more
		}
		if in = (scope{entity: w.entity, Scripted: seen}); w.value != nil {
			if value, err := d.evaluate(w.value, in); err == nil {
				now = reading{of: w.value.Type, value: value}
			}
		}
	}
	if now.of != nil {
		now.id = now.value.ID(now.of)
	}
	return now, in
}

func (d *Debugger) rereadWatches() {
	for _, w := range d.watches {
		now, _ := d.read(w)
		w.last = &now
	}
}

func (d *Debugger) forgetWatches() {
	for _, w := range d.watches {
		w.last, w.requested = nil, nil
	}
}

// noteRequest looks at a call into the library, in case that sets a watched value.
func (d *Debugger) noteRequest(call *machine.Call) {
	var entity ecs.Entity
	var name string
	switch args := call.Args; call.Extern.Name {
	case "entity.set":
		entity, name = ecs.Entity{Index: args.Words[0], Generation: args.Words[1]}, args.Text(args.Words[2])
	case "set_shared", "add_shared":
		name = args.Text(args.Words[0])
	default:
		return
	}
	if d.run.runner == nil {
		return
	}
	task, row := d.run.runner.Running()
	statements := d.statements.upTo(task.Calls()[0].Depth())
	if len(statements) == 0 || d.at.thread != (Thread{Entity: d.target.Running(row.Index), Task: task.Key()}) {
		return // the statement began in an earlier tick
	}
	for _, w := range d.watches {
		if w.entity == entity && (isWithin(name, w.text) || isWithin(w.text, name)) {
			w.requested = new(statements[len(statements)-1].position)
		}
	}
}

// isWithin reports whether a text names the same as another, or a part of that.
func isWithin(part, whole string) bool {
	rest, starts := strings.CutPrefix(part, whole)
	return starts && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// checkWatches returns a stop for just after a change, and a landing for just before it.
func (d *Debugger) checkWatches() (after *Stop, before landing) {
	p := &d.at
	if p.kind == tickStart || p.switched {
		d.statements = d.statements[:0]
	}
	defer d.statements.note(p)
	for _, w := range d.watches {
		if p.kind != tickStart && w.entity != p.thread.Entity && w.last != nil && !d.run.calls.recording {
			continue
		}
		now, in := d.read(w)
		was := w.last
		if w.last = &now; was == nil || was.id == now.id {
			continue
		}
		condition := w.condition
		if now.of == nil {
			condition = nil
		}
		if passes, _ := d.passes(&w.filter, condition, in); !passes {
			continue
		}
		if after == nil {
			after, before = d.describeChange(w, fmt.Sprintf("from %v to %v", was, now))
		}
		after.Breakpoints = append(after.Breakpoints, w.ID)
		before.stop.Breakpoints = after.Breakpoints
	}
	return after, before
}

func (d *Debugger) describeChange(w *Watch, change string) (after *Stop, before landing) {
	after = &Stop{Reason: AtDataBreakpoint, Thread: Thread{Entity: w.entity, Idle: true}, Description: fmt.Sprintf("`%s` changed %s", w.text, change)}
	if d.at.kind == tickStart {
		after.Description += " after the scripts of the last tick"
	}
	before = landing{d.at.position, *after}
	if at := w.requested; d.at.kind == tickStart && at != nil && at.tick == d.at.tick-1 {
		before.position, before.stop.Description = *at, fmt.Sprintf("This statement has `%s` changed %s, after this tick's scripts", w.text, change)
	}
	depth := d.at.depth
	if d.at.kind == funcEntry {
		depth--
	}
	if earlier := d.statements.upTo(depth); len(earlier) > 0 {
		before.position = earlier[len(earlier)-1].position
		before.stop.Description = fmt.Sprintf("This statement changes `%s` %s", w.text, change)
	}
	return after, before
}
