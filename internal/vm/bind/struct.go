package bind

import (
	"reflect"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/text/source"
)

// Struct keeps all the properties of a program in one Go struct.
type Struct[T any] struct{ layout Layout }

// NewStruct finds each property among the tagged fields of T. It logs every
// mismatch, and the Struct must not be used if there was one. Its error is for
// a wrong tag.
func NewStruct[T any](p *bytecode.Program, log *source.Log) (Struct[T], error) {
	fields, err := Fields(reflect.TypeFor[T]())
	if err != nil {
		return Struct[T]{}, err
	}
	s := Struct[T]{layout: make(Layout, p.PropertyWords)}
	for _, property := range p.Properties {
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == property.Name })
		if i < 0 {
			NoField(property.Name, property.Type, fields).Report(log, property.At)
			continue
		}
		layout, wrong := fields[i].Property(property.Type)
		if wrong != nil {
			wrong.Report(log, property.At)
		}
		copy(s.layout[property.Offset:], layout)
	}
	return s, nil
}
