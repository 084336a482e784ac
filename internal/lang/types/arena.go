package types

// Arena holds copies of values until Reset. The zero Arena is ready for use.
type Arena struct {
	words   []int32
	strings []string
}

// Keep returns a copy of v that holds until Reset.
func (a *Arena) Keep(v Value) Value {
	kept := Value{Words: keep(&a.words, v.Words), Strings: keep(&a.strings, v.Strings)}
	if len(v.Items) > 0 {
		kept.Items = keep(&a.words, v.Items)
	}
	return kept
}

// Reset empties a and keeps its memory.
func (a *Arena) Reset() { a.words, a.strings = a.words[:0], a.strings[:0] }

func keep[T int32 | string](block *[]T, items []T) []T {
	*block = append(WithRoom(*block, len(items)), items...)
	return (*block)[len(*block)-len(items):]
}

// WithRoom returns block, or a larger empty one if that lacks room. It copies
// nothing, since those who filled block still refer to it.
func WithRoom[T int32 | string | byte](block []T, more int) []T {
	if more <= cap(block)-len(block) {
		return block
	}
	return make([]T, 0, max(2*cap(block), more))
}
