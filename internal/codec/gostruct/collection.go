package gostruct

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/wire"
)

// maxDepth bounds how far slices and maps may be inside one another.
const maxDepth = 1000

var errTooDeep = errors.New("a slice or map contains itself, or they are nested too deeply")

func (l *leaf) value(at unsafe.Pointer) reflect.Value { return reflect.NewAt(l.goType, at).Elem() }

// writeCollection writes 0 for nil, or else 1 and a list. A map is in order of its bytes.
func (l *leaf) writeCollection(w *wire.Writer, at unsafe.Pointer, depth int) error {
	v := l.value(at)
	if w.Bool(!v.IsNil()); v.IsNil() {
		return nil
	}
	if depth == maxDepth {
		return errTooDeep
	}
	w.Count(v.Len())
	if l.class == classSlice {
		for i := range v.Len() {
			if err := l.elem.writePart(w, v.Index(i), depth); err != nil {
				return err
			}
		}
		return nil
	}
	key, elem := reflect.New(l.goType.Key()).Elem(), reflect.New(l.goType.Elem()).Elem()
	entries := make([][]byte, 0, v.Len())
	for each := v.MapRange(); each.Next(); {
		var entry wire.Writer
		key.SetIterKey(each)
		elem.SetIterValue(each)
		if err := cmp.Or(l.key.writePart(&entry, key, depth), l.elem.writePart(&entry, elem, depth)); err != nil {
			return err
		}
		entries = append(entries, entry.Data)
	}
	slices.SortFunc(entries, bytes.Compare)
	for _, entry := range entries {
		w.Data = append(w.Data, entry...)
	}
	return nil
}

// writePart gives a byte even to a part with no leaves, so that a reader can trust a count.
func (s Schema) writePart(w *wire.Writer, part reflect.Value, depth int) error {
	if len(s) == 0 {
		w.Uint(0)
	}
	return s.write(w, part.Addr().UnsafePointer(), depth+1)
}

func (s Schema) readPart(r *wire.Reader, at unsafe.Pointer, depth int) {
	if len(s) == 0 {
		r.Uint(0)
	}
	s.read(r, at, depth+1)
}

// readCollection always makes a new slice or map: the old one may be another value's too.
func (l *leaf) readCollection(r *wire.Reader, at unsafe.Pointer, depth int) {
	v := l.value(at)
	if v.SetZero(); !r.Bool() {
		return
	}
	count := readLength(r, depth)
	if l.class == classSlice {
		v.Set(reflect.MakeSlice(l.goType, 0, 0))
		for i := 0; i < count && r.Err() == nil; i++ {
			v.Grow(1)
			v.SetLen(i + 1)
			l.elem.readPart(r, v.Index(i).Addr().UnsafePointer(), depth)
		}
		return
	}
	v.Set(reflect.MakeMap(l.goType))
	for i := 0; i < count && r.Err() == nil; i++ {
		key, elem := reflect.New(l.goType.Key()), reflect.New(l.goType.Elem())
		l.key.readPart(r, key.UnsafePointer(), depth)
		l.elem.readPart(r, elem.UnsafePointer(), depth)
		v.SetMapIndex(key.Elem(), elem.Elem())
	}
}

func (l *leaf) skipCollection(r *wire.Reader, depth int) {
	if !r.Bool() {
		return
	}
	for n := readLength(r, depth); n > 0 && r.Err() == nil; n-- {
		if l.key != nil {
			l.key.readPart(r, nil, depth)
		}
		l.elem.readPart(r, nil, depth)
	}
}

func readLength(r *wire.Reader, depth int) int {
	if depth == maxDepth {
		r.Damaged("slices or maps are nested too deeply")
	}
	return r.Count()
}

// marshalerOf returns nil for a nil pointer.
func marshalerOf(v reflect.Value) marshaler {
	if v.Kind() != reflect.Pointer {
		v = v.Addr()
	} else if v.IsNil() {
		return nil
	}
	return v.Interface().(marshaler)
}

// writeBinary writes 0 for the zero value, or else 1 and its bytes.
func (l *leaf) writeBinary(w *wire.Writer, at unsafe.Pointer) error {
	v := l.value(at)
	if w.Bool(!v.IsZero()); v.IsZero() {
		return nil
	}
	data, err := marshalerOf(v).MarshalBinary()
	if w.Bytes(data); err != nil {
		return fmt.Errorf("a %v: %w", l.goType, err)
	}
	return nil
}

func (l *leaf) readBinary(r *wire.Reader, at unsafe.Pointer) {
	v := l.value(at)
	if v.SetZero(); !r.Bool() {
		return
	}
	if data := r.Bytes(); r.Err() == nil {
		r.Fail(unmarshal(v, slices.Clone(data)))
	}
}

// unmarshal fills a zero value. The bytes may be anything, and the method is not ours.
func unmarshal(v reflect.Value, data []byte) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		if err != nil {
			err = fmt.Errorf("a saved %v can't be read: %w", v.Type(), err)
		}
	}()
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
	}
	return marshalerOf(v).UnmarshalBinary(data)
}
