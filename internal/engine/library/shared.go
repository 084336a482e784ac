package library

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/tapir/tapir/ecs"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

const maxSharedName = 128

// sharedGetters names the extern that reads each type of shared value.
var sharedGetters = map[string]string{
	"int": "shared", "fix": "shared_fix", "bool": "shared_bool", "fix2": "shared_fix2", "entity": "shared_entity", "string": "shared_string",
}

// namedValue is a shared value that has been set. The others are as the manifest gives them.
type namedValue struct {
	name string
	content.Shared
}

func (st *State) findShared(name string) (int, bool) {
	return slices.BinarySearchFunc(st.shared, name, func(v namedValue, name string) int { return cmp.Compare(v.name, name) })
}

// Shared returns a shared value. One that was never set has no type.
func (rt *Runtime) Shared(name string) content.Shared {
	if i, found := rt.findShared(name); found {
		return rt.shared[i].Shared
	}
	return rt.Content().Manifest.Shared[name]
}

// SharedNames returns those of all shared values, in order.
func (rt *Runtime) SharedNames() []string {
	names := slices.Collect(maps.Keys(rt.Content().Manifest.Shared))
	for _, value := range rt.shared {
		names = append(names, value.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// SetShared sets a shared value, which keeps the type that it first had.
func (rt *Runtime) SetShared(name string, value content.Shared) error {
	value, err := rt.suitShared(name, value)
	if err != nil {
		return err
	}
	if i, found := rt.findShared(name); found {
		rt.shared[i].Shared = value
	} else {
		rt.shared = slices.Insert(rt.shared, i, namedValue{name, value})
	}
	return nil
}

// suitShared returns a value as it would be stored under a name.
func (rt *Runtime) suitShared(name string, value content.Shared) (content.Shared, error) {
	if _, found := rt.findShared(name); !found && (len(rt.shared) == content.MaxShared || len(name) > maxSharedName) {
		return value, fmt.Errorf("`%.100s` can't be shared: the limit is %d values, with names of up to %d bytes", name, content.MaxShared, maxSharedName)
	}
	if len(value.Text) > content.MaxSharedText {
		return value, fmt.Errorf("`%s` can't be shared: its text has %d bytes, and the limit is %d", name, len(value.Text), content.MaxSharedText)
	}
	wanted := cmp.Or(rt.Shared(name).Type, value.Type)
	converted, ok := convertShared(value, wanted)
	if !ok {
		return value, fmt.Errorf("the shared value `%s` has the type `%s`, not `%s`", name, wanted, value.Type)
	}
	return converted, nil
}

func convertShared(value content.Shared, wanted string) (content.Shared, bool) {
	if value.Type == "int" && wanted == "fix" {
		return content.Shared{Type: wanted, Words: [2]int32{int32(fix.FromInt(value.Words[0]))}}, true
	}
	return value, value.Type == wanted || value.Type == ""
}

// sharedType returns the name of a type, or "" if values of it can't be shared. A member of an enum
// goes by its name, so game.toml and Go can give one, and an edit may reorder the members.
func sharedType(t *types.Type) string {
	switch {
	case t.Kind == types.KindEnum:
		return "string"
	case t.Kind == types.KindInt, t.Kind == types.KindFix, t.Kind == types.KindBool, t.Kind == types.KindString, isVector(t), isEntity(t):
		return t.String()
	default:
		return ""
	}
}

func sharedOf(given bind.Typed) content.Shared {
	value := content.Shared{Type: sharedType(given.Type)}
	switch given.Type.Kind {
	case types.KindString:
		value.Text = given.Text(given.Words[0])
	case types.KindEnum:
		value.Text = given.Type.Member(given.Words[0])
	default:
		copy(value.Words[:], given.Words)
	}
	return value
}

func sharedFunctions() functions {
	return functions{
		"shared":        sharedGetter("int", func(words [2]int32) int32 { return words[0] }),
		"shared_fix":    sharedGetter("fix", func(words [2]int32) fix.Fix { return fix.Fix(words[0]) }),
		"shared_bool":   sharedGetter("bool", func(words [2]int32) bool { return words[0] != 0 }),
		"shared_fix2":   sharedGetter("fix2", func(words [2]int32) fix.Vec { return fix.Vec{X: fix.Fix(words[0]), Y: fix.Fix(words[1])} }),
		"shared_entity": sharedGetter("entity", func(words [2]int32) ecs.Entity { return ecs.Entity{Index: words[0], Generation: words[1]} }),
		"shared_string": returns1(sharedString).naming(aSharedValue),
		sharedOrName:    returns2(sharedOr).accepting(acceptSharedOr).naming(aSharedValue),
		"set_shared":    does2(setShared).deferredIf(does2(checkSetShared)).accepting(acceptShared).introducing(aSharedValue),
		"add_shared":    does2(addShared).deferredIf(does2(checkAddShared)).introducing(aSharedValue),
	}
}

func acceptShared(params []types.Field) *bind.Mismatch {
	if len(params) != 2 || sharedType(params[1].Type) == "" {
		return &bind.Mismatch{Message: "`set_shared` takes a name and one int, fix, bool, fix2, entity, string or member of an enum"}
	}
	return nil
}

func checkSetShared(c call, name string, value bind.Rest) error {
	_, err := c.suitShared(name, sharedOf(value.At(0)))
	return err
}

func setShared(c call, name string, value bind.Rest) error {
	return c.SetShared(name, sharedOf(value.At(0)))
}

func checkAddShared(c call, name string, amount bind.Typed) error {
	_, err := c.suitShared(name, sharedOf(amount))
	return err
}

func addShared(c call, name string, amount bind.Typed) error {
	sum, err := c.suitShared(name, sharedOf(amount))
	if err != nil {
		return err
	}
	sum.Words[0] += c.Shared(name).Words[0]
	return c.SetShared(name, sum)
}

func (rt *Runtime) sharedAs(name, wanted string) (content.Shared, error) {
	value, ok := convertShared(rt.Shared(name), wanted)
	if !ok {
		return value, fmt.Errorf("the shared value `%s` has the type `%s`: read it with `%s`", name, value.Type, sharedGetters[value.Type])
	}
	return value, nil
}

func sharedGetter[T any](wanted string, decode func([2]int32) T) function {
	return returns1(func(c call, name string) (T, error) {
		value, err := c.sharedAs(name, wanted)
		return decode(value.Words), err
	}).naming(aSharedValue)
}

func sharedString(c call, name string) (string, error) {
	value, err := c.sharedAs(name, "string")
	return value.Text, err
}
