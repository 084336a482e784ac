package bind

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/tapir/tapir/internal/lang/types"
)

// Codec moves values between the Go type T and one Tapir type. It is safe for
// concurrent use, and allocates nothing once the values given to it have grown.
type Codec[T any] struct{ layout Layout }

// NewCodec matches T against t, as [Match] does.
func NewCodec[T any](t *types.Type) (Codec[T], *Mismatch) {
	layout, wrong := Match(reflect.TypeFor[T](), t)
	return Codec[T]{layout}, wrong
}

// Encode makes v hold *from, reusing v's memory. The error is for a value that the Tapir type can't hold.
func (c Codec[T]) Encode(v *types.Value, from *T) error {
	v.Reset()
	return c.Append(v, from)
}

// Arguments encodes the arguments of a call such as Send(name, args...), whose
// Go types are known only then. Each pair of types is matched once. It is safe
// for concurrent use.
type Arguments struct {
	params *types.Type

	lock    sync.RWMutex
	layouts map[argument]Layout
}

type argument struct {
	index  int
	goType reflect.Type
}

// NewArguments returns the encoder for a tuple of parameters.
func NewArguments(params *types.Type) *Arguments {
	return &Arguments{params: params, layouts: map[argument]Layout{}}
}

// Encode makes v hold args, reusing v's memory.
func (a *Arguments) Encode(v *types.Value, args []any) *Mismatch {
	if len(args) != len(a.params.Fields) {
		return &Mismatch{Message: fmt.Sprintf("the script takes %s, but Go passed %d", countValues(a.params), len(args))}
	}
	v.Reset()
	for i := range args {
		if wrong := a.append(v, i, args[i]); wrong != nil {
			return wrong.within(fmt.Sprintf("argument %d", i+1))
		}
	}
	return nil
}

// Encode adds a Go value of any type to v, as a value of type t. It matches the two each time.
func Encode(v *types.Value, t *types.Type, value any) *Mismatch {
	return NewArguments(types.TupleOf(t)).append(v, 0, value)
}

func (a *Arguments) append(v *types.Value, index int, arg any) *Mismatch {
	param := a.params.Fields[index].Type
	if arg == nil {
		return &Mismatch{Message: fmt.Sprintf("the script has `%v`, but Go passed nil", param)}
	}
	layout, wrong := a.layout(argument{index, reflect.TypeOf(arg)})
	if err := layout.appendReflected(v, reflect.ValueOf(arg)); err != nil {
		return &Mismatch{Message: err.Error()}
	}
	return wrong
}

func (a *Arguments) layout(arg argument) (Layout, *Mismatch) {
	a.lock.RLock()
	layout, known := a.layouts[arg]
	a.lock.RUnlock()
	if known {
		return layout, nil
	}
	layout, wrong := Match(arg.goType, a.params.Fields[arg.index].Type)
	if wrong == nil {
		a.lock.Lock()
		defer a.lock.Unlock()
		a.layouts[arg] = layout
	}
	return layout, wrong
}
