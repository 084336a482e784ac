// Package bind joins Go values to Tapir values, with reflection at load only.
//
// Matching a Go type against a Tapir type gives a [Layout]: for each word of the
// Tapir value, the place in the Go value that holds it. From then on a value
// moves by plain loads and stores at those places, with no reflection and no
// allocation, but for the slices and maps that Go is given. A Layout is only ever
// made from the reflect.Type of the memory that it is used on, which is what makes
// memory.go safe. The doc of package vm lists the types that match.
package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/vm/fix"
)

// Kind tells how Go holds a word.
type Kind uint8

// The kinds of place.
const (
	KindWord Kind = iota // four bytes
	KindBool
	KindString
	// KindConverted is a number or an enum in a Go type that has other values too.
	KindConverted
	// KindCollection is a slice or a map.
	KindCollection
	// KindPacked is a list or a map in a string, as types.Value.Pack gives it.
	KindPacked
)

// Place is where a Go value holds one word of a Tapir value.
type Place struct {
	// Offset counts bytes from the start of the Go value.
	Offset uintptr
	Kind   Kind

	// One of these is set for the last three kinds.
	converter  *converter
	collection *collection
}

// PackedAt returns the place of a list or map of type t that is kept in a string.
func PackedAt(offset uintptr, t *types.Type) Place {
	return Place{Offset: offset, Kind: KindPacked, collection: &collection{of: t}}
}

// InString reports whether Go holds the word in a string.
func (p Place) InString() bool { return p.Kind == KindString || p.Kind == KindPacked }

// Layout has a Place for each word of a Tapir value, in order.
type Layout []Place

var (
	fixType   = reflect.TypeFor[fix.Fix]()
	int32Type = reflect.TypeFor[int32]()
)

// Match returns where a value of goType holds a Tapir value of type t.
//
// If t is a tuple, goType is a struct with one field for each part, in order,
// so struct{} stands for no values. A single part may also stand by itself.
func Match(goType reflect.Type, t *types.Type) (Layout, *Mismatch) {
	return new(matcher).match(target{Type: goType}, t)
}

// target is the part of a Go value that is being matched.
type target struct {
	reflect.Type
	offset uintptr
	// name is what a fault calls it, such as "Body.Speed.X". It may be empty.
	name string
}

func (g target) field(f reflect.StructField) target {
	return target{f.Type, g.offset + f.Offset, strings.TrimPrefix(g.name+"."+f.Name, ".")}
}

type matcher struct {
	// writesBack is set for a property, whose slices and maps a script replaces.
	writesBack bool
	// collections keeps a type that many paths lead to from being matched for each.
	collections map[typePair]*collection
}

type typePair struct {
	goType reflect.Type
	of     *types.Type
}

func (m *matcher) match(g target, t *types.Type) (Layout, *Mismatch) {
	layout := make(Layout, 0, t.Words)
	if wrong := m.add(&layout, g, t); wrong != nil {
		return nil, wrong
	}
	return layout, nil
}

func (m *matcher) add(l *Layout, g target, t *types.Type) *Mismatch {
	switch t.Kind {
	case types.KindTuple:
		return m.addTuple(l, g, t)
	case types.KindStruct:
		return m.addStruct(l, g, t)
	case types.KindArray:
		return m.addArray(l, g, t)
	case types.KindList, types.KindMap:
		return m.addCollection(l, g, t)
	}
	place := Place{Offset: g.offset}
	var ok bool
	if place.Kind, ok = scalarKind(g.Type, t.Kind); !ok {
		return wrongType(g.Type, t)
	}
	if place.Kind == KindConverted {
		place.converter = &converter{goType: g.Type, kind: g.Kind(), of: t, name: g.name}
	}
	*l = append(*l, place)
	return nil
}

// scalarKind accepts a type defined from int32 for both int and fix, since
// reflection can't tell `type Speed fix.Fix` from `type Speed int32`.
func scalarKind(goType reflect.Type, scalar types.Kind) (Kind, bool) {
	kind := goType.Kind()
	isWord := kind == reflect.Int32 || kind == reflect.Uint32
	switch {
	case scalar == types.KindInt && isWord:
		return KindWord, goType != fixType
	case scalar == types.KindInt:
		return KindConverted, isInteger(kind)
	case scalar == types.KindFix && isFloat(kind):
		return KindConverted, true
	case scalar == types.KindFix:
		return KindWord, kind == reflect.Int32 && goType != int32Type
	case scalar == types.KindEnum:
		isNamed := goType.PkgPath() != "" && goType != fixType
		return KindConverted, kind == reflect.String || isInteger(kind) && isNamed
	case scalar == types.KindBool:
		return KindBool, kind == reflect.Bool
	case scalar == types.KindString:
		return KindString, kind == reflect.String
	default:
		return KindWord, kind == reflect.Uint32
	}
}

func (m *matcher) addArray(l *Layout, g target, t *types.Type) *Mismatch {
	if g.Kind() != reflect.Array || g.Len() != int(t.Len) {
		return wrongType(g.Type, t)
	}
	elem, wrong := m.match(target{g.Elem(), g.offset, g.name + "[]"}, t.Elem)
	if wrong != nil {
		return wrong.within("each element")
	}
	for i := range uintptr(t.Len) {
		for _, place := range elem {
			place.Offset += i * g.Elem().Size()
			*l = append(*l, place)
		}
	}
	return nil
}

func (m *matcher) addStruct(l *Layout, g target, t *types.Type) *Mismatch {
	if g.Kind() != reflect.Struct {
		return wrongType(g.Type, t)
	}
	for _, part := range t.Fields {
		field, found := fieldFor(g.Type, part.Name)
		if !found {
			return missingPart(g.Type, t, part)
		}
		if wrong := m.add(l, g.field(field), part.Type); wrong != nil {
			return wrong.within("field `" + part.Name + "`")
		}
	}
	return nil
}

// fieldFor finds the field that is tagged with a Tapir name, or else is spelt
// like it: MaxHP serves for max_hp.
func fieldFor(goType reflect.Type, name string) (reflect.StructField, bool) {
	for field := range goType.Fields() {
		if tagNames(field)[0] == name {
			return field, true
		}
	}
	for field := range goType.Fields() {
		if tagNames(field)[0] == "" && strings.EqualFold(withoutUnderscores(field.Name), withoutUnderscores(name)) {
			return field, true
		}
	}
	return reflect.StructField{}, false
}

func withoutUnderscores(name string) string { return strings.ReplaceAll(name, "_", "") }

func (m *matcher) addTuple(l *Layout, g target, t *types.Type) *Mismatch {
	isList := g.Kind() == reflect.Struct && g.NumField() == len(t.Fields)
	if len(t.Fields) == 1 {
		start := len(*l)
		wrong := m.add(l, g, t.Fields[0].Type)
		if wrong == nil || !isList {
			return wrong
		}
		*l = (*l)[:start]
	}
	if !isList {
		return wrongCount(g.Type, t)
	}
	for i, part := range t.Fields {
		if wrong := m.add(l, g.field(g.Field(i)), part.Type); wrong != nil {
			return wrong.within(fmt.Sprintf("value %d", i+1))
		}
	}
	return nil
}

// Converts reports whether any word is in a Go type that is converted at each use.
func (l Layout) Converts() bool {
	return slices.ContainsFunc(l, func(p Place) bool { return p.Kind == KindConverted })
}
