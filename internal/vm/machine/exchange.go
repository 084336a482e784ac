package machine

import "github.com/tapir/tapir/internal/lang/types"

// Values leave an instance and enter it as copies, in the form of a types.Value.

// exporter builds a value for the host out of an instance's objects.
type exporter struct {
	in *Instance
	to *types.Value
}

// export turns words of the instance into a value for the host, reusing its memory.
func (in *Instance) export(value *types.Value, from []int32, t *types.Type) {
	value.Reset()
	value.Words = append(value.Words, from[:t.Words]...)
	t.EachRef(func(offset int32, scalar *types.Type) {
		value.Words[offset] = kindOf(scalar).exportWord(exporter{in, value}, from[offset], scalar)
	})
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
