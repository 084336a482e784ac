package machine

import "github.com/tapir/tapir/internal/lang/types"

// Within an instance equal strings have equal words, so == compares words. A
// word above zero is one of the program's literals, and one below zero is a
// string that came from the host.

// text returns the string that a word stands for.
func (in *Instance) text(word int32) string {
	if literals := in.program.Strings; uint32(word) < uint32(len(literals)) {
		return literals[word]
	}
	if in.heap != nil && uint32(^word) < uint32(len(in.heap.strings)) {
		return in.heap.strings[^word]
	}
	return ""
}

// intern returns the word for s. It never collects garbage.
func (in *Instance) intern(s string) int32 {
	if word, ok := in.program.StringWord(s); ok {
		return word
	}
	h := in.ownHeap()
	if word, ok := h.stringWords[s]; ok {
		return word
	}
	slot := int32(len(h.strings))
	if last := len(h.freeStrings) - 1; last >= 0 {
		slot, h.freeStrings = h.freeStrings[last], h.freeStrings[:last]
		h.strings[slot] = s
	} else {
		h.strings = append(h.strings, s)
	}
	if h.stringWords == nil {
		h.stringWords = map[string]int32{}
	}
	h.stringWords[s] = ^slot
	h.bytes += stringBytes(s)
	return ^slot
}

func stringBytes(s string) int64 { return stringOverhead + int64(len(s)) }

// internBytes returns the most that interning s can add, even after a collection.
func (in *Instance) internBytes(s string) int64 {
	if _, isLiteral := in.program.StringWord(s); isLiteral {
		return 0
	}
	return stringBytes(s)
}

func eachString(t *types.Type, visit func(offset int32)) {
	if t.HasRefs {
		t.EachRef(func(offset int32, scalar *types.Type) {
			if scalar.Kind == types.KindString {
				visit(offset)
			}
		})
	}
}

// export turns words of the instance into a value for the host, reusing its memory.
func (in *Instance) export(value *types.Value, from []int32, t *types.Type) {
	value.Words, value.Strings = append(value.Words[:0], from[:t.Words]...), value.Strings[:0]
	eachString(t, func(offset int32) { value.Words[offset] = value.Intern(in.text(from[offset])) })
}

// importBytes returns the most that importValue can add to the heap.
func (in *Instance) importBytes(value types.Value, t *types.Type) (total int64) {
	eachString(t, func(offset int32) { total += in.internBytes(value.Text(value.Words[offset])) })
	return total
}

// importValue turns a value from the host into words of the instance.
func (in *Instance) importValue(into []int32, value types.Value, t *types.Type) {
	copy(into, value.Words[:t.Words])
	eachString(t, func(offset int32) { into[offset] = in.intern(value.Text(value.Words[offset])) })
}

// textBytes returns what the strings of a value take.
func textBytes(value types.Value) (total int64) {
	const header = 16
	for _, s := range value.Strings {
		total += header + int64(len(s))
	}
	return total
}
