package types

import "slices"

// Value is a value outside any instance: a constant, or something on its way
// to or from the host. Its type is known from where it stands.
type Value struct {
	Words []int32
	// Strings holds the text of the string words: word n stands for
	// Strings[n-1], and 0 for "".
	Strings []string
	// Items holds the contents of the lists and maps: for word n, Items[n-1] is the
	// length, and the elements, or each key and its value, follow. Word 0 is an empty
	// one. Two words may be equal, and still each is a list of its own in an instance.
	Items []int32
}

// Reset empties v and keeps its memory.
func (v *Value) Reset() { v.Words, v.Strings, v.Items = v.Words[:0], v.Strings[:0], v.Items[:0] }

// Clone returns a copy of v that shares no memory with it.
func (v Value) Clone() Value {
	return Value{Words: slices.Clone(v.Words), Strings: slices.Clone(v.Strings), Items: slices.Clone(v.Items)}
}

// Text returns the string that a word of v stands for.
func (v *Value) Text(word int32) string {
	if word <= 0 || int(word) > len(v.Strings) {
		return ""
	}
	return v.Strings[word-1]
}

// Intern adds s to v.Strings and returns the word that stands for it. Equal
// strings may get different words.
func (v *Value) Intern(s string) int32 {
	if s == "" {
		return 0
	}
	v.Strings = append(v.Strings, s)
	return int32(len(v.Strings))
}

// Part returns the part of v that has type t and starts at a word offset. It shares v's memory.
func (v Value) Part(offset int32, t *Type) Value {
	return Value{Words: v.Words[offset : offset+t.Words], Strings: v.Strings, Items: v.Items}
}

// ID returns the fingerprint of v, a value of type t.
func (v Value) ID(t *Type) ID { return v.IDWith(t, &TextMemo[ID]{}) }

// IDWith is ID for one of many values that may share long strings. A member of
// an enum counts by its name.
func (v Value) IDWith(t *Type, memo *TextMemo[ID]) ID { return v.extend(t.ID(), t, memo) }

func (v Value) extend(id ID, t *Type, memo *TextMemo[ID]) ID {
	t.EachWord(func(offset int32, scalar *Type) {
		switch word := v.Words[offset]; scalar.Kind {
		case KindString:
			if text := v.Text(word); len(text) < longText {
				id = id.Text(text)
			} else {
				id = id.With(memo.Of(text, NewID.Text))
			}
		case KindEnum:
			id = id.Text(scalar.Member(word))
		case KindList, KindMap:
			id = id.Int(int64(v.Len(word)))
			for i := range v.Len(word) {
				if scalar.Key != nil {
					id = v.Key(word, scalar, i).extend(id, scalar.Key, memo)
				}
				id = v.Elem(word, scalar, i).extend(id, scalar.Elem, memo)
			}
		default:
			id = id.Int(int64(word))
		}
	})
	return id
}
