// Package gostruct saves and loads plain Go values: numbers, bools and strings,
// and arrays and structs of those.
//
// A value is written as its leaves, in order. The list of leaves, the
// [Schema], is written once beside the values and matched by field name on
// loading, so a struct may gain, lose and reorder fields between releases.
package gostruct

import (
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/wire"
)

// class is how a leaf is written. Saves depend on these numbers.
type class uint8

const (
	classBool class = iota + 1
	classInt
	classUint
	classFloat
	classString
)

var classNames = [...]string{
	classBool: "a bool", classInt: "a signed integer", classUint: "an unsigned integer", classFloat: "a float", classString: "a string",
}

// leaf is a scalar, or an array of them.
type leaf struct {
	path   string
	class  class
	count  int
	offset uintptr
	size   uintptr // of one scalar; 0 in a leaf that is read and dropped
	// added marks a field that version 1 of saves and hashes did not have.
	added bool
}

// Schema lists the leaves of a type.
type Schema []leaf

// Of returns the schema of a type. Fields tagged `save:"-"` are left out. If
// another is not plain, it is left out too, and named in the error.
func Of(t reflect.Type) (Schema, error) {
	var b builder
	b.add(t, "", 0)
	return b.schema, b.err
}

type builder struct {
	schema Schema
	err    error
	added  bool
}

func (b *builder) add(t reflect.Type, path string, offset uintptr) {
	switch {
	case t.Size() == 0:
	case classOf(t) != 0:
		b.schema = append(b.schema, leaf{path, classOf(t), 1, offset, t.Size(), b.added})
	case t.Kind() == reflect.Array && classOf(t.Elem()) != 0:
		b.schema = append(b.schema, leaf{path, classOf(t.Elem()), t.Len(), offset, t.Elem().Size(), b.added})
	case t.Kind() == reflect.Array:
		for i := range t.Len() {
			b.add(t.Elem(), fmt.Sprintf("%s[%d]", path, i), offset+uintptr(i)*t.Elem().Size())
		}
	case t.Kind() == reflect.Struct:
		for field := range t.Fields() {
			if field.Name != "_" && field.Tag.Get("save") != "-" {
				outer := b.added
				b.added = outer || field.Tag.Get("since") != ""
				b.add(field.Type, path+"."+field.Name, offset+field.Offset)
				b.added = outer
			}
		}
	case b.err == nil && path == "":
		b.err = fmt.Errorf("%v is not plain data; put it in a struct, in a field tagged `save:\"-\"`, to leave it out", t)
	case b.err == nil:
		b.err = fmt.Errorf("its field %s is a %v, which is not plain data; tag the field `save:\"-\"` to leave it out", path, t)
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

// Describe writes the schema itself.
func (s Schema) Describe(w *wire.Writer) {
	w.Count(len(s))
	for _, l := range s {
		w.Text(l.path)
		w.Uint(uint64(l.class))
		w.Count(l.count)
	}
}

// Match reads a description and returns the schema with which to read the
// values that came with it into the type of s.
func (s Schema) Match(r *wire.Reader) (Schema, error) {
	byPath := make(map[string]leaf, len(s))
	for _, l := range s {
		byPath[l.path] = l
	}
	var matched Schema
	for range r.Count() {
		saved := leaf{path: r.Text(), class: class(r.Uint(uint64(classString))), count: int(r.Uint(math.MaxInt32))}
		if saved.class == 0 || saved.count == 0 {
			r.Damaged("a field has no type")
			return nil, nil
		}
		if now, found := byPath[saved.path]; found {
			if now.class != saved.class || now.count < saved.count {
				return nil, fmt.Errorf("its field %s was saved as %s, but is now %s", saved.path, saved.spell(), now.spell())
			}
			saved.offset, saved.size = now.offset, now.size
		}
		matched = append(matched, saved)
	}
	return matched, nil
}

func (l leaf) spell() string {
	if l.count > 1 {
		return fmt.Sprintf("%d times %s", l.count, classNames[l.class])
	}
	return classNames[l.class]
}

// InUse leaves out each field that is tagged `since` and is zero in all of some
// values, so that adding a field changes no hash until the field is used.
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

// Version1 leaves out every field that is tagged `since`.
func (s Schema) Version1() Schema { return s.InUse(func(func(unsafe.Pointer) bool) {}) }
