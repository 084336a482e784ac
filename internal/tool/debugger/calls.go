package debugger

import (
	"errors"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// A host's extern is called once, and may change anything. So from the first such call of a tick
// on, all that scripts can learn of the world is recorded: the result of every extern, the
// library's too, and the properties of each entity as its script starts and as such a call leaves
// them. When the tick runs again, scripts are given those, and the next snapshot brings the rest.
//
// For the same reason a tick that has reached the host can't be left half done. Going back from
// one first runs it to its end, with its effects.

// recorded is an extern call or, with no extern, the start of an entity's script.
type recorded struct {
	entity ecs.Entity
	extern *bytecode.Extern
	result types.Value
	err    error
	steps  int64
	// properties is empty if a call did not change them.
	properties types.Value
}

func (r *recorded) bytes() int {
	total := 4 * (cap(r.result.Words) + cap(r.result.Items) + cap(r.properties.Words))
	for _, s := range slices.Concat(r.result.Strings, r.properties.Strings) {
		total += 32 + len(s)
	}
	return total
}

type callState struct {
	// next indexes the tick's calls.
	next int
	// recording is set once the tick has come to a host's extern, and reachedHost if this run has called one.
	recording, reachedHost bool
	// absent is set while an entity runs that the host had destroyed by now.
	absent bool
}

var errNotRecorded = errors.New("the debugger has left this tick")

// enter is called whenever a script shows itself, with its row.
func (d *Debugger) enter(row int) {
	r, e := &d.run, d.target.Running(row)
	if r.script != nil && e.Index == r.entity.Index { // the generation goes if an extern destroys its caller
		return
	}
	r.entity = e
	r.scripted, _ = d.target.Look(e)
	r.script = d.scripts[r.scripted.Instance.Program()]
	if r.calls.absent = false; !r.calls.recording {
		return
	}
	if earlier := d.takeRecorded(nil); earlier != nil {
		setProperties(r.scripted.Row, earlier.properties)
	} else if d.records() {
		d.record(recorded{properties: propertiesOf(r.scripted.Row)})
	} else {
		r.calls.absent = true
	}
}

// records reports whether the tick has come further than it ever did.
func (d *Debugger) records() bool { return d.run.live && d.run.calls.next == len(d.run.tick.calls) }

func (d *Debugger) record(r recorded) {
	r.entity = d.run.entity
	d.run.tick.calls = append(d.run.tick.calls, r)
	d.run.calls.next++
}

func (d *Debugger) takeRecorded(extern *bytecode.Extern) *recorded {
	r := &d.run
	if r.calls.next == len(r.tick.calls) {
		return nil
	}
	next := &r.tick.calls[r.calls.next]
	if next.entity != r.entity || next.extern != extern {
		return nil
	}
	r.calls.next++
	return next
}

// CallExtern implements [debuggee.Debugger].
func (d *Debugger) CallExtern(call *machine.Call, run machine.ExternFunc) error {
	r, ofHost := &d.run, !call.Extern.InLibrary
	if len(d.watches) > 0 && !ofHost {
		d.noteRequest(call)
	}
	if !ofHost && !r.calls.recording {
		return run(call)
	}
	d.enter(call.Row)
	r.calls.recording = true
	switch {
	case r.calls.absent:
		return errNotRecorded
	case !ofHost && call.Extern.Result.Words == 0:
		return run(call)
	case d.records():
		return d.callAndRecord(call, run)
	}
	earlier := d.takeRecorded(call.Extern)
	if earlier == nil {
		return errNotRecorded
	}
	if !ofHost {
		_ = run(call) // for its effects on the world
	}
	setProperties(r.scripted.Row, earlier.properties)
	if call.Steps = earlier.steps; earlier.err == nil {
		call.Results.Reset()
		call.Results.Add(earlier.result, call.Extern.Result)
	}
	return earlier.err
}

func (d *Debugger) callAndRecord(call *machine.Call, run machine.ExternFunc) (err error) {
	row, ofHost := d.run.scripted.Row, !call.Extern.InLibrary
	var before types.Value
	if ofHost {
		before, d.run.calls.reachedHost = propertiesOf(row), true
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = machine.NewPanic(cause)
		}
		made := recorded{extern: call.Extern, result: call.Results.Clone(), err: err, steps: call.Steps}
		if ofHost {
			if after := propertiesOf(row); !slices.Equal(after.Words, before.Words) || !slices.Equal(after.Strings, before.Strings) {
				made.properties = after
			}
		}
		d.record(made)
	}()
	return run(call)
}

// eachPlainWord leaves out lists and maps, of which a running script has its own copies.
func eachPlainWord(row machine.Row, visit func(word int32, scalar *types.Type)) {
	for _, p := range row.Program().Properties {
		p.Type.EachWord(func(offset int32, scalar *types.Type) {
			if !scalar.IsCollection() {
				visit(p.Offset+offset, scalar)
			}
		})
	}
}

func propertiesOf(row machine.Row) (all types.Value) {
	eachPlainWord(row, func(word int32, scalar *types.Type) { all.Add(row.Get(word, scalar), scalar) })
	return all
}

func setProperties(row machine.Row, all types.Value) {
	if len(all.Words) == 0 {
		return
	}
	var next int32
	eachPlainWord(row, func(word int32, scalar *types.Type) {
		row.Set(word, all.Part(next, scalar))
		next++
	})
}
