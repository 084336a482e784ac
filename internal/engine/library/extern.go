package library

import (
	"fmt"
	"maps"
	"sync"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

// extern is the Go side of one of the library's extern functions.
type extern struct {
	run func(call) error
	// accepts, if set, checks the arguments of a variadic one. [CheckNames] applies it to each call.
	accepts func(params []types.Field) *bind.Mismatch
	// needs are the components that an entity must have to call it.
	needs                  []ecs.Component
	serial, readsPositions bool
}

type externSet map[string]extern

var externs = sync.OnceValue(func() externSet {
	all := externSet{}
	for _, set := range []externSet{
		inputExterns(), randomExterns(), entityExterns(), messageExterns(), tagExterns(),
		sharedExterns(), sceneExterns(), lookExterns(), cameraExterns(), soundExterns(),
	} {
		maps.Copy(all, set)
	}
	return all
})

func (e extern) on(rt *Runtime) systems.Extern {
	do := e.run
	run := func(c systems.Call) error { return do(call{c, rt}) }
	return systems.Extern{Parallel: !e.serial, Bind: func(*bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
		return run, nil
	}}
}

// call is one call of an extern. Arguments go by the offset of their first word.
type call struct {
	systems.Call
	*Runtime
}

// arguments are those of a call, or of the request that it left.
type arguments types.Value

func (c call) args() *arguments { return (*arguments)(&c.Args) }

func (a *arguments) int(at int) int32   { return a.Words[at] }
func (a *arguments) bool(at int) bool   { return a.Words[at] != 0 }
func (a *arguments) fix(at int) fix.Fix { return fix.Fix(a.Words[at]) }
func (a *arguments) vec(at int) fix.Vec { return fix.Vec{X: a.fix(at), Y: a.fix(at + 1)} }
func (a *arguments) text(at int) string { return (*types.Value)(a).Text(a.Words[at]) }
func (a *arguments) entity(at int) ecs.Entity {
	return ecs.Entity{Index: a.int(at), Generation: a.int(at + 1)}
}

func (c call) giveInt(n int32) error {
	c.Results.Words[0] = n
	return nil
}

func (c call) givePair(first, second int32) error {
	c.Results.Words[0], c.Results.Words[1] = first, second
	return nil
}

func (c call) giveFix(f fix.Fix) error       { return c.giveInt(int32(f)) }
func (c call) giveVec(v fix.Vec) error       { return c.givePair(int32(v.X), int32(v.Y)) }
func (c call) giveEntity(e ecs.Entity) error { return c.givePair(e.Index, e.Generation) }

func (c call) giveBool(b bool) error {
	if b {
		return c.giveInt(1)
	}
	return nil
}

// onOwn makes an extern that works on one of the calling entity's components.
func onOwn[T any](component *ecs.ComponentType[T], run func(call, *T) error) extern {
	return extern{needs: []ecs.Component{component}, run: func(c call) error {
		values := store.Values[T](c.Table(), component)
		if values == nil {
			return fmt.Errorf("this entity has no %v component", component)
		}
		return run(c, &values[c.Row])
	}}
}

// setter is onOwn for one that can't fail.
func setter[T any](component *ecs.ComponentType[T], set func(*T, *arguments)) extern {
	return onOwn(component, func(c call, value *T) error {
		set(value, c.args())
		return nil
	})
}

// errUnknown has no nearest match, which would let a script make faults costly. Names written out in a script get one at load.
func errUnknown(kind, name string) error { return fmt.Errorf("there is no %s `%.100s`", kind, name) }
