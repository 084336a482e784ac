package machine

import (
	"slices"
	"strings"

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

// Inspect returns a copy of some words of the instance, for a person to look at. If
// it would take more than limit bytes, its lists and maps are left empty, and whole is false.
func (in *Instance) Inspect(from []int32, t *types.Type, limit int64) (value types.Value, whole bool) {
	if whole = !t.HasCollections || in.copyBytes(from, t, false, limit) <= limit; !whole {
		from = slices.Clone(from[:t.Words])
		t.EachRef(func(offset int32, scalar *types.Type) {
			if scalar.IsCollection() {
				from[offset] = 0
			}
		})
	}
	// Each string is copied once, however many places it has.
	exporter{in: in, to: &value, isBrief: true}.value(from, t)
	copies := map[*byte]string{}
	for i, s := range value.Strings {
		if len(copies[firstByte(s)]) != len(s) {
			copies[firstByte(s)] = strings.Clone(s)
		}
		value.Strings[i] = copies[firstByte(s)]
	}
	return value, whole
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
func textBytes(value types.Value) (total int64) {
	const header = 16
	for _, s := range value.Strings {
		total += header + int64(len(s))
	}
	return total
}
