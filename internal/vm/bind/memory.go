package bind

import (
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Append adds the words of the Go value at base to v. The layout must have been
// made for that value's type. The error is for the first part that does not fit
// its Tapir type; v then has zero for that part.
func (l Layout) Append(v *types.Value, base unsafe.Pointer) (err error) {
	for i := range l {
		place := &l[i]
		switch at := unsafe.Add(base, place.Offset); place.Kind {
		case KindWord:
			v.Words = append(v.Words, *(*int32)(at))
		case KindBool:
			v.Words = append(v.Words, arith.Word(*(*bool)(at)))
		case KindString:
			v.Words = append(v.Words, v.Intern(*(*string)(at)))
		case KindConverted:
			word, misfit := place.converter.Load(at)
			v.Words, err = append(v.Words, word), firstError(err, misfit)
		case KindCollection:
			err = firstError(err, place.collection.Append(v, at))
		case KindPacked:
			v.Unpack(*(*string)(at), place.collection.of)
		}
	}
	return err
}

// Store writes v into the Go value at base. The layout must have been made for
// that value's type. The error is for the first part that does not fit its Go
// type; that part stays as it was.
func (l Layout) Store(base unsafe.Pointer, v types.Value) error { return l.store(base, v, false) }

// store can leave alone each converted value that already stands for its word.
func (l Layout) store(base unsafe.Pointer, v types.Value, keepEqual bool) (err error) {
	for i := range l {
		place := &l[i]
		switch at := unsafe.Add(base, place.Offset); place.Kind {
		case KindWord:
			*(*int32)(at) = v.Words[i]
		case KindBool:
			*(*bool)(at) = v.Words[i] != 0
		case KindString:
			*(*string)(at) = v.Text(v.Words[i])
		case KindConverted:
			if !keepEqual || !place.converter.holds(at, v.Words[i]) {
				err = firstError(err, place.converter.Store(at, v.Words[i]))
			}
		case KindCollection:
			err = firstError(err, place.collection.Store(at, v.Part(int32(i), place.collection.of)))
		case KindPacked:
			*(*string)(at) = v.Part(int32(i), place.collection.of).Pack(place.collection.of)
		}
	}
	return err
}

func firstError(earlier, later error) error {
	if earlier != nil {
		return earlier
	}
	return later
}

// Column returns the column that holds the place in each of a run of Go values,
// which starts at first and has stride bytes from one to the next.
func (p Place) Column(first unsafe.Pointer, stride uintptr) machine.Column {
	switch at := unsafe.Add(first, p.Offset); p.Kind {
	case KindBool:
		return machine.BoolColumn((*bool)(at), stride)
	case KindString, KindPacked:
		return machine.StringColumn((*string)(at), stride)
	case KindConverted:
		return machine.ConvertedColumn(at, stride, p.converter)
	case KindCollection:
		return machine.CodecColumn(at, stride, p.collection)
	default:
		return machine.WordColumn((*int32)(at), stride)
	}
}

// Point makes b use the struct at base, in every row. Nothing else may set the columns of its words.
func (h *Holder) Point(b *machine.Binding, base unsafe.Pointer) {
	for i, word := range h.words {
		if place := &h.layout[i]; b.HasColumn(word) {
			b.MoveColumn(word, unsafe.Add(base, place.Offset))
		} else {
			b.SetColumn(word, place.Column(base, 0))
		}
	}
}

// Row points b at *self, and returns the row that *self then is.
func (s *Struct[T]) Row(b *machine.Binding, self *T) machine.Row {
	s.holder.Point(b, unsafe.Pointer(self))
	return machine.Row{Binding: b}
}

// Append adds the words of *from to v.
func (c Codec[T]) Append(v *types.Value, from *T) error {
	return c.layout.Append(v, unsafe.Pointer(from))
}

// Decode returns v as a T, which shares no memory with it. The error is for a value that T can't hold.
func (c Codec[T]) Decode(v types.Value) (to T, err error) {
	err = c.layout.Store(unsafe.Pointer(&to), v)
	return to, err
}
