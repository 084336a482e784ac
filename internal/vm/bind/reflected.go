package bind

import (
	"reflect"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
)

// appendReflected is [Layout.Append] for a Go value that has no address: one in an
// interface or a map. It uses only those parts of reflect that keep no pointer to
// the value, so that boxing the arguments of Send allocates nothing.
func (l Layout) appendReflected(v *types.Value, whole reflect.Value) (err error) {
	for i := range l {
		place := &l[i]
		switch leaf := leafAt(whole, place.Offset); place.Kind {
		case KindWord:
			if leaf.CanInt() {
				v.Words = append(v.Words, int32(leaf.Int()))
			} else {
				v.Words = append(v.Words, int32(leaf.Uint()))
			}
		case KindBool:
			v.Words = append(v.Words, arith.Word(leaf.Bool()))
		case KindString:
			v.Words = append(v.Words, v.Intern(leaf.String()))
		case KindConverted:
			word, misfit := place.converter.loadReflected(leaf)
			v.Words, err = append(v.Words, word), firstError(err, misfit)
		case KindCollection:
			err = firstError(err, place.collection.appendReflected(v, leaf))
		}
	}
	return err
}

// leafAt returns the part of a value that lies at an offset and is no struct or array.
func leafAt(value reflect.Value, offset uintptr) reflect.Value {
	for {
		switch value.Kind() {
		case reflect.Array:
			size := value.Type().Elem().Size()
			value, offset = value.Index(int(offset/size)), offset%size
		case reflect.Struct:
			i := value.NumField() - 1
			for value.Type().Field(i).Offset > offset {
				i--
			}
			value, offset = value.Field(i), offset-value.Type().Field(i).Offset
		default:
			return value
		}
	}
}
