package engine

import (
	"errors"
	"fmt"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/vm"
)

// Value is a copy of a script's value, for tests and tools. [As] turns it into a Go value.
type Value struct {
	of    *types.Type
	value types.Value
	// start is how it begins, in place of a value that is too large to copy.
	start string
}

var (
	errNoValue  = errors.New("there is no value")
	errTooLarge = errors.New("the value is too large to copy")
)

// String returns the value as a script would write it, or "" for the zero Value.
// A list or map of more than a megabyte or so is cut short, and ends in "...".
func (v Value) String() string {
	const longestList = 1 << 20
	if v.of == nil || v.start != "" {
		return v.start
	}
	if v.of.HasCollections {
		return v.value.Abridged(v.of, longestList)
	}
	return string(v.value.Append(nil, v.of))
}

// As returns v as a T, or an error if T does not match its type.
func As[T any](v Value) (converted T, err error) {
	if v.of == nil {
		return converted, errNoValue
	}
	if v.start != "" {
		return converted, errTooLarge
	}
	codec, wrong := bind.NewCodec[T](v.of)
	if wrong != nil {
		return converted, wrong
	}
	return codec.Decode(v.value)
}

// Variable is a property or a global.
type Variable struct {
	Name  string
	Value Value
}

// Inspection describes an entity, for debugging.
type Inspection struct {
	// Prefab is as in [Fault]. It and Script are empty if the entity has none.
	Prefab, Script string
	// Frame is what the script's frame() gives in its next tick.
	Frame               int32
	Properties, Globals []Variable
	// Tasks starts with the oldest.
	Tasks []vm.Task
}

// Inspect describes an entity, and reports whether it is alive. Called from an
// extern, it gives only the prefab.
func (g *Game) Inspect(e ecs.Entity) (seen Inspection, alive bool) {
	w := g.world
	template := w.Template(e)
	if template == nil {
		return seen, w.ECS.Alive(e)
	}
	seen.Prefab = template.Origin
	instance := w.Instance(e)
	if instance == nil {
		return seen, true
	}
	program := instance.Program()
	seen.Script, seen.Frame, seen.Tasks = program.Name(), instance.Frame(), convert.Tasks[vm.Task](instance)
	for _, declared := range program.Properties {
		value, _ := w.Get(e, w.Property(e, declared.Name)) // a script that reads a NaN gets the fault
		seen.Properties = append(seen.Properties, Variable{declared.Name, Value{of: declared.Type, value: value}})
	}
	for i := range program.Globals {
		global := &program.Globals[i]
		value, fits := instance.Global(global)
		shown := Value{of: global.Type, value: value}
		if !fits {
			const longestStart = 1000
			shown.start = instance.ShowGlobal(global, longestStart)
		}
		seen.Globals = append(seen.Globals, Variable{global.Name, shown})
	}
	return seen, true
}

// InspectComponents describes those of the engine's own components that e has,
// with a line such as "Look.Layer = 2" for each field that is not at its default.
func (g *Game) InspectComponents(e ecs.Entity) (lines []string) {
	for _, field := range content.Inspect(g.World(), e) {
		lines = append(lines, field.Name+" = "+field.Value)
	}
	return lines
}

// ErrUnknownProperty refuses a property that the entity does not have, as one that is not alive has none.
var ErrUnknownProperty = errors.New("the entity has no property")

// Property returns a property of e, wherever it is stored. The name may be a path
// such as "route[1].x". It uses reflection: in a tick, prefer a component.
func Property[T any](g *Game, e ecs.Entity, name string) (value T, err error) {
	p, codec, err := findProperty[T](g, e, name)
	if err != nil {
		return value, err
	}
	found, err := g.world.Get(e, p)
	if err == nil {
		value, err = codec.Decode(found)
	}
	return value, aboutProperty(name, err)
}

// SetProperty is the opposite of [Property].
func SetProperty[T any](g *Game, e ecs.Entity, name string, value T) error {
	p, codec, err := findProperty[T](g, e, name)
	if err != nil {
		return err
	}
	var encoded types.Value
	if err = codec.Encode(&encoded, &value); err == nil {
		err = g.world.Set(e, p, encoded)
	}
	return aboutProperty(name, err)
}

// setProperty is [SetProperty] for a value whose Go type is known only now.
func (g *Game) setProperty(e ecs.Entity, name string, value any) error {
	p := g.world.Property(e, name)
	if p == nil {
		return unknown(ErrUnknownProperty, name, g.world.PropertyNames(e))
	}
	var encoded types.Value
	if wrong := bind.Encode(&encoded, p.Type, value); wrong != nil {
		return aboutProperty(name, wrong)
	}
	return aboutProperty(name, g.world.Set(e, p, encoded))
}

func aboutProperty(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("property `%s`: %w", name, err)
}

func findProperty[T any](g *Game, e ecs.Entity, name string) (p *systems.Property, codec bind.Codec[T], err error) {
	if p = g.world.Property(e, name); p == nil {
		return nil, codec, unknown(ErrUnknownProperty, name, g.world.PropertyNames(e))
	}
	codec, wrong := bind.NewCodec[T](p.Type)
	if wrong != nil {
		return nil, codec, aboutProperty(name, wrong)
	}
	return p, codec, nil
}
