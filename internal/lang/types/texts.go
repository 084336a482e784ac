package types

import "reflect"

// longText is the length from which a string is worth remembering.
const longText = 256

// TextMemo remembers what was worked out for long strings, by where they are in
// memory. A const can put one long string in millions of places, and reading it
// again for each would take time out of all proportion to the source. The strings
// must outlive the memo. The zero TextMemo is ready for use.
type TextMemo[V ID | int32] struct{ known map[textPlace]V }

type textPlace struct {
	first  uintptr
	length int
}

// Of returns compute(s).
func (m *TextMemo[V]) Of(s string, compute func(string) V) V {
	if len(s) < longText {
		return compute(s)
	}
	place := textPlace{reflect.ValueOf(s).Pointer(), len(s)}
	v, ok := m.known[place]
	if !ok {
		if m.known == nil {
			m.known = map[textPlace]V{}
		}
		v = compute(s)
		m.known[place] = v
	}
	return v
}
