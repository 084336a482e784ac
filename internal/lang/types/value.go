package types

// Value is a value outside any instance: a constant, or something on its way
// to or from the host. Its type is known from where it stands.
type Value struct {
	Words []int32
	// Strings holds the text of the string words: word n stands for
	// Strings[n-1], and 0 for "".
	Strings []string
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
	return Value{Words: v.Words[offset : offset+t.Words], Strings: v.Strings}
}

// ID returns the fingerprint of v, a value of type t.
func (v Value) ID(t *Type) ID { return v.IDWith(t, &TextMemo[ID]{}) }

// IDWith is ID for one of many values that may share long strings.
func (v Value) IDWith(t *Type, memo *TextMemo[ID]) ID {
	id := t.ID()
	t.EachWord(func(offset int32, scalar *Type) {
		word := v.Words[offset]
		if scalar.Kind != KindString {
			id = id.Int(int64(word))
		} else if text := v.Text(word); len(text) < longText {
			id = id.Text(text)
		} else {
			id = id.With(memo.Of(text, NewID.Text))
		}
	})
	return id
}
