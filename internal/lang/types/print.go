package types

import (
	"math"
	"strconv"
	"strings"

	"github.com/tapir/tapir/vm/fix"
)

// Append appends v, a value of type t, as a script would write it: strings are
// quoted. A tuple comes in parentheses.
func (v Value) Append(text []byte, t *Type) []byte { return v.appendUpTo(text, t, math.MaxInt) }

// Abridged is like Append, but ends in "..." after about limit bytes. A small
// value can print as gigabytes, by repeating a long string or a long name.
func (v Value) Abridged(t *Type, limit int) string {
	return Abridge(string(v.appendUpTo(nil, t, limit)), limit)
}

// Abridge ends text in "..." if it is longer than limit bytes.
func Abridge(text string, limit int) string {
	if len(text) > limit {
		return strings.ToValidUTF8(text[:limit], "") + "..."
	}
	return text
}

// AppendSaid appends v as `say` writes it: like Append, but a string by itself is
// bare. It starts no further part once text is longer than limit.
func (v Value) AppendSaid(text []byte, t *Type, limit int) []byte {
	if t.Kind == KindString {
		return append(text, v.Text(v.Words[0])...)
	}
	return v.appendUpTo(text, t, limit)
}

// appendUpTo starts no further part once text is longer than limit.
func (v Value) appendUpTo(text []byte, t *Type, limit int) []byte {
	if len(text) > limit {
		return text
	}
	switch t.Kind {
	case KindInt:
		return strconv.AppendInt(text, int64(v.Words[0]), 10)
	case KindFix:
		return append(text, fix.Fix(v.Words[0]).String()...)
	case KindBool:
		return strconv.AppendBool(text, v.Words[0] != 0)
	case KindString:
		s := v.Text(v.Words[0])
		return appendQuoted(text, s[:min(len(s), limit)])
	case KindTask:
		return strconv.AppendUint(text, uint64(uint32(v.Words[0])), 10)
	case KindChannel:
		return append(text, "channel"...)
	case KindEnum:
		return append(text, t.Member(v.Words[0])...)
	case KindList:
		text = append(text, '[')
		for i := 0; i < v.Len(v.Words[0]) && len(text) <= limit; i++ {
			text = v.Elem(v.Words[0], t, i).appendUpTo(appendComma(text, i > 0), t.Elem, limit)
		}
		return append(text, ']')
	case KindMap:
		text = append(text, '{')
		for i := 0; i < v.Len(v.Words[0]) && len(text) <= limit; i++ {
			text = v.Key(v.Words[0], t, i).appendUpTo(appendComma(text, i > 0), t.Key, limit)
			text = v.Elem(v.Words[0], t, i).appendUpTo(append(text, ": "...), t.Elem, limit)
		}
		return append(text, '}')
	case KindArray:
		text = append(text, '[')
		for i := range t.Len {
			text = v.Part(i*t.Elem.Words, t.Elem).appendUpTo(appendComma(text, i > 0), t.Elem, limit)
		}
		return append(text, ']')
	default:
		text = append(append(text, t.Name...), '(')
		for i, field := range t.Fields {
			text = v.Part(field.Offset, field.Type).appendUpTo(appendComma(text, i > 0), field.Type, limit)
		}
		return append(text, ')')
	}
}

func appendComma(text []byte, needed bool) []byte {
	if needed {
		return append(text, ", "...)
	}
	return text
}

func appendQuoted(text []byte, s string) []byte {
	text = append(text, '"')
	for i := range len(s) {
		switch s[i] {
		case '\n':
			text = append(text, `\n`...)
		case '\t':
			text = append(text, `\t`...)
		case '"', '\\':
			text = append(text, '\\', s[i])
		default:
			text = append(text, s[i])
		}
	}
	return append(text, '"')
}
