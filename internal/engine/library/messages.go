package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm/fix"
)

// messageHead is the number of parameters before a message's values: whom it is for, and its name.
const messageHead = 2

func messageFunctions() functions {
	return functions{
		"entity.send": does3(send).deferredIf(does3(checkSend)).accepting(acceptMessage).naming(nil, anEvent),
		"broadcast":   does3(broadcast).deferredIf(does2(chargeForTagged)).accepting(acceptMessage).naming(aTag, anEvent),
		"entity.set":  does3(set).deferredIf(does3(checkSet)).accepting(acceptSet).naming(nil, aProperty),
	}
}

func acceptSet(params []types.Field) *bind.Mismatch {
	if len(params) != messageHead+1 {
		return &bind.Mismatch{Message: "`set` takes the name of a property and one value"}
	}
	return acceptMessage(params)
}

func acceptMessage(params []types.Field) (wrong *bind.Mismatch) {
	for _, param := range params {
		param.Type.Reach(map[*types.Type]bool{}, func(scalar *types.Type) {
			if scalar.Kind == types.KindTask || scalar.Kind == types.KindChannel {
				wrong = &bind.Mismatch{Message: fmt.Sprintf("a `%v` means nothing to another entity", scalar)}
			}
		})
	}
	return wrong
}

// fits reports whether a value from one script suits another. The caller could
// not know that a fix is wanted, so any int will do for one.
func fits(given, wanted *types.Type) bool {
	switch {
	case given.Kind == types.KindInt:
		return wanted.Kind == types.KindInt || wanted.Kind == types.KindFix
	case given.Kind == types.KindStruct && (isVector(wanted) || wanted.Name == "int2"):
		// A Go struct of X and Y is a vector, which a script may also have declared under Go's name.
		return slices.Equal(given.Fields, wanted.Fields)
	default:
		return types.Interchangeable(given, wanted)
	}
}

// suits is fits for a value that is sent or set. An array will do for a list there,
// since the compiler can't know that `[1, 2]` is meant as one.
func suits(given, wanted *types.Type) bool {
	if given.Kind == types.KindArray && wanted.Kind == types.KindList {
		return types.Interchangeable(given.Elem, wanted.Elem)
	}
	return fits(given, wanted)
}

func allFit(given []types.Field, handler *bytecode.Func) bool {
	return slices.EqualFunc(given, handler.Params.Fields, func(g, w types.Field) bool { return suits(g.Type, w.Type) })
}

func errArguments(given []types.Field, handler *bytecode.Func) error {
	names := make([]string, len(given))
	for i, field := range given {
		names[i] = field.Type.String()
	}
	return fmt.Errorf("`%s` in %s takes %v, but is sent (%s)", handler.Name, handler.At.File.Name, handler.Params, strings.Join(names, ", "))
}

// scratch builds a value to pass on.
type scratch struct{ value types.Value }

// convert returns values as the wanted types, which they suit.
func (s *scratch) convert(values bind.Rest, wanted func(i int) *types.Type) types.Value {
	s.value.Reset()
	for i := range values.Fields {
		given, start := values.At(i), len(s.value.Words)
		s.value.Add(given.Value, given.Type)
		switch wanted(i).Kind {
		case given.Type.Kind:
		case types.KindList:
			s.value.Gather(start, int(given.Type.Len))
		default:
			s.value.Words[start] = int32(fix.FromInt(given.Words[0]))
		}
	}
	return s.value
}

func checkSend(c call, to ecs.Entity, event string, values bind.Rest) error {
	if handler := c.world.Event(to, event); handler != nil && !allFit(values.Fields, handler.Func) {
		return errArguments(values.Fields, handler.Func)
	}
	return nil
}

func send(c call, to ecs.Entity, event string, values bind.Rest) error {
	c.deliver(to, event, values)
	return nil
}

func broadcast(c call, tag, event string, values bind.Rest) error {
	for _, e := range c.worldIndex.members(components.TagOf(tag)) {
		if !c.deliver(e, event, values) {
			break
		}
	}
	return nil
}

// deliver reports whether the world can take more events.
func (rt *Runtime) deliver(to ecs.Entity, event string, values bind.Rest) bool {
	handler := rt.world.Event(to, event)
	if handler == nil {
		return true
	}
	if !allFit(values.Fields, handler.Func) {
		rt.world.Report(to, handler.At, machine.FaultExtern, errArguments(values.Fields, handler.Func))
		return true
	}
	err := rt.world.Send(to, handler, rt.scratch.convert(values, func(i int) *types.Type { return handler.Params.Fields[i].Type }))
	rt.world.ReportRefusal(to, handler, err)
	return !errors.Is(err, systems.ErrLimit)
}

// givesVelocity reports whether a call of set can mean only the engine's velocity, which any entity may be given.
func givesVelocity(name string, t *types.Type) bool { return name == "velocity" && isVector(t) }

func isVector(t *types.Type) bool { return t.Name == "fix2" }

func checkSet(c call, e ecs.Entity, name string, value bind.Rest) error {
	given := value.Fields[0].Type
	switch p := c.world.Property(e, name); {
	case p != nil && !suits(given, p.Type):
		return fmt.Errorf("the property `%s` is a `%v`, not a `%v`", name, p.Type, given)
	case p == nil && c.world.Store.Alive(e) && !givesVelocity(name, given):
		return fmt.Errorf("that entity has no property `%.100s`", name)
	}
	return nil
}

func set(c call, e ecs.Entity, name string, value bind.Rest) error {
	given := value.At(0)
	if p := c.world.Property(e, name); p != nil && suits(given.Type, p.Type) {
		return c.world.Set(e, p, c.scratch.convert(value, func(int) *types.Type { return p.Type }))
	}
	if givesVelocity(name, given.Type) {
		velocity := fix.Vec{X: fix.Fix(given.Words[0]), Y: fix.Fix(given.Words[1])}
		components.Velocity.Set(c.world.ECS, e, components.VelocityData{Vec: velocity})
	}
	return nil
}
