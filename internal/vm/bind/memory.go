package bind

import (
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Append adds the words of the Go value at base to v. The layout must have
// been made for that value's type.
func (l Layout) Append(v *types.Value, base unsafe.Pointer) {
	for _, place := range l {
		at := unsafe.Add(base, place.Offset)
		switch place.Kind {
		case KindWord:
			v.Words = append(v.Words, *(*int32)(at))
		case KindBool:
			v.Words = append(v.Words, arith.Word(*(*bool)(at)))
		case KindString:
			v.Words = append(v.Words, v.Intern(*(*string)(at)))
		}
	}
}

// Store writes v into the Go value at base. The layout must have been made for
// that value's type.
func (l Layout) Store(base unsafe.Pointer, v types.Value) {
	for i, place := range l {
		at := unsafe.Add(base, place.Offset)
		switch place.Kind {
		case KindWord:
			*(*int32)(at) = v.Words[i]
		case KindBool:
			*(*bool)(at) = v.Words[i] != 0
		case KindString:
			*(*string)(at) = v.Text(v.Words[i])
		}
	}
}

// Column returns the column that holds the place in each of a run of Go values,
// which starts at first and has stride bytes from one to the next.
func (p Place) Column(first unsafe.Pointer, stride uintptr) machine.Column {
	switch at := unsafe.Add(first, p.Offset); p.Kind {
	case KindBool:
		return machine.BoolColumn((*bool)(at), stride)
	case KindString:
		return machine.StringColumn((*string)(at), stride)
	default:
		return machine.WordColumn((*int32)(at), stride)
	}
}

// Row points b at *self, and returns the row that *self then is.
func (s Struct[T]) Row(b *machine.Binding, self *T) machine.Row {
	for word, place := range s.layout {
		b.SetColumn(int32(word), place.Column(unsafe.Pointer(self), 0))
	}
	return machine.Row{Binding: b}
}

// Append adds the words of *from to v.
func (c Codec[T]) Append(v *types.Value, from *T) { c.layout.Append(v, unsafe.Pointer(from)) }

// Decode returns v as a T.
func (c Codec[T]) Decode(v types.Value) (to T) {
	c.layout.Store(unsafe.Pointer(&to), v)
	return to
}

// boxed returns the address of the value in an interface. Only a value that is
// itself one pointer is held in another way, and no Layout has a word for one.
func boxed(value *any) unsafe.Pointer { return (*[2]unsafe.Pointer)(unsafe.Pointer(value))[1] }
