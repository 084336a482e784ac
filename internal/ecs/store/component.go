package store

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/tapir/tapir/internal/codec/gostruct"
)

// Component describes one kind of column. It does not change once in use, and
// any number of worlds may share it.
type Component struct {
	// Name orders tables, and stands for the component in saves.
	Name string
	// Type is the Go type of an item.
	Type reflect.Type
	// Items is how many items make up a row's value: 1, except after NewRuns.
	Items int
	// Managed components are added and removed only by the engine.
	Managed bool
	// Opaque values own memory, so a snapshot leaves copying them to the engine.
	Opaque bool

	// cloner is for values that have slices or maps, which a copy must not share.
	cloner    func() gostruct.Cloner
	serial    uint64 // orders components that share a name
	newColumn func(items int) Column
}

var componentSerial atomic.Uint64

// NewComponent returns a component that holds one T for each entity.
func NewComponent[T any](name string) *Component {
	return &Component{
		Name:      name,
		Type:      reflect.TypeFor[T](),
		Items:     1,
		cloner:    sync.OnceValue(func() gostruct.Cloner { return gostruct.ClonerOf(reflect.TypeFor[T]()) }),
		serial:    componentSerial.Add(1),
		newColumn: func(items int) Column { return &column[T]{perRow: items} },
	}
}

// NewRuns returns a managed component that holds a run of Ts for each entity,
// such as the words of a property. With a length of 0 it is a mere label.
func NewRuns[T any](name string, length int) *Component {
	c := NewComponent[T](name)
	c.Items, c.Managed = length, true
	return c
}

// Stride returns the distance in bytes between the values of two neighbouring rows.
func (c *Component) Stride() uintptr { return c.Type.Size() * uintptr(c.Items) }

// String returns the component's name.
func (c *Component) String() string { return c.Name }

func (c *Component) component() *Component { return c }

// Holder is a Component or a public wrapper of one.
type Holder interface{ component() *Component }

// ComponentOf unwraps a component.
func ComponentOf(h Holder) *Component { return h.component() }

// ComponentRef lets a public type hold a Component without exporting a way to reach it.
type ComponentRef struct{ c *Component }

// Ref wraps c.
func (c *Component) Ref() ComponentRef { return ComponentRef{c} }

func (r ComponentRef) component() *Component { return r.c }

// WorldRef lets a public type hold a World without exporting a way to reach it.
type WorldRef struct{ w World }

func (r *WorldRef) world() *World { return &r.w }

// WorldOf unwraps a world.
func WorldOf(h interface{ world() *World }) *World { return h.world() }
