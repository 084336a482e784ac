package content

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/lang/types"
)

// maxValueWords bounds the lists and maps of one value, since `{}` can stand for a struct of thousands of words.
const maxValueWords = 1 << 20

// member reads a member of an enum by its name, with or without the enum's.
func (d *decoder) member(v *Value, t *types.Type) int32 {
	if !d.is(v, unstable.String, "a member of `"+t.Name+"` in quotes, such as \""+t.Members[0]+"\"") {
		return 0
	}
	name := strings.TrimPrefix(v.text, t.Name+".")
	index := slices.Index(t.Members, name)
	if index < 0 {
		problem := d.log.Errorf(v.At, "`%v` has no member `%s`", t, name)
		if nearest := d.nearest(name, t.Members); nearest != "" {
			problem.Helpf("did you mean `%s`?", nearest)
		}
	}
	return int32(max(index, 0))
}

// storeItems adds a list's elements, or each key of a map and its value, and returns the word for them.
func (d *decoder) storeItems(items []*Value, t *types.Type, into *types.Value) int32 {
	parts := []*types.Type{t.Elem}
	if t.Key != nil {
		parts = []*types.Type{t.Key, t.Elem}
	}
	start, length := len(into.Words), len(items)/len(parts)
	if length > 0 && int64(start+len(into.Items))+int64(length)*int64(t.ItemWords()) > maxValueWords {
		d.log.Errorf(items[0].At, "this value is too large: the limit is %d numbers and names", maxValueWords)
		return 0
	}
	for i, item := range items {
		part, offset := parts[i%len(parts)], len(into.Words)
		into.Words = append(into.Words, make([]int32, part.Words)...)
		d.store(item, part, into, int32(offset))
	}
	word := into.AddCollection(length, into.Words[start:])
	into.Words = into.Words[:start]
	return word
}

// keysAndValues reads a table, or for keys that a table can't have, a list of pairs.
func (d *decoder) keysAndValues(v *Value, t *types.Type) (items []*Value) {
	if v.kind == unstable.Array {
		for _, pair := range v.items {
			if pair.kind != unstable.Array || len(pair.items) != 2 {
				d.mismatch(pair, "a key and its value, written `[key, value]`")
				continue
			}
			items = append(items, pair.items...)
		}
		return items
	}
	if !d.is(v, unstable.Table, "a table for `"+t.String()+"`") {
		return nil
	}
	for _, e := range v.entries {
		items = append(items, &Value{At: e.at, kind: kindOfKey(e.key, t.Key), text: e.key}, e.value)
	}
	return items
}

// kindOfKey tells what a key stands for, since TOML takes every key as text.
func kindOfKey(key string, t *types.Type) unstable.Kind {
	_, notWhole := strconv.ParseInt(key, 0, 64)
	_, notNumber := strconv.ParseFloat(key, 64)
	switch {
	case t.Kind == types.KindString || t.Kind == types.KindEnum:
		return unstable.String
	case key == "true" || key == "false":
		return unstable.Bool
	case notWhole == nil:
		return unstable.Integer
	case notNumber == nil:
		return unstable.Float
	default:
		return unstable.String
	}
}
