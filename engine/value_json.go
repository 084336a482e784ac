package engine

import "github.com/tapir/tapir/internal/lang/types"

// MarshalJSON gives a fix as its exact value, a task as its id, a struct as an
// object, and a channel or the zero Value as null. It fails past 64 MiB of text.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.of == nil {
		return []byte("null"), nil
	}
	if v.start != "" {
		return nil, errTooLarge
	}
	var w types.JSONWriter
	text := w.Value(v.value, v.of)
	return text, w.Err()
}
