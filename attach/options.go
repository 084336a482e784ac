package attach

import (
	"errors"
	"fmt"
	"reflect"
	"unsafe"

	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm"
)

// Option offers something of the host's to scripts. What no script uses is ignored.
type Option[E any] struct{ apply func(*Scripts[E]) error }

// component is one of the host's, as scripts see it.
type component[E any] struct {
	goType reflect.Type
	get    func(E) unsafe.Pointer
	fields []bind.Field
}

// Component lets scripts declare the fields of a component as properties: those
// that have a `tapir:"name"` tag, and those named here. get is called only for
// entities whose script declares one of them.
func Component[E, C any](get func(E) *C, named ...NamedField) Option[E] {
	return Option[E]{func(s *Scripts[E]) error {
		goType := reflect.TypeFor[C]()
		if get == nil {
			return fmt.Errorf("the function that gets %v is nil", goType)
		}
		fields, err := bind.Fields(goType)
		for _, field := range named {
			more, wrong := bind.FieldsAt(goType, field.path, field.property)
			fields, err = append(fields, more...), errors.Join(err, wrong)
		}
		s.components = append(s.components, component[E]{goType, func(e E) unsafe.Pointer { return unsafe.Pointer(get(e)) }, fields})
		return err
	}}
}

// NamedField is what [Field] returns.
type NamedField struct{ property, path string }

// Field makes the field at a path, such as "LocalPosition" or "Body.Speed.X", a
// property. It serves for another library's struct, which has no tags. As in a
// tag, further names go to the field's parts: "position,x,y".
func Field(property, path string) NamedField { return NamedField{property, path} }

// Trigger handles the scripts' `trigger` of a name. Args is its one argument, a
// struct with a field for each of several, or struct{} for none. Handlers run once
// every entity has had its tick, in the order fired, and may change the world in any way.
func Trigger[E, Args any](name string, handle func(e E, args Args)) Option[E] {
	return handlerOption(name, handle != nil, bind.TriggerHandler(name, handle))
}

// Extern provides the scripts' `extern fn` of a name, with Args and Results as for
// [Trigger]. It is called in the middle of e's tick, and may add and remove entities.
// If it returns an error or panics, the calling task faults.
func Extern[E, Args, Results any](name string, call func(e E, args Args) (Results, error)) Option[E] {
	return handlerOption(name, call != nil, bind.ExternHandler(name, call))
}

func handlerOption[E any](name string, hasFunction bool, handler bind.Handler[E]) Option[E] {
	return Option[E]{func(s *Scripts[E]) error {
		if !hasFunction {
			return fmt.Errorf("the function for `%s` is nil", name)
		}
		s.handlers = append(s.handlers, handler)
		return nil
	}}
}

// OnSay receives each line that a script says, before the tick's triggers. Without
// it, lines go to the standard logger. A line may hold any character.
func OnSay[E any](hear func(e E, line string)) Option[E] {
	return Option[E]{func(s *Scripts[E]) error {
		s.onSay = hear
		return nil
	}}
}

// OnFault receives each fault, before the tick's triggers. Without it, [Scripts.Tick] returns them.
func OnFault[E any](report func(e E, fault vm.Fault)) Option[E] {
	return Option[E]{func(s *Scripts[E]) error {
		s.onFault = report
		return nil
	}}
}

// OnReload is told what became of an entity's tasks when it moved to an edited script.
func OnReload[E any](report func(e E, report vm.Report)) Option[E] {
	return Option[E]{func(s *Scripts[E]) error {
		s.onReload = report
		return nil
	}}
}
