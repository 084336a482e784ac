package gostruct

import (
	"reflect"
	"slices"
	"time"
	"unsafe"
)

// Cloner finishes a copy that was made by assignment, so that it shares no saved
// data with the original. It is empty for a type that needs no more than assignment.
type Cloner Schema

// ClonerOf returns the cloner of a type.
func ClonerOf(t reflect.Type) Cloner {
	schema, _ := Of(t) // what can't be saved stays shared
	return slices.DeleteFunc(Cloner(schema), func(l leaf) bool { return !l.isShared() })
}

// A time never changes, and would lose the name of its zone in marshalling.
func (l *leaf) isShared() bool {
	return l.class > classString && l.goType != reflect.TypeFor[time.Time]()
}

// Clone replaces the slices, maps and marshalling types in the value at base by
// copies. It returns roughly the bytes that those hold.
func (c Cloner) Clone(base unsafe.Pointer) int {
	var job cloning
	job.clone(Schema(c), base, 0)
	return job.bytes
}

type cloning struct {
	bytes int
	// tooDeep ends the job, which has met a slice or map that contains itself.
	tooDeep bool
}

func (job *cloning) clone(s Schema, base unsafe.Pointer, depth int) {
	job.tooDeep = job.tooDeep || depth > maxDepth
	for i := range s {
		l := &s[i]
		if !l.isShared() || job.tooDeep {
			continue
		}
		switch v := l.value(unsafe.Add(base, l.offset)); {
		case v.IsZero():
		case l.class == classSlice:
			job.cloneSlice(l, v, depth+1)
		case l.class == classMap:
			job.cloneMap(l, v, depth+1)
		default:
			job.cloneBinary(v)
		}
	}
}

func (job *cloning) cloneSlice(l *leaf, v reflect.Value, depth int) {
	own := reflect.MakeSlice(l.goType, v.Len(), v.Len())
	reflect.Copy(own, v)
	v.Set(own)
	job.bytes += own.Len() * int(l.goType.Elem().Size())
	if slices.ContainsFunc(*l.elem, func(part leaf) bool { return part.isShared() }) {
		for i := range own.Len() {
			job.clone(*l.elem, own.Index(i).Addr().UnsafePointer(), depth)
		}
	}
}

func (job *cloning) cloneMap(l *leaf, v reflect.Value, depth int) {
	own, key, elem := reflect.MakeMapWithSize(l.goType, v.Len()), reflect.New(l.goType.Key()).Elem(), reflect.New(l.goType.Elem()).Elem()
	for each := v.MapRange(); each.Next(); {
		key.SetIterKey(each)
		elem.SetIterValue(each)
		job.clone(*l.elem, elem.Addr().UnsafePointer(), depth)
		own.SetMapIndex(key, elem)
	}
	v.Set(own)
	job.bytes += own.Len() * int(l.goType.Key().Size()+l.goType.Elem().Size())
}

// cloneBinary leaves as it is a value that fails to marshal. Saving it tells why.
func (job *cloning) cloneBinary(v reflect.Value) {
	data, err := marshalerOf(v).MarshalBinary()
	if own := reflect.New(v.Type()).Elem(); err == nil && unmarshal(own, slices.Clone(data)) == nil {
		v.Set(own)
		job.bytes += len(data)
	}
}
