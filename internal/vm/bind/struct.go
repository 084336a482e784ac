package bind

import (
	"reflect"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/text/source"
)

// Holder is a Go struct that holds some or all of a program's properties.
type Holder struct {
	// Index is the struct's among those given to [FindHolders].
	Index int
	// words counts among all the properties, and layout has a place for each.
	words  []int32
	layout Layout
}

// FindHolders finds each property among the fields of some structs, and returns
// those that hold any. It logs every mismatch, and they must not be used if there was one.
func FindHolders(p *bytecode.Program, structs [][]Field, log *source.Log) []Holder {
	holders := make([]Holder, len(structs))
	for _, property := range p.Properties {
		isIt := func(f Field) bool { return f.Name == property.Name }
		i := slices.IndexFunc(structs, func(fields []Field) bool { return slices.ContainsFunc(fields, isIt) })
		if i < 0 {
			NoField(property.Name, property.Type, slices.Concat(structs...)).Report(log, property.At)
			continue
		}
		layout, wrong := structs[i][slices.IndexFunc(structs[i], isIt)].Property(property.Type)
		if wrong != nil {
			wrong.Report(log, property.At)
		}
		h := &holders[i]
		h.Index, h.layout = i, append(h.layout, layout...)
		for word := range int32(len(layout)) {
			h.words = append(h.words, property.Offset+word)
		}
	}
	return slices.DeleteFunc(holders, func(h Holder) bool { return len(h.words) == 0 })
}

// Converts reports whether it keeps any word in a Go type that is converted at each use.
func (h *Holder) Converts() bool { return h.layout.Converts() }

// Converts is [Holder.Converts].
func (s *Struct[T]) Converts() bool { return s.holder.Converts() }

// Struct keeps all the properties of a program in one Go struct.
type Struct[T any] struct{ holder Holder }

// NewStruct is [FindHolders] for the tagged fields of T. Its error is for a wrong tag.
func NewStruct[T any](p *bytecode.Program, log *source.Log) (s Struct[T], err error) {
	fields, err := Fields(reflect.TypeFor[T]())
	if err == nil {
		if holders := FindHolders(p, [][]Field{fields}, log); len(holders) > 0 {
			s.holder = holders[0]
		}
	}
	return s, err
}
