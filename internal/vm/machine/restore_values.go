package machine

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
)

// convert checks saved words against a type, and turns them in place into words of the instance.
func (b *restorer) convert(value []int32, t *types.Type) bool {
	if b.fitsType(value, t) {
		t.EachWord(func(offset int32, scalar *types.Type) { value[offset] = b.convertWord(value[offset], scalar) })
	}
	return b.err == nil
}

// convertProperty is convert, except that the strings, which the host keeps, stay as they are.
func (b *restorer) convertProperty(value []int32, t *types.Type) {
	if !b.fitsType(value, t) {
		return
	}
	t.EachWord(func(offset int32, scalar *types.Type) {
		if scalar.Kind == types.KindString {
			b.text(value[offset])
		} else {
			value[offset] = b.convertWord(value[offset], scalar)
		}
	})
}

func (b *restorer) fitsType(value []int32, t *types.Type) bool {
	if len(value) != int(t.Words) {
		b.damaged("a value")
	}
	return b.err == nil
}

func (b *restorer) convertWord(word int32, scalar *types.Type) int32 {
	switch {
	case scalar.Kind == types.KindBool && uint32(word) > 1:
		b.damaged("a value")
	case scalar.Kind == types.KindEnum:
		return b.match.enums.member(word, scalar)
	case scalar.HasRefs:
		return kindOf(scalar).restoreWord(b, word, scalar)
	}
	return word
}

// text returns the string that a saved word stands for.
func (b *restorer) text(word int32) string {
	if uint32(word) > uint32(len(b.strings)) {
		b.damaged("a value")
	} else if word != 0 {
		return b.strings[word-1]
	}
	return ""
}

// idOf is t.ID, which takes too long to compute for each of a million lists.
func (b *restorer) idOf(t *types.Type) types.ID {
	id, known := b.ids[t]
	if !known {
		if b.ids == nil {
			b.ids = map[*types.Type]types.ID{}
		}
		id = t.ID()
		b.ids[t] = id
	}
	return id
}

// reach notes that a kept value refers to an object. Only such objects come back,
// and their types are known only from the values that reach them.
func (b *restorer) reach(object *savedObject, of *types.Type) {
	if object.reached == nil && object.of == of.ID() {
		object.reached = of
		b.reached = append(b.reached, object)
	}
}

func (b *restorer) restoreHeap() {
	for len(b.reached)+len(b.unconverted) > 0 && b.err == nil {
		if last := len(b.unconverted) - 1; last >= 0 {
			word := b.unconverted[last]
			b.unconverted = b.unconverted[:last]
			b.convertItems(word)
			continue
		}
		object := b.reached[len(b.reached)-1]
		b.reached = b.reached[:len(b.reached)-1]
		for value := range slices.Chunk(object.words, int(max(object.reached.Words, 1))) {
			b.convert(value, object.reached)
		}
	}
	for _, kind := range objectKinds {
		kind.restore(b)
	}
	b.afford(0)
}
