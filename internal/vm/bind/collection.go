package bind

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
)

// collection moves a list to and from a slice, or a map to and from a Go map.
type collection struct {
	goType    reflect.Type
	of        *types.Type
	key, elem Layout
	// name is the Go field's, or empty.
	name string
	// isProperty is set if the script has every part of an element, and replaces the host's value.
	isProperty bool
}

func (m *matcher) addCollection(l *Layout, g target, t *types.Type) *Mismatch {
	matched := m.collections[typePair{g.Type, t}]
	if matched == nil {
		var wrong *Mismatch
		if matched, wrong = m.matchItems(g.Type, t); wrong != nil {
			return wrong
		}
		if m.collections == nil {
			m.collections = map[typePair]*collection{}
		}
		m.collections[typePair{g.Type, t}] = matched
	}
	named := *matched
	named.name = g.name
	*l = append(*l, Place{Offset: g.offset, Kind: KindCollection, collection: &named})
	return nil
}

func (m *matcher) matchItems(goType reflect.Type, t *types.Type) (c *collection, wrong *Mismatch) {
	c = &collection{goType: goType, of: t, isProperty: m.writesBack}
	switch {
	case t.Kind == types.KindMap && goType.Kind() == reflect.Map:
		if c.key, wrong = m.matchItem(goType.Key(), t.Key); wrong != nil {
			return nil, wrong.within("each key")
		}
	case t.Kind != types.KindList || goType.Kind() != reflect.Slice:
		return nil, wrongType(goType, t)
	}
	if c.elem, wrong = m.matchItem(goType.Elem(), t.Elem); wrong != nil {
		return nil, wrong.within("each element")
	}
	return c, nil
}

func (m *matcher) matchItem(goType reflect.Type, t *types.Type) (Layout, *Mismatch) {
	layout, wrong := m.match(target{Type: goType}, t)
	if wrong == nil && m.writesBack && len(layout) != countLeaves(goType) {
		return nil, &Mismatch{
			Message: fmt.Sprintf("Go's %v has fields that the script's `%v` lacks, which would be lost when the script changes the property", goType, t),
			Help:    "declare them in the script too",
		}
	}
	return layout, wrong
}

// countLeaves counts the parts of a Go value that are no struct or array.
func countLeaves(goType reflect.Type) (count int) {
	switch goType.Kind() {
	case reflect.Array:
		return goType.Len() * countLeaves(goType.Elem())
	case reflect.Struct:
		for field := range goType.Fields() {
			count += countLeaves(field.Type)
		}
		return count
	default:
		return 1
	}
}

// All slices have one representation, and so have all maps. Moving them as these
// types, and not through reflect.NewAt, lets the Go value stay on its stack.
type (
	anySlice = []byte
	anyMap   = map[struct{}]struct{}
)

// Append adds the word of the slice or map at a place to v.
func (c *collection) Append(v *types.Value, at unsafe.Pointer) (err error) {
	if c.of.Kind == types.KindMap {
		held := *(*anyMap)(at)
		return c.appendReflected(v, reflect.NewAt(c.goType, unsafe.Pointer(&held)).Elem())
	}
	slice, start, size := *(*anySlice)(at), len(v.Words), c.goType.Elem().Size()
	for i := range uintptr(len(slice)) {
		err = firstError(err, c.elem.Append(v, unsafe.Add(unsafe.Pointer(unsafe.SliceData(slice)), i*size)))
	}
	v.Gather(start, len(slice))
	return inField(c.name, err)
}

// Store writes a new slice or map to a place, since others may hold the old one. A float that
// stays at its index or key keeps its precision, and what was empty and is so stays nil or not.
func (c *collection) Store(at unsafe.Pointer, v types.Value) error {
	if c.of.Kind == types.KindList {
		return inField(c.name, c.storeList((*anySlice)(at), v))
	}
	return inField(c.name, c.storeMap((*anyMap)(at), v))
}

func (c *collection) storeList(at *anySlice, v types.Value) error {
	word, made := v.Words[0], reflect.New(c.goType)
	length := v.Len(word)
	if length == 0 && len(*at) == 0 && c.isProperty {
		return nil
	}
	*(*anySlice)(made.UnsafePointer()) = *at
	list := reflect.MakeSlice(c.goType, length, length)
	if c.isProperty {
		reflect.Copy(list, made.Elem())
	}
	for i := range length {
		if err := c.elem.store(list.Index(i).Addr().UnsafePointer(), v.Elem(word, c.of, i), true); err != nil {
			return err
		}
	}
	made.Elem().Set(list)
	*at = *(*anySlice)(made.UnsafePointer())
	return nil
}

func (c *collection) storeMap(at *anyMap, v types.Value) error {
	word, made := v.Words[0], reflect.New(c.goType)
	length := v.Len(word)
	if length == 0 && len(*at) == 0 && c.isProperty {
		return nil
	}
	old := reflect.New(c.goType)
	if c.isProperty {
		*(*anyMap)(old.UnsafePointer()) = *at
	}
	exactKeys := c.exactKeys(old.Elem())
	made.Elem().Set(reflect.MakeMapWithSize(c.goType, length))
	key, elem := reflect.New(c.goType.Key()), reflect.New(c.goType.Elem())
	for i := range length {
		if err := c.key.Store(key.UnsafePointer(), v.Key(word, c.of, i)); err != nil {
			return err
		}
		if exactKeys != nil {
			if exact, found := exactKeys[key.Elem().Interface()]; found {
				key.Elem().Set(exact)
			}
		}
		if was := old.Elem().MapIndex(key.Elem()); was.IsValid() {
			elem.Elem().Set(was)
		} else {
			elem.Elem().SetZero()
		}
		if err := c.elem.store(elem.UnsafePointer(), v.Elem(word, c.of, i), true); err != nil {
			return err
		}
		made.Elem().SetMapIndex(key.Elem(), elem.Elem())
	}
	*at = *(*anyMap)(made.UnsafePointer())
	return nil
}

// exactKeys returns the keys of a Go map by what they round to, or nil if they hold no float.
func (c *collection) exactKeys(held reflect.Value) map[any]reflect.Value {
	if held.Len() == 0 || !slices.ContainsFunc(c.key, func(p Place) bool { return p.Kind == KindConverted && isFloat(p.converter.kind) }) {
		return nil
	}
	keys, exact, rounded := held.MapKeys(), map[any]reflect.Value{}, reflect.New(c.goType.Key())
	slices.SortFunc(keys, compareKeys)
	var v types.Value
	for _, key := range keys {
		if v.Reset(); c.key.appendReflected(&v, key) == nil && c.key.Store(rounded.UnsafePointer(), v) == nil {
			exact[rounded.Elem().Interface()] = key
		}
	}
	return exact
}

func (c *collection) appendReflected(v *types.Value, value reflect.Value) (err error) {
	start := len(v.Words)
	if c.of.Kind == types.KindList {
		for i := range value.Len() {
			err = firstError(err, c.elem.appendReflected(v, value.Index(i)))
		}
		v.Gather(start, value.Len())
		return inField(c.name, err)
	}
	// Go's own order differs from run to run.
	keys := value.MapKeys()
	slices.SortFunc(keys, compareKeys)
	for _, key := range keys {
		err = firstError(err, c.key.appendReflected(v, key))
		elem := value.MapIndex(key)
		if !elem.IsValid() { // the key holds a NaN
			elem = reflect.Zero(c.goType.Elem())
		}
		err = firstError(err, c.elem.appendReflected(v, elem))
	}
	v.Gather(start, len(keys))
	return inField(c.name, err)
}

func compareKeys(a, b reflect.Value) (order int) {
	switch kind := a.Kind(); {
	case isSigned(kind):
		return cmp.Compare(a.Int(), b.Int())
	case isUnsigned(kind):
		return cmp.Compare(a.Uint(), b.Uint())
	case isFloat(kind):
		return cmp.Compare(a.Float(), b.Float())
	case kind == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case kind == reflect.Bool:
		return cmp.Compare(arith.Word(a.Bool()), arith.Word(b.Bool()))
	case kind == reflect.Array:
		for i := 0; i < a.Len() && order == 0; i++ {
			order = compareKeys(a.Index(i), b.Index(i))
		}
	case kind == reflect.Struct:
		for i := 0; i < a.NumField() && order == 0; i++ {
			order = compareKeys(a.Field(i), b.Field(i))
		}
	}
	return order
}
