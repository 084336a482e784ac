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

func messageExterns() externSet {
	send, broadcast, set := checked(checkSend, send), checked(chargeForTagged, broadcast), checked(checkSet, set)
	send.accepts, broadcast.accepts = acceptMessage, acceptMessage
	set.accepts = func(params []types.Field) *bind.Mismatch {
		if len(params) != messageHead+1 {
			return &bind.Mismatch{Message: "`set` takes the name of a property and one value"}
		}
		return acceptMessage(params)
	}
	return externSet{"entity.send": send, "broadcast": broadcast, "entity.set": set}
}

func acceptMessage(params []types.Field) (wrong *bind.Mismatch) {
	for _, param := range params {
		param.Type.EachWord(func(_ int32, scalar *types.Type) {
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
	if given.IsScalar() {
		return given.Kind == wanted.Kind || given.Kind == types.KindInt && wanted.Kind == types.KindFix
	}
	return given.ID() == wanted.ID()
}

func allFit(given []types.Field, handler *bytecode.Func) bool {
	return slices.EqualFunc(given, handler.Params.Fields, func(g, w types.Field) bool { return fits(g.Type, w.Type) })
}

func errArguments(given []types.Field, handler *bytecode.Func) error {
	names := make([]string, len(given))
	for i, field := range given {
		names[i] = field.Type.String()
	}
	return fmt.Errorf("`%s` in %s takes %v, but is sent (%s)", handler.Name, handler.At.File.Name, handler.Params, strings.Join(names, ", "))
}

// scratch builds a value to pass on.
type scratch struct{ words []int32 }

// convert returns a request's values as the wanted types, which they fit.
func (s *scratch) convert(r *request, wanted func(i int) *types.Type) types.Value {
	s.words = s.words[:0]
	for i, given := range r.params.Fields[messageHead:] {
		if words := r.Words[given.Offset:][:given.Type.Words]; given.Type.Kind == wanted(i).Kind {
			s.words = append(s.words, words...)
		} else {
			s.words = append(s.words, int32(fix.FromInt(words[0])))
		}
	}
	return types.Value{Words: s.words, Strings: r.Strings}
}

func checkSend(c call) error {
	given := c.Extern.Params.Fields[messageHead:]
	if handler := c.world.Event(c.args().entity(0), c.args().text(2)); handler != nil && !allFit(given, handler.Func) {
		return errArguments(given, handler.Func)
	}
	return nil
}

func send(rt *Runtime, r *request) error {
	rt.deliver(r, r.entity(0), r.text(2))
	return nil
}

func broadcast(rt *Runtime, r *request) error {
	for _, e := range rt.worldIndex.members(components.TagOf(r.text(0))) {
		if !rt.deliver(r, e, r.text(1)) {
			break
		}
	}
	return nil
}

// deliver reports whether the world can take more events.
func (rt *Runtime) deliver(r *request, to ecs.Entity, event string) bool {
	handler, given := rt.world.Event(to, event), r.params.Fields[messageHead:]
	if handler == nil {
		return true
	}
	if !allFit(given, handler.Func) {
		rt.world.Report(to, handler.At, machine.FaultExtern, errArguments(given, handler.Func))
		return true
	}
	err := rt.world.Send(to, handler, rt.scratch.convert(r, func(i int) *types.Type { return handler.Params.Fields[i].Type }))
	rt.world.ReportRefusal(to, handler, err)
	return !errors.Is(err, systems.ErrLimit)
}

// givesVelocity reports whether a call of set can mean only the engine's velocity, which any entity may be given.
func givesVelocity(name string, t *types.Type) bool { return name == "velocity" && isVector(t) }

func isVector(t *types.Type) bool { return t.Name == "fix2" }

func checkSet(c call) error {
	e, name, given := c.args().entity(0), c.args().text(2), c.Extern.Params.Fields[messageHead].Type
	switch p := c.world.Property(e, name); {
	case p != nil && !fits(given, p.Type):
		return fmt.Errorf("the property `%s` is a `%v`, not a `%v`", name, p.Type, given)
	case p == nil && c.world.Store.Alive(e) && !givesVelocity(name, given):
		return fmt.Errorf("that entity has no property `%.100s`", name)
	}
	return nil
}

func set(rt *Runtime, r *request) error {
	e, name, given := r.entity(0), r.text(2), r.params.Fields[messageHead]
	if p := rt.world.Property(e, name); p != nil && fits(given.Type, p.Type) {
		rt.world.Set(e, p, rt.scratch.convert(r, func(int) *types.Type { return p.Type }))
	} else if givesVelocity(name, given.Type) {
		components.Velocity.Set(rt.world.ECS, e, components.VelocityData{Vec: r.vec(int(given.Offset))})
	}
	return nil
}
