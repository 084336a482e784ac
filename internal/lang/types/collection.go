package types

// Len returns the length of the list or map that a word of v stands for.
func (v *Value) Len(word int32) int {
	if word <= 0 || int(word) > len(v.Items) {
		return 0
	}
	return int(v.Items[word-1])
}

// Elem returns element i of the list, or value i of the map, that a word of v
// stands for. t is the type of that list or map. It shares v's memory.
func (v *Value) Elem(word int32, t *Type, i int) Value {
	end := int(word) + (i+1)*int(t.ItemWords())
	return Value{Words: v.Items[end-int(t.Elem.Words) : end : end], Strings: v.Strings, Items: v.Items}
}

// Key is like Elem, for key i of a map.
func (v *Value) Key(word int32, t *Type, i int) Value {
	start := int(word) + i*int(t.ItemWords())
	end := start + int(t.Key.Words)
	return Value{Words: v.Items[start:end:end], Strings: v.Strings, Items: v.Items}
}

// AddCollection adds a list or map of a length to v.Items, and returns the word
// that stands for it. items holds the elements, or each key and then its value,
// as words of v. Of equal keys, an instance takes the first's place and the last's value.
func (v *Value) AddCollection(length int, items []int32) int32 {
	if length == 0 {
		return 0
	}
	v.Items = append(v.Items, int32(length))
	word := int32(len(v.Items))
	v.Items = append(v.Items, items...)
	return word
}

// Gather replaces v.Words[start:] with one word, for the list or map of those
// items. So a value of any depth can be built by appending its words in order.
func (v *Value) Gather(start, length int) {
	word := v.AddCollection(length, v.Words[start:])
	v.Words = append(v.Words[:start], word)
}

// Add appends the words of another value, of type t, with its strings, lists and maps.
func (v *Value) Add(from Value, t *Type) {
	if !t.HasRefs {
		v.Words = append(v.Words, from.Words[:t.Words]...)
		return
	}
	t.EachWord(func(offset int32, scalar *Type) {
		switch word := from.Words[offset]; scalar.Kind {
		case KindString:
			v.Words = append(v.Words, v.Intern(from.Text(word)))
		case KindList, KindMap:
			start := len(v.Words)
			for i := range from.Len(word) {
				if scalar.Key != nil {
					v.Add(from.Key(word, scalar, i), scalar.Key)
				}
				v.Add(from.Elem(word, scalar, i), scalar.Elem)
			}
			v.Gather(start, from.Len(word))
		default:
			v.Words = append(v.Words, word)
		}
	})
}

// What a list or map counts for against a memory limit.
const (
	// CollectionBytes is for an empty one.
	CollectionBytes = 48
	// mapLinkWords is what each entry of a map needs for being found.
	mapLinkWords = 2
)

// SlotWords returns the words that an instance needs for each element of a list or entry of a map.
func (t *Type) SlotWords() int32 {
	if t.Key != nil {
		return mapLinkWords + t.ItemWords()
	}
	return max(t.Elem.Words, 1)
}

// Bytes returns what the lists and maps of v, a value of type t, would count for in
// an instance, with text(s) for each string. It stops counting once that is over limit:
// a value that repeats a word can stand for far more than it takes itself.
func (v Value) Bytes(t *Type, limit int64, text func(string) int64) (total int64) {
	t.EachRef(func(offset int32, scalar *Type) {
		word := v.Words[offset]
		if scalar.Kind == KindString && text != nil {
			total += text(v.Text(word))
		}
		if !scalar.IsCollection() {
			return
		}
		total += CollectionBytes + 4*int64(v.Len(word))*int64(scalar.SlotWords())
		for i := 0; scalar.ItemsHaveRefs() && i < v.Len(word) && total <= limit; i++ {
			if scalar.Key != nil {
				total += v.Key(word, scalar, i).Bytes(scalar.Key, limit-total, text)
			}
			total += v.Elem(word, scalar, i).Bytes(scalar.Elem, limit-total, text)
		}
	})
	return total
}

// ItemsHaveRefs reports whether HasRefs holds for what is in a list or map.
func (t *Type) ItemsHaveRefs() bool { return t.Elem.HasRefs || t.Key != nil && t.Key.HasRefs }

// IsPlain reports whether t is int, fix, bool, string, an enum, or a struct or array
// of plain types: one whose values can be keys, and be searched for and sorted.
func (t *Type) IsPlain() bool {
	return !t.hasHandles && t.Kind != KindTask && t.Kind != KindChannel && !t.IsCollection()
}
