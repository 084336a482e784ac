package machine

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// Output gathers what ticks have for the host, each kind in the order in which
// it happened. The zero Output is ready for use.
type Output struct {
	Triggers []Fired
	Said     []Line
	Faults   []Fault

	args types.Arena
	text []byte
}

// Fired is a trigger with its arguments.
type Fired struct {
	Row int
	// Index is the place of Trigger among its program's.
	Index   int
	Trigger *bytecode.Trigger
	// Args is a value of the type Trigger.Params. It holds until Reset.
	Args types.Value
}

// Line is what one `say` wrote.
type Line struct {
	Row int
	At  source.Span
	// Text holds until Reset.
	Text []byte
}

// entryBytes is what a trigger or a line counts for, apart from its contents.
const entryBytes = 72

// Reset empties o and keeps its memory.
func (o *Output) Reset() {
	o.Triggers, o.Said, o.Faults, o.text = o.Triggers[:0], o.Said[:0], o.Faults[:0], o.text[:0]
	o.args.Reset()
}

func (r *Runner) fire(instr *bytecode.Instr) bool {
	trigger, args, out := &r.in.program.Triggers[instr.B], &r.call.copiedArgs, r.Out
	size, ok := r.outgoingBytes(r.window(instr), trigger.Params)
	size += entryBytes + int64(trigger.Params.Words)*wordBytes
	if !ok || !r.charge(1+size/256) || !r.reserve(size) {
		return false
	}
	r.in.export(args, r.window(instr), trigger.Params)
	r.outputBytes += size
	out.Triggers = append(out.Triggers, Fired{Row: int(r.row), Index: int(instr.B), Trigger: trigger, Args: out.args.Keep(*args)})
	return true
}

// outgoingBytes returns what the strings, lists and maps of a value take once it has left the instance, or faults.
func (r *Runner) outgoingBytes(value []int32, t *types.Type) (bytes int64, ok bool) {
	switch {
	case t.HasCollections:
		return r.measureCopy(value, t, true)
	case t.HasRefs:
		return r.in.copyBytes(value, t, true, mostBytes), true
	default:
		return 0, true
	}
}

func (r *Runner) say(instr *bytecode.Instr) bool {
	tuple, out := r.in.program.Types[instr.B].Type, r.Out
	least, ok := r.outgoingBytes(r.window(instr), tuple)
	if tuple.HasCollections {
		least = 0 // the size of a list says little about that of its text
	}
	// A line that could never fit is refused before it is built.
	least += entryBytes + leastTextBytes(tuple)
	if !ok || !r.reserve(least) || !r.charge(1+int64(tuple.Words)+least/64) {
		return false
	}
	out.text = types.WithRoom(out.text, int(least))
	start := len(out.text)
	text, args, limit := out.text, r.lend(r.window(instr), tuple), start+r.limits.Bytes
	for i, field := range tuple.Fields {
		if i > 0 {
			text = append(text, ' ')
		}
		text = args.Part(field.Offset, field.Type).AppendSaid(text, field.Type, limit)
	}
	size := entryBytes + int64(len(text)-start)
	// The steps so far did not cover lists, maps or the names of members.
	steps := printSteps(int(max(size-least-int64(tuple.Words)*64, 0)), len(args.Items))
	if len(text) > limit {
		return r.tooLarge(steps)
	}
	if !r.chargeDone(steps) || !r.reserve(size) {
		return false
	}
	r.outputBytes += size
	out.text = text
	out.Said = append(out.Said, Line{Row: int(r.row), At: r.in.place(r.task()), Text: text[start:]})
	return true
}

// leastTextBytes returns the length of the names and brackets in a printed value of type t.
func leastTextBytes(t *types.Type) (total int64) {
	switch t.Kind {
	case types.KindArray:
		return 2 + int64(t.Len)*leastTextBytes(t.Elem)
	case types.KindStruct:
		total = int64(len(t.Name)) + 2
	default:
	}
	for _, field := range t.Fields {
		total += leastTextBytes(field.Type)
	}
	return total
}
