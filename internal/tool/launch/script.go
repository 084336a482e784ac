package launch

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// longestValue is as much of a trigger or a property as is printed.
const longestValue = 1 << 12

// onlyEntity stands for the script.
var onlyEntity = ecs.Entity{Index: 1, Generation: 1}

// scriptRun runs one script as `tapir run` does. It is a [debuggee.Target].
type scriptRun struct {
	ticks
	compiled *compiler.Result
	script   *standalone.Script
	// events is in order of frame.
	events []standalone.TimedEvent
	// frame is the running tick, or else the next.
	frame          int64
	muted, faulted bool
}

func runScript(ctx context.Context, l *debugadapter.Launch) (int, error) {
	r := &scriptRun{ticks: ticks{Launch: l}}
	if err := r.load(); err != nil {
		return statusFailed, explain(l, err)
	}
	if d := l.Debugger; d != nil {
		d.Options.Reloads = true
		if err := d.Attach(r); err != nil {
			return statusFailed, err
		}
	}
	l.Ready()
	for ; ctx.Err() == nil && !r.areUsedUp() && r.hasWork(); r.stepped++ {
		if l.Debugger == nil {
			scriptTick{r}.Run(false)
			continue
		}
		if l.Debugger.Edited() {
			r.reload()
		}
		l.Debugger.Step(scriptTick{r})
	}
	for _, p := range r.compiled.Program.Properties {
		if ctx.Err() == nil {
			l.Print(debugadapter.Said, p.Name+" = "+r.script.Get(p).Abridged(p.Type, longestValue))
		}
	}
	return statusOf(r.faulted), nil
}

func (r *scriptRun) hasWork() bool {
	return r.script.TaskCount() > 0 || len(r.events) > 0 && r.events[len(r.events)-1].Frame >= r.frame
}

// load changes nothing if it fails. After the first, it goes on from where the script is.
func (r *scriptRun) load() error {
	compiled, err := compiler.Compile(compiler.OS(), r.Program, compiler.Options{BindAssert: true, Debug: r.Debugger != nil})
	if err != nil {
		return err
	}
	if err := compiled.Diagnostics.Err(); err != nil {
		return err
	}
	warn(r.Launch, compiled.Diagnostics)
	script := standalone.New(compiled.Program, machine.Limits{})
	events, err := r.setUp(script)
	if err == nil && r.script != nil {
		var saved []byte
		if saved, err = r.script.Save(); err == nil {
			_, err = script.Load(saved)
		}
	}
	if err != nil {
		return err
	}
	if row, runner := script.Parts(); r.Debugger != nil {
		systems.Intercept(row.Binding, r.Debugger)
		runner.Debugger = r.Debugger
		runner.Bind(row.Binding)
	}
	r.compiled, r.script, r.events = compiled, script, events
	return nil
}

func (r *scriptRun) setUp(script *standalone.Script) (events []standalone.TimedEvent, err error) {
	each := func(key string, values []string, apply func(string) error) {
		for _, value := range values {
			if wrong := apply(value); wrong != nil {
				err = errors.Join(err, fmt.Errorf("%q in `%s`: %w", value, key, wrong))
			}
		}
	}
	each("set", r.Set, script.Assign)
	each("externs", r.Externs, script.AnswerWith)
	each("events", r.Events, func(text string) error {
		event, err := script.ParseTimedEvent(text)
		events = append(events, event)
		return err
	})
	for _, extern := range script.Unanswered() {
		err = errors.Join(err, fmt.Errorf(`%s:%d: extern `+"`%s` returns `%v`"+`, so it needs values: add "externs": ["%[3]s=V1,V2"]`,
			extern.At.File.Name, extern.At.Line(), extern.Name, extern.Result))
	}
	standalone.SortEvents(events)
	return events, err
}

func (r *scriptRun) reload() {
	if err := r.load(); err != nil {
		r.Print(debugadapter.Problem, "Not reloaded:\n"+err.Error())
		return
	}
	r.Debugger.Reloaded()
	r.Print(debugadapter.Note, "Reloaded")
}

// scriptTick has no input but the events, which go by the frame.
type scriptTick struct{ *scriptRun }

func (scriptTick) FromReplay() bool { return false }

func (scriptTick) Bytes() int { return 0 }

func (t scriptTick) Run(again bool) {
	t.muted = again
	for _, event := range t.events {
		if event.Frame != t.frame {
			continue
		}
		if err := t.script.Send(event.Event); err != nil && !again {
			t.Print(debugadapter.Problem, fmt.Sprintf("frame %d refused `%s`: %v", t.frame, event.Handler.Name, err))
		}
	}
	if t.Debugger != nil {
		t.Debugger.ScriptsBegin()
	}
	if out := t.script.Tick(); !t.muted {
		t.print(out)
	}
	t.frame++
}

func (r *scriptRun) print(out *machine.Output) {
	for _, line := range out.Said {
		r.PrintAt(debugadapter.Said, string(line.Text), line.At.File.Name, line.At.Line())
	}
	for _, fired := range out.Triggers {
		r.Print(debugadapter.Said, "trigger "+fired.Trigger.Name+fired.Args.Abridged(fired.Trigger.Params, longestValue))
	}
	for _, fault := range out.Faults {
		r.faulted = true
		r.PrintAt(debugadapter.Problem, fmt.Sprintf("fault %s: %s", fault.Kind, fault.Message), fault.At.File.Name, fault.At.Line())
	}
}

func (r *scriptRun) Scripts() []*compiler.Result { return []*compiler.Result{r.compiled} }

func (*scriptRun) ReadSource(name string) (string, error) {
	return textfile.ReadPath(name, syntax.MaxFileSize)
}

func (r *scriptRun) Frame() int64 { return r.frame }

func (*scriptRun) Entities() iter.Seq[ecs.Entity] { return slices.Values([]ecs.Entity{onlyEntity}) }

func (r *scriptRun) Look(e ecs.Entity) (debuggee.Scripted, bool) {
	row, _ := r.script.Parts()
	return debuggee.Scripted{Prefab: filepath.Base(r.Program), Alone: true, Instance: &r.script.Instance, Row: row}, e == onlyEntity
}

func (*scriptRun) Unpack(ecs.Entity) {}

func (*scriptRun) Running(int) ecs.Entity { return onlyEntity }

func (*scriptRun) Shared() []debuggee.Shared { return nil }

func (*scriptRun) SetShared(string, *types.Type, types.Value) error { return errors.ErrUnsupported }

func (*scriptRun) Reader(*bytecode.Extern) (func(ecs.Entity, *machine.Call) error, error) {
	return nil, debuggee.ErrNotAReader
}

func (r *scriptRun) Mute(muted bool) { r.muted = muted }

func (*scriptRun) Diverge() {}

type scriptSnapshot struct {
	run        *scriptRun
	frame      int64
	instance   machine.Instance
	properties []types.Value
}

func (r *scriptRun) Snapshot() debuggee.Snapshot {
	s := &scriptSnapshot{run: r, frame: r.frame}
	s.instance.CopyFrom(&r.script.Instance)
	for _, p := range r.compiled.Program.Properties {
		s.properties = append(s.properties, r.script.Get(p))
	}
	return s
}

func (s *scriptSnapshot) Restore() {
	r := s.run
	r.frame = s.frame
	r.script.CopyFrom(&s.instance)
	row, _ := r.script.Parts()
	for i, p := range r.compiled.Program.Properties {
		row.Set(p.Offset, s.properties[i])
	}
}

// Bytes counts the lists and maps of the properties through the instance, which pays for them.
func (s *scriptSnapshot) Bytes() int {
	const fixedBytes = 1 << 10
	program := s.instance.Program()
	return fixedBytes + 2*(int(s.instance.Bytes())+4*(len(program.FirstGlobals)+int(program.PropertyWords)))
}
