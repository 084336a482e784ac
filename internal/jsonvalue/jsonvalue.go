// Package jsonvalue writes Tapir values as JSON.
package jsonvalue

import (
	"encoding/json"
	"errors"
	"strconv"

	"github.com/tapir/tapir/internal/types"
	"github.com/tapir/tapir/vm/fix"
)

// maxSize bounds the names and strings that a Writer writes, since a long one
// that an array repeats can make the text of a small value enormous.
const maxSize = 64 << 20

// ErrTooLarge says that a Writer has given up.
var ErrTooLarge = errors.New("the names and strings in the values take more than 64 MiB as JSON")

// Writer makes pieces of JSON, up to a bound on them all. The zero Writer is ready.
type Writer struct{ written int }

// Err returns ErrTooLarge if any piece so far is unfinished.
func (w *Writer) Err() error {
	if w.written > maxSize {
		return ErrTooLarge
	}
	return nil
}

// Object returns an object of n members, which keep their order. Their values must be JSON.
func (w *Writer) Object(n int, member func(i int) (key string, value []byte)) []byte {
	return w.list(nil, "{}", n, func(text []byte, i int) []byte {
		key, value := member(i)
		return append(w.key(text, key), value...)
	})
}

// Value returns v, a value of type t. A fix is its exact value, a task its id,
// a channel null, a struct an object, and an array or a tuple an array.
func (w *Writer) Value(v types.Value, t *types.Type) []byte { return w.value(nil, v, t) }

func (w *Writer) value(text []byte, v types.Value, t *types.Type) []byte {
	field := func(text []byte, i int) []byte {
		return w.value(text, v.Part(t.Fields[i].Offset, t.Fields[i].Type), t.Fields[i].Type)
	}
	switch t.Kind {
	case types.KindFix:
		return appendExact(text, fix.Fix(v.Words[0]))
	case types.KindString:
		return w.quoted(text, v.Text(v.Words[0]))
	case types.KindChannel:
		return append(text, "null"...)
	case types.KindArray:
		return w.list(text, "[]", int(t.Len), func(text []byte, i int) []byte {
			return w.value(text, v.Part(int32(i)*t.Elem.Words, t.Elem), t.Elem)
		})
	case types.KindTuple:
		return w.list(text, "[]", len(t.Fields), field)
	case types.KindStruct:
		return w.list(text, "{}", len(t.Fields), func(text []byte, i int) []byte {
			return field(w.key(text, t.Fields[i].Name), i)
		})
	default:
		return v.Append(text, t) // ints, bools and tasks are spelt as in a script
	}
}

func (w *Writer) list(text []byte, brackets string, n int, item func(text []byte, i int) []byte) []byte {
	text = append(text, brackets[0])
	for i := 0; i < n && w.Err() == nil; i++ {
		if i > 0 {
			text = append(text, ',')
		}
		text = item(text, i)
	}
	return append(text, brackets[1])
}

// appendExact relies on a float64 holding every fix exactly, in 15 digits at most.
func appendExact(text []byte, f fix.Fix) []byte {
	return strconv.AppendFloat(text, f.Float64(), 'f', -1, 64)
}

func (w *Writer) key(text []byte, key string) []byte { return append(w.quoted(text, key), ':') }

func (w *Writer) quoted(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	w.written += len(quoted)
	return append(text, quoted...)
}
