// Package jsonvalue writes Tapir values as JSON.
package jsonvalue

import (
	"encoding/json"
	"strconv"

	"github.com/tapir/tapir/internal/types"
	"github.com/tapir/tapir/vm/fix"
)

// Object returns an object of n members, which keep their order. Their values must be JSON.
func Object(n int, member func(i int) (key string, value []byte)) []byte {
	return appendList(nil, "{}", n, func(text []byte, i int) []byte {
		key, value := member(i)
		return append(appendKey(text, key), value...)
	})
}

// Append appends v, a value of type t. A fix is its exact value, a task its id,
// a channel null, a struct an object, and an array or a tuple an array.
func Append(text []byte, v types.Value, t *types.Type) []byte {
	field := func(text []byte, i int) []byte {
		return Append(text, v.Part(t.Fields[i].Offset, t.Fields[i].Type), t.Fields[i].Type)
	}
	switch t.Kind {
	case types.KindFix:
		return appendExact(text, fix.Fix(v.Words[0]))
	case types.KindString:
		return appendString(text, v.Text(v.Words[0]))
	case types.KindChannel:
		return append(text, "null"...)
	case types.KindArray:
		return appendList(text, "[]", int(t.Len), func(text []byte, i int) []byte {
			return Append(text, v.Part(int32(i)*t.Elem.Words, t.Elem), t.Elem)
		})
	case types.KindTuple:
		return appendList(text, "[]", len(t.Fields), field)
	case types.KindStruct:
		return appendList(text, "{}", len(t.Fields), func(text []byte, i int) []byte {
			return field(appendKey(text, t.Fields[i].Name), i)
		})
	default:
		return v.Append(text, t) // ints, bools and tasks are spelt as in a script
	}
}

func appendList(text []byte, brackets string, n int, item func(text []byte, i int) []byte) []byte {
	text = append(text, brackets[0])
	for i := range n {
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

func appendKey(text []byte, key string) []byte { return append(appendString(text, key), ':') }

func appendString(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(text, quoted...)
}
