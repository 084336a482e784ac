package machine

import (
	"github.com/tapir/tapir/internal/lang/types"
)

// Values leave an instance and enter it as copies, in the form of a types.Value.

// exporter builds a value for the host out of an instance's objects.
type exporter struct {
	in *Instance
	to *types.Value
	// isBrief says that the value is dropped before the next collection, so its strings need no copies.
	isBrief bool
	// itemsLeft, if set, is how many more items of lists and maps are wanted.
	itemsLeft *int32
}

func (e exporter) value(from []int32, t *types.Type) {
	e.to.Reset()
	e.to.Words = append(e.to.Words, from[:t.Words]...)
	t.EachRef(func(offset int32, scalar *types.Type) {
		e.to.Words[offset] = kindOf(scalar).exportWord(e, from[offset], scalar)
	})
}

// export turns words of the instance into a value for the host, reusing its memory.
// Lists that are shared are copied each time, so check copyBytes first.
func (in *Instance) export(value *types.Value, from []int32, t *types.Type) {
	exporter{in: in, to: value}.value(from, t)
}

// lend is export for a value to be printed at once.
func (r *Runner) lend(from []int32, t *types.Type) types.Value {
	exporter{in: r.in, to: &r.lent, isBrief: true}.value(from, t)
	return r.lent
}

// Show returns some words of the instance as a script would write them, cut after about limit bytes.
func (in *Instance) Show(from []int32, t *types.Type, limit int) string {
	// Each word that is counted prints as two bytes at least, so those left out lie beyond the cut.
	var value types.Value
	exporter{in: in, to: &value, isBrief: true, itemsLeft: new(int32(limit))}.value(from, t)
	return value.Abridged(t, limit)
}

// Inspect returns a copy of some words of the instance. Lists that hold one another can stand
// for far more than the instance holds, so it refuses a copy over the default memory limit.
func (in *Instance) Inspect(from []int32, t *types.Type) (value types.Value, ok bool) {
	if ok = !t.HasCollections || in.copyBytes(from, t, true, defaultBytes) <= defaultBytes; ok {
		in.export(&value, from, t)
	}
	return value, ok
}

// importBytes returns the most that importValue can add to the heap.
func (in *Instance) importBytes(value types.Value, t *types.Type) int64 {
	return value.Bytes(t, mostBytes, in.internBytes)
}

// importValue turns a value from the host into words of the instance. It never collects garbage.
func (in *Instance) importValue(into []int32, value types.Value, t *types.Type) {
	copy(into, value.Words[:t.Words])
	t.EachRef(func(offset int32, scalar *types.Type) {
		into[offset] = kindOf(scalar).importWord(in, value, value.Words[offset], scalar)
	})
}

// textBytes returns what the strings of a value take.
func textBytes(value *types.Value) (total int64) {
	const header = 16
	for _, s := range value.Strings {
		total += header + int64(len(s))
	}
	return total
}
