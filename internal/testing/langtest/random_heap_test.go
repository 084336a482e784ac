package langtest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
)

// maxModelItems is the length of a list at which the model gives up.
const maxModelItems = 60

// heap holds the model's strings, lists and maps, and never frees one.
type heap struct {
	// texts holds each string once, so that equal strings are equal words.
	texts       []string
	collections []*collection
}

// collection is a list, or a map if it has as many keys as values.
type collection struct{ keys, values []value }

func (h *heap) intern(s string) value {
	if !slices.Contains(h.texts, s) {
		h.texts = append(h.texts, s)
	}
	return value{int32(slices.Index(h.texts, s))}
}

func (h *heap) add(keys, values []value) value {
	h.collections = append(h.collections, &collection{cloneAll(keys), cloneAll(values)})
	return value{int32(len(h.collections) - 1)}
}

func cloneAll(values []value) (clones []value) {
	for _, v := range values {
		clones = append(clones, slices.Clone(v))
	}
	return clones
}

func (h *heap) at(handle value) *collection { return h.collections[handle[0]] }

func (h *heap) zero(t *types.Type) value {
	words := make(value, t.Words)
	t.EachWord(func(offset int32, scalar *types.Type) {
		if scalar.IsCollection() {
			words[offset] = h.add(nil, nil)[0]
		}
	})
	return words
}

func (h *heap) deepCopy(v value, t *types.Type) value {
	v = slices.Clone(v)
	t.EachWord(func(offset int32, scalar *types.Type) {
		if scalar.IsCollection() {
			from := h.at(v[offset:])
			var values []value
			for _, item := range from.values {
				values = append(values, h.deepCopy(item, scalar.Elem))
			}
			v[offset] = h.add(from.keys, values)[0]
		}
	})
	return v
}

// compare orders two values of a plain type.
func (h *heap) compare(a, b value, t *types.Type) (order int) {
	t.EachWord(func(offset int32, scalar *types.Type) {
		if scalar == types.String {
			order = cmp.Or(order, cmp.Compare(h.texts[a[offset]], h.texts[b[offset]]))
		} else {
			order = cmp.Or(order, cmp.Compare(a[offset], b[offset]))
		}
	})
	return order
}

func indexOf(values []value, v value) int {
	return slices.IndexFunc(values, func(other value) bool { return slices.Equal(other, v) })
}

func (c *collection) insert(i int, v value) {
	if c.values = slices.Insert(c.values, i, v); len(c.values) > maxModelItems {
		panic(tooLong{})
	}
}

// removeAt reports false for an i of -1.
func (c *collection) removeAt(i int) bool {
	if i >= 0 && len(c.keys) > 0 {
		c.keys = slices.Delete(c.keys, i, i+1)
	}
	if i >= 0 {
		c.values = slices.Delete(c.values, i, i+1)
	}
	return i >= 0
}

// format writes v as it stands inside another value.
func (h *heap) format(v value, t *types.Type) string {
	var parts []string
	switch t.Kind {
	case types.KindString:
		return strconv.Quote(h.texts[v[0]])
	case types.KindList:
		return "[" + joinTexts(h.at(v).values, func(item value) string { return h.format(item, t.Elem) }) + "]"
	case types.KindMap:
		for i, key := range h.at(v).keys {
			parts = append(parts, h.format(key, t.Key)+": "+h.format(h.at(v).values[i], t.Elem))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case types.KindArray:
		for i := range t.Len {
			parts = append(parts, h.format(v[i*t.Elem.Words:], t.Elem))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case types.KindStruct, types.KindTuple:
		return t.Name + "(" + joinTexts(t.Fields, func(f types.Field) string { return h.format(v[f.Offset:], f.Type) }) + ")"
	}
	return string(types.Value{Words: v}.Append(nil, t))
}

func (h *heap) sayText(v value, t *types.Type) string {
	if t == types.String {
		return h.texts[v[0]]
	}
	return h.format(v, t)
}
