// Package gostruct saves, loads and copies Go values: numbers, bools and strings;
// arrays, structs, slices and maps of those; and types that marshal themselves.
//
// A value is written as its leaves, in order. The list of leaves, the
// [Schema], is written once beside the values and matched by field name on
// loading, so a struct may gain, lose and reorder fields between releases.
package gostruct

import (
	"encoding"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"unsafe"
)

// class is how a leaf is written. Saves depend on these numbers.
type class uint8

const (
	classBool class = iota + 1
	classInt
	classUint
	classFloat
	classString
	classSlice
	classMap
	classBinary
)

var classNames = [...]string{
	classBool: "a bool", classInt: "a signed integer", classUint: "an unsigned integer", classFloat: "a float", classString: "a string",
	classSlice: "a slice", classMap: "a map", classBinary: "a type with MarshalBinary",
}

// leaf is a scalar, an array of them, a slice, a map, or a value that marshals itself.
type leaf struct {
	path   string
	class  class
	count  int
	offset uintptr
	size   uintptr // of one of count; 0 in a leaf that is read and dropped
	// added marks a field that version 1 of saves and hashes did not have.
	added bool

	// goType is set for what is no scalar. key and elem describe the parts of a
	// map or slice, and may lead back to the schema that has the leaf.
	goType    reflect.Type
	key, elem *Schema
}

// Schema lists the leaves of a type.
type Schema []leaf

// Of returns the schema of a type. Fields tagged `save:"-"` are left out. If
// another can't be saved, it is left out too, and named in the error.
func Of(t reflect.Type) (Schema, error) {
	b := builder{parts: map[reflect.Type]*Schema{}}
	b.add(t, "", 0)
	return b.schema, b.err
}

// Version1 returns the schema with which the first release hashed a type: its
// numbers, bools and strings, without the fields that are tagged `since`.
func Version1(t reflect.Type) Schema {
	var b builder
	b.add(t, "", 0)
	return slices.DeleteFunc(b.schema, func(l leaf) bool { return l.added })
}

type builder struct {
	schema Schema
	err    error
	added  bool
	// parts holds the schemas of keys and elements. If it is nil, only scalars are taken.
	parts map[reflect.Type]*Schema
	// outer is the path to the slice or map whose part is being described.
	outer string
}

func (b *builder) add(t reflect.Type, path string, offset uintptr) {
	l := leaf{path: path, class: classOf(t), count: 1, offset: offset, size: t.Size(), added: b.added}
	switch kind := t.Kind(); {
	case t.Size() == 0:
	case l.class != 0:
		b.schema = append(b.schema, l)
	case b.parts != nil && marshalsItself(t):
		l.class, l.goType, l.added = classBinary, t, true
		b.schema = append(b.schema, l)
	case kind == reflect.Array && classOf(t.Elem()) != 0:
		l.class, l.count, l.size = classOf(t.Elem()), t.Len(), t.Elem().Size()
		b.schema = append(b.schema, l)
	case kind == reflect.Array:
		for i := range t.Len() {
			b.add(t.Elem(), fmt.Sprintf("%s[%d]", path, i), offset+uintptr(i)*t.Elem().Size())
		}
	case kind == reflect.Struct:
		outer := b.added
		for field := range savedFields(t) {
			b.added = outer || field.Tag.Get("save") == "added"
			b.add(field.Type, path+"."+field.Name, offset+field.Offset)
		}
		b.added = outer
	case b.parts != nil && (kind == reflect.Slice || kind == reflect.Map):
		l.class, l.goType, l.added, l.elem = classSlice, t, true, b.part(t.Elem(), path+"[]")
		if kind == reflect.Map {
			l.class, l.key = classMap, b.part(t.Key(), path+"[key]")
		}
		b.schema = append(b.schema, l)
	case b.err == nil && b.outer+path == "":
		b.err = fmt.Errorf("%v can't be saved; put it in a struct, in a field tagged `save:\"-\"`, to leave it out", t)
	case b.err == nil:
		b.err = fmt.Errorf("its field %s is a %v, which can't be saved; tag the field `save:\"-\"` to leave it out, and rebuild it in engine.AfterLoad", b.outer+path, t)
	}
}

func (b *builder) part(t reflect.Type, path string) *Schema {
	if b.parts[t] == nil {
		b.parts[t] = new(Schema)
		inner := builder{parts: b.parts, outer: b.outer + path, err: b.err}
		inner.add(t, "", 0)
		*b.parts[t], b.err = inner.schema, inner.err
	}
	return b.parts[t]
}

func savedFields(t reflect.Type) iter.Seq[reflect.StructField] {
	return func(yield func(reflect.StructField) bool) {
		for field := range t.Fields() {
			if field.Name != "_" && field.Tag.Get("save") != "-" && !yield(field) {
				return
			}
		}
	}
}

func classOf(t reflect.Type) class {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return classBool
	case kind >= reflect.Int && kind <= reflect.Int64:
		return classInt
	case kind >= reflect.Uint && kind <= reflect.Uint64:
		return classUint
	case kind == reflect.Float32 || kind == reflect.Float64:
		return classFloat
	case kind == reflect.String:
		return classString
	default:
		return 0
	}
}

type marshaler interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

func hasMarshalMethods(t reflect.Type) bool {
	if t.Kind() != reflect.Pointer {
		t = reflect.PointerTo(t)
	}
	return t.Implements(reflect.TypeFor[marshaler]())
}

// marshalsItself is false for a type of only scalars, which version 1 saved field
// by field, and for a struct that may have its methods from an embedded field, since those would save only that field.
func marshalsItself(t reflect.Type) bool {
	if !hasMarshalMethods(t) {
		return false
	}
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if field.Anonymous && hasMarshalMethods(field.Type) {
				return false
			}
		}
	}
	var scalars builder
	scalars.add(t, "", 0)
	return scalars.err != nil
}

// InUse leaves out each field that version 1 did not have and that is zero or
// empty in all of some values, so that such a field changes no hash until it is used.
func (s Schema) InUse(values iter.Seq[unsafe.Pointer]) Schema {
	return slices.DeleteFunc(slices.Clone(s), func(l leaf) bool {
		if !l.added {
			return false
		}
		for base := range values {
			for n := range uintptr(l.count) {
				if !l.isZero(unsafe.Add(base, l.offset+n*l.size)) {
					return false
				}
			}
		}
		return true
	})
}
