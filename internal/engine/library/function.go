package library

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
)

// function is the Go side of one of the library's functions. [does1], [returns1]
// and their like make one from a typed Go function, and its methods add what
// else the engine must know.
type function struct {
	// bind matches the Go function with a declaration. It is nil for a function written in Tapir.
	bind func(*Runtime, *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch)
	// quick, if set, is a faster way to the same effect.
	quick quickBinder
	// accepts, if set, checks the types of a variadic function's arguments. [CheckNames] applies it to each call.
	accepts func(params []types.Field) *bind.Mismatch
	// names tells what each argument names, a method's receiver first.
	names []*nameKind
	// introduces is set if the first string among the arguments brings a name into being.
	introduces *nameKind
	// needs are the components that an entity gets for using the function.
	needs  []ecs.Component
	serial bool
	reads  reading
}

// functions go by the names that scripts use, such as "held" and "entity.send".
type functions map[string]function

// inTapir stands for a function that has its body in the declarations.
var inTapir function

// naming has the names that a script writes out as arguments checked at load. A nil kind is not checked.
func (f function) naming(kinds ...*nameKind) function {
	f.names = kinds
	return f
}

func (f function) introducing(kind *nameKind) function {
	f.introduces = kind
	return f
}

func (f function) accepting(check func(params []types.Field) *bind.Mismatch) function {
	f.accepts = check
	return f
}

func (f function) needing(components ...ecs.Component) function {
	f.needs = append(slices.Clip(f.needs), components...)
	return f
}

// onOneCore is for a function that changes the world at once.
func (f function) onOneCore() function {
	f.serial = true
	return f
}

// reading is for a function that looks at a part of the world as the tick found it.
func (f function) reading(parts reading) function {
	f.reads |= parts | readsPositions
	return f
}

// readingPositions is for a function that looks at where other entities were when the tick began.
func (f function) readingPositions() function { return f.reading(readsPositions) }

// call is one call of a function. It is kept to three words, which Go passes in registers.
type call struct {
	systems.Call
	*Runtime
}

// own returns one of the calling entity's components.
func own[T any](c call, component *ecs.ComponentType[T]) (*T, error) {
	values := store.Values[T](c.Table(), component)
	if values == nil {
		return nil, fmt.Errorf("this entity has no %v component", component)
	}
	return &values[c.Row], nil
}

// errUnknown has no nearest match, which would let a script make faults costly. Names written out in a script get one at load.
func errUnknown(kind, name string) error { return fmt.Errorf("there is no %s `%.100s`", kind, name) }
