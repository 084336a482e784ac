package engine

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// Shareable is the Go type of a value that scripts share.
type Shareable interface {
	int32 | fix.Fix | bool | string | fix.Vec | ecs.Entity
}

// ErrUnknownShared is the error for a shared value that is neither in game.toml nor has been set.
var ErrUnknownShared = errors.New("there is no shared value")

// SharedValue returns a value that scripts share. It fails if there is none of
// that name, or it has another type; an int may be read as a fix.
func SharedValue[T Shareable](g *Game, name string) (value T, err error) {
	held := g.lib.Shared(name)
	if held.Type == "" {
		return value, fmt.Errorf("%w `%s`", ErrUnknownShared, name)
	}
	first, second := held.Words[0], held.Words[1]
	if wanted := sharedOf(value).Type; wanted == "fix" && held.Type == "int" {
		first = int32(fix.FromInt(first))
	} else if wanted != held.Type {
		return value, fmt.Errorf("the shared value `%s` has the type `%s`, which is no %v", name, held.Type, reflect.TypeFor[T]())
	}
	switch into := any(&value).(type) {
	case *int32:
		*into = first
	case *fix.Fix:
		*into = fix.Fix(first)
	case *bool:
		*into = first != 0
	case *string:
		*into = held.Text
	case *fix.Vec:
		*into = fix.Vec{X: fix.Fix(first), Y: fix.Fix(second)}
	case *ecs.Entity:
		*into = ecs.Entity{Index: first, Generation: second}
	}
	return value, nil
}

// SetSharedValue sets a value that scripts share, which keeps the type that it first had.
func SetSharedValue[T Shareable](g *Game, name string, value T) error {
	if g.world.Store.Frozen {
		return ErrParallel
	}
	return g.lib.SetShared(name, sharedOf(value))
}

func sharedOf[T Shareable](value T) (shared content.Shared) {
	switch v := any(value).(type) {
	case int32:
		shared = content.Shared{Type: "int", Words: [2]int32{v}}
	case fix.Fix:
		shared = content.Shared{Type: "fix", Words: [2]int32{int32(v)}}
	case bool:
		if shared.Type = "bool"; v {
			shared.Words[0] = 1
		}
	case string:
		shared = content.Shared{Type: "string", Text: v}
	case fix.Vec:
		shared = content.Shared{Type: "fix2", Words: [2]int32{int32(v.X), int32(v.Y)}}
	case ecs.Entity:
		shared = content.Shared{Type: "entity", Words: [2]int32{v.Index, v.Generation}}
	}
	return shared
}

// Shared returns a whole number that scripts share, or 0 if there is none of
// that name. [SharedValue] reads the other types, and tells what is wrong.
func (g *Game) Shared(name string) int32 {
	if value := g.lib.Shared(name); value.Type == "int" {
		return value.Words[0]
	}
	return 0
}

// SetShared is [SetSharedValue] for a whole number.
func (g *Game) SetShared(name string, value int32) error { return SetSharedValue(g, name, value) }

// SharedNames returns the names of the values that scripts share, in order.
func (g *Game) SharedNames() []string { return g.lib.SharedNames() }
