package types

import (
	"encoding/json"
	"errors"
	"strconv"

	"github.com/tapir/tapir/vm/fix"
)

// maxJSONSize bounds the names and strings that a JSONWriter writes, since a long one
// that an array repeats can make the text of a small value enormous.
const maxJSONSize = 64 << 20

// ErrJSONTooLarge says that a JSONWriter has given up.
var ErrJSONTooLarge = errors.New("the names and strings in the values take more than 64 MiB as JSON")

// JSONWriter makes pieces of JSON, up to a bound on them all. The zero JSONWriter is ready.
type JSONWriter struct{ written int }

// Err returns ErrJSONTooLarge if any piece so far is unfinished.
func (w *JSONWriter) Err() error {
	if w.written > maxJSONSize {
		return ErrJSONTooLarge
	}
	return nil
}

// Object returns an object of n members, which keep their order. Their values must be JSON.
func (w *JSONWriter) Object(n int, member func(i int) (key string, value []byte)) []byte {
	return w.list(nil, "{}", n, func(text []byte, i int) []byte {
		key, value := member(i)
		return append(w.key(text, key), value...)
	})
}

// Value returns v, a value of type t. A fix is its exact value, a task its id,
// a channel null, a member its name, a struct an object, an array, list or tuple
// an array, and a map an array of [key, value] pairs.
func (w *JSONWriter) Value(v Value, t *Type) []byte { return w.value(nil, v, t) }

func (w *JSONWriter) value(text []byte, v Value, t *Type) []byte {
	field := func(text []byte, i int) []byte {
		return w.value(text, v.Part(t.Fields[i].Offset, t.Fields[i].Type), t.Fields[i].Type)
	}
	switch t.Kind {
	case KindFix:
		return appendExact(text, fix.Fix(v.Words[0]))
	case KindString:
		return w.quoted(text, v.Text(v.Words[0]))
	case KindChannel:
		return append(text, "null"...)
	case KindEnum:
		return w.quoted(text, t.Member(v.Words[0]))
	case KindList:
		return w.list(text, "[]", v.Len(v.Words[0]), func(text []byte, i int) []byte {
			return w.value(text, v.Elem(v.Words[0], t, i), t.Elem)
		})
	case KindMap:
		return w.list(text, "[]", v.Len(v.Words[0]), func(text []byte, i int) []byte {
			text = w.value(append(text, '['), v.Key(v.Words[0], t, i), t.Key)
			return append(w.value(append(text, ','), v.Elem(v.Words[0], t, i), t.Elem), ']')
		})
	case KindArray:
		return w.list(text, "[]", int(t.Len), func(text []byte, i int) []byte {
			return w.value(text, v.Part(int32(i)*t.Elem.Words, t.Elem), t.Elem)
		})
	case KindTuple:
		return w.list(text, "[]", len(t.Fields), field)
	case KindStruct:
		return w.list(text, "{}", len(t.Fields), func(text []byte, i int) []byte {
			return field(w.key(text, t.Fields[i].Name), i)
		})
	default:
		return v.Append(text, t) // ints, bools and tasks are spelt as in a script
	}
}

func (w *JSONWriter) list(text []byte, brackets string, n int, item func(text []byte, i int) []byte) []byte {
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

func (w *JSONWriter) key(text []byte, key string) []byte { return append(w.quoted(text, key), ':') }

func (w *JSONWriter) quoted(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	w.written += len(quoted)
	return append(text, quoted...)
}
