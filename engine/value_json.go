package engine

import "github.com/tapir/tapir/internal/jsonvalue"

// MarshalJSON gives a fix as its exact value, a task as its id, a struct as an
// object, and a channel or the zero Value as null.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.of == nil {
		return []byte("null"), nil
	}
	return jsonvalue.Append(nil, v.value, v.of), nil
}
