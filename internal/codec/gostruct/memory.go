package gostruct

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/tapir/tapir/internal/codec/wire"
)

// Write writes the value at base, which has the type that s was made for. An
// array of scalars is written as a length and that many, leaving out the zeros at its end.
func (s Schema) Write(w *wire.Writer, base unsafe.Pointer) error { return s.write(w, base, 0) }

func (s Schema) write(w *wire.Writer, base unsafe.Pointer, depth int) (err error) {
	for i := 0; i < len(s) && err == nil; i++ {
		l := &s[i]
		if l.class == classBinary {
			err = l.writeBinary(w, unsafe.Add(base, l.offset))
			continue
		} else if l.elem != nil {
			err = l.writeCollection(w, unsafe.Add(base, l.offset), depth)
			continue
		}
		used := uintptr(l.count)
		if l.count > 1 {
			for used > 0 && l.isZero(unsafe.Add(base, l.offset+(used-1)*l.size)) {
				used--
			}
			w.Uint(uint64(used))
		}
		for n := range used {
			l.write(w, unsafe.Add(base, l.offset+n*l.size))
		}
	}
	return err
}

// Read overwrites the saved fields of the value at base. The schema comes from [Schema.Match].
func (s Schema) Read(r *wire.Reader, base unsafe.Pointer) { s.read(r, base, 0) }

func (s Schema) read(r *wire.Reader, base unsafe.Pointer, depth int) {
	for i := range s {
		l := &s[i]
		if r.Err() != nil {
			return
		}
		used := uintptr(1)
		if l.count > 1 {
			used = uintptr(r.Uint(uint64(l.count)))
		}
		if l.size == 0 {
			for ; used > 0 && r.Err() == nil; used-- {
				l.skip(r, depth)
			}
			continue
		}
		for n := range uintptr(l.count) {
			if at := unsafe.Add(base, l.offset+n*l.size); n < used {
				l.read(r, at, depth)
			} else {
				l.clear(at)
			}
		}
	}
}

func (l *leaf) isZero(at unsafe.Pointer) bool {
	switch l.class {
	case classString:
		return *(*string)(at) == ""
	case classSlice, classMap:
		return l.value(at).Len() == 0
	case classBinary:
		return l.value(at).IsZero()
	default:
		return l.load(at) == 0
	}
}

func (l *leaf) clear(at unsafe.Pointer) {
	if l.class == classString {
		*(*string)(at) = ""
	} else {
		l.store(at, 0)
	}
}

func (l *leaf) write(w *wire.Writer, at unsafe.Pointer) {
	switch l.class {
	case classBool, classUint:
		w.Uint(l.load(at))
	case classInt:
		w.Int(int64(l.load(at)<<l.spareBits()) >> l.spareBits())
	case classFloat:
		value := math.Float64frombits(l.load(at))
		if l.size == 4 {
			value = float64(*(*float32)(at))
		}
		// Reversed, the zeros that end a round number make its varint short.
		w.Uint(bits.ReverseBytes64(math.Float64bits(value)))
	case classString:
		w.Text(*(*string)(at))
	}
}

func (l *leaf) read(r *wire.Reader, at unsafe.Pointer, depth int) {
	switch l.class {
	case classBool:
		*(*bool)(at) = r.Bool()
	case classUint:
		l.store(at, r.Uint(math.MaxUint64>>l.spareBits()))
	case classInt:
		l.store(at, uint64(r.Int(math.MinInt64>>l.spareBits(), math.MaxInt64>>l.spareBits())))
	case classFloat:
		value := math.Float64frombits(bits.ReverseBytes64(r.Uint(math.MaxUint64)))
		if l.size == 4 {
			*(*float32)(at) = float32(value)
		} else {
			*(*float64)(at) = value
		}
	case classString:
		*(*string)(at) = r.Text()
	case classSlice, classMap:
		l.readCollection(r, at, depth)
	case classBinary:
		l.readBinary(r, at)
	}
}

func (l *leaf) skip(r *wire.Reader, depth int) {
	switch l.class {
	case classString:
		r.Bytes()
	case classSlice, classMap:
		l.skipCollection(r, depth)
	case classBinary:
		if r.Bool() {
			r.Bytes()
		}
	default:
		r.Uint(math.MaxUint64)
	}
}

func (l *leaf) spareBits() uintptr { return 64 - 8*l.size }

func (l *leaf) load(at unsafe.Pointer) uint64 {
	switch l.size {
	case 1:
		return uint64(*(*uint8)(at))
	case 2:
		return uint64(*(*uint16)(at))
	case 4:
		return uint64(*(*uint32)(at))
	default:
		return *(*uint64)(at)
	}
}

func (l *leaf) store(at unsafe.Pointer, n uint64) {
	switch l.size {
	case 1:
		*(*uint8)(at) = uint8(n)
	case 2:
		*(*uint16)(at) = uint16(n)
	case 4:
		*(*uint32)(at) = uint32(n)
	default:
		*(*uint64)(at) = n
	}
}
