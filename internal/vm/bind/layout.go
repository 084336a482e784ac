// Package bind joins Go values to Tapir values, with reflection at load only.
//
// Matching a Go type against a Tapir type gives a [Layout]: for each word of the
// Tapir value, the place in the Go value that holds it. From then on a value
// moves by plain loads and stores at those places, with no reflection and no
// allocation. A Layout is only ever made from the reflect.Type of the memory
// that it is used on, which is what makes memory.go safe.
//
//	Tapir            Go, or any type defined from it
//	int              int32 or uint32
//	fix              fix.Fix
//	bool, string     bool, string
//	task, channel    uint32
//	[T; N]           [N]T
//	struct           a struct with a field of each name; fix.Vec is a fix2
//	several values   a struct with as many fields, in order
package bind

import (
	"fmt"
	"reflect"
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
)

// Place is where a Go value holds one word of a Tapir value.
type Place struct {
	// Offset counts bytes from the start of the Go value.
	Offset uintptr
	Kind   Kind
}

// Layout has a Place for each word of a Tapir value, in order.
type Layout []Place

var (
	fixType   = reflect.TypeFor[fix.Fix]()
	vecType   = reflect.TypeFor[fix.Vec]()
	int32Type = reflect.TypeFor[int32]()
)

// Match returns where a value of goType holds a Tapir value of type t.
//
// If t is a tuple, goType is a struct with one field for each part, in order,
// so struct{} stands for no values. A single part may also stand by itself.
func Match(goType reflect.Type, t *types.Type) (Layout, *Mismatch) {
	layout := make(Layout, 0, t.Words)
	if wrong := layout.add(goType, t, 0); wrong != nil {
		return nil, wrong
	}
	return layout, nil
}

func (l *Layout) add(goType reflect.Type, t *types.Type, offset uintptr) *Mismatch {
	switch t.Kind {
	case types.KindTuple:
		return l.addTuple(goType, t, offset)
	case types.KindStruct:
		return l.addStruct(goType, t, offset)
	case types.KindArray:
		return l.addArray(goType, t, offset)
	}
	kind, ok := scalarKind(goType, t.Kind)
	if !ok {
		return wrongType(goType, t)
	}
	*l = append(*l, Place{Offset: offset, Kind: kind})
	return nil
}

// scalarKind accepts a type defined from int32 for both int and fix, since
// reflection can't tell `type Speed fix.Fix` from `type Speed int32`.
func scalarKind(goType reflect.Type, scalar types.Kind) (Kind, bool) {
	kind := goType.Kind()
	switch scalar {
	case types.KindInt:
		return KindWord, kind == reflect.Int32 && goType != fixType || kind == reflect.Uint32
	case types.KindFix:
		return KindWord, kind == reflect.Int32 && goType != int32Type
	case types.KindBool:
		return KindBool, kind == reflect.Bool
	case types.KindString:
		return KindString, kind == reflect.String
	default:
		return KindWord, kind == reflect.Uint32
	}
}

func (l *Layout) addArray(goType reflect.Type, t *types.Type, offset uintptr) *Mismatch {
	if goType.Kind() != reflect.Array || goType.Len() != int(t.Len) {
		return wrongType(goType, t)
	}
	elem, wrong := Match(goType.Elem(), t.Elem)
	if wrong != nil {
		return wrong.within("each element")
	}
	for i := range uintptr(t.Len) {
		for _, place := range elem {
			*l = append(*l, Place{Offset: offset + i*goType.Elem().Size() + place.Offset, Kind: place.Kind})
		}
	}
	return nil
}

func (l *Layout) addStruct(goType reflect.Type, t *types.Type, offset uintptr) *Mismatch {
	if goType.Kind() != reflect.Struct {
		return wrongType(goType, t)
	}
	for _, part := range t.Fields {
		field, found := fieldFor(goType, part.Name)
		if !found {
			return missingPart(goType, t, part)
		}
		if wrong := l.add(field.Type, part.Type, offset+field.Offset); wrong != nil {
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

func (l *Layout) addTuple(goType reflect.Type, t *types.Type, offset uintptr) *Mismatch {
	isList := goType.Kind() == reflect.Struct && goType.NumField() == len(t.Fields)
	if len(t.Fields) == 1 {
		start := len(*l)
		wrong := l.add(goType, t.Fields[0].Type, offset)
		if wrong == nil || !isList {
			return wrong
		}
		*l = (*l)[:start]
	}
	if !isList {
		return wrongCount(goType, t)
	}
	for i, part := range t.Fields {
		field := goType.Field(i)
		if wrong := l.add(field.Type, part.Type, offset+field.Offset); wrong != nil {
			return wrong.within(fmt.Sprintf("value %d", i+1))
		}
	}
	return nil
}
