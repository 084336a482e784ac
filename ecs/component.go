package ecs

import (
	"reflect"

	"github.com/tapir/tapir/internal/ecs/store"
)

// Component is any [ComponentType], whatever it holds.
type Component interface {
	// String returns the component's name.
	String() string
	holder
}

type (
	holder       = store.Holder
	componentRef = store.ComponentRef
)

// ComponentType is a kind of data that entities can have. Declare each once,
// as a package-level variable; it serves any number of worlds.
type ComponentType[T any] struct{ componentRef }

// NewComponentType returns a new component, named after T without its package.
func NewComponentType[T any]() *ComponentType[T] {
	t := reflect.TypeFor[T]()
	if t.Name() == "" {
		return NewNamedComponentType[T](t.String())
	}
	return NewNamedComponentType[T](t.Name())
}

// NewNamedComponentType is [NewComponentType] with a name of your choice. Saves
// know components by name, so use it where two types share a name, or to keep
// old saves loading after renaming T.
func NewNamedComponentType[T any](name string) *ComponentType[T] {
	return &ComponentType[T]{store.NewComponent[T](name).Ref()}
}

// String returns the component's name.
func (c *ComponentType[T]) String() string { return store.ComponentOf(c).Name }

// Get returns e's value, or nil if e lacks the component or is not alive. The
// pointer is good until an entity or a component is next added or removed.
func (c *ComponentType[T]) Get(w *World, e Entity) *T {
	column, row := store.WorldOf(w).Find(e, store.ComponentOf(c.componentRef))
	if column == nil {
		return nil
	}
	return &store.Items[T](column)[row]
}

// Set stores e's value, adding the component if e lacks it. It does nothing if e is not alive.
func (c *ComponentType[T]) Set(w *World, e Entity, value T) {
	w.Add(e, c)
	if held := c.Get(w, e); held != nil {
		*held = value
	}
}

func unwrap(components []Component) []*store.Component {
	held := make([]*store.Component, len(components))
	for i, c := range components {
		held[i] = store.ComponentOf(c)
	}
	return held
}
