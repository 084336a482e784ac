package systems

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Property says where entities keep a property, or a part of one.
type Property struct {
	Type *types.Type
	// TypeID is Type.ID().
	TypeID types.ID

	// For each word, the component that holds it and the place within that.
	components []*store.Component
	layout     bind.Layout
}

// NewProperty returns a property that one component holds.
func NewProperty(t *types.Type, c *store.Component, layout bind.Layout) *Property {
	return &Property{t, t.ID(), slices.Repeat([]*store.Component{c}, len(layout)), layout}
}

// Managed holds the components that the engine makes up: labels, and the storage of properties.
type Managed map[string]*store.Component

// component returns the same component for the same name, so that a reload finds its entities' values where they were.
func (m Managed) component(name string, create func(name string) *store.Component) *store.Component {
	if m[name] == nil {
		m[name] = create(name)
	}
	return m[name]
}

// Label returns the label of a template. Its name sorts before any other, which orders entities by template.
func (m Managed) Label(template string) *store.Component {
	return m.component("#"+template, func(name string) *store.Component { return store.NewRuns[int32](name, 0) })
}

// Property gives a property columns of its own: one of words, and one of strings,
// in which lists and maps are packed too.
func (m Managed) Property(name string, t *types.Type) *Property {
	p := &Property{Type: t, TypeID: t.ID()}
	var words, texts uintptr
	t.EachWord(func(_ int32, scalar *types.Type) {
		switch {
		case scalar.IsCollection():
			p.layout = append(p.layout, bind.PackedAt(texts*unsafe.Sizeof(""), scalar))
			texts++
		case scalar.Kind == types.KindString:
			p.layout = append(p.layout, bind.Place{Offset: texts * unsafe.Sizeof(""), Kind: bind.KindString})
			texts++
		default:
			p.layout = append(p.layout, bind.Place{Offset: words * wordBytes, Kind: bind.KindWord})
			words++
		}
	})
	name = fmt.Sprintf("$%s %016x", name, p.TypeID)
	wordColumn := m.component(name, func(name string) *store.Component { return store.NewRuns[int32](name, int(words)) })
	textColumn := m.component(name+" strings", func(name string) *store.Component { return store.NewRuns[string](name, int(texts)) })
	p.components = slices.Repeat([]*store.Component{wordColumn}, len(p.layout))
	for i, place := range p.layout {
		if place.InString() {
			p.components[i] = textColumn
		}
	}
	return p
}

const wordBytes = 4

// Components returns the one that holds each word.
func (p *Property) Components() []*store.Component { return p.components }

// Part returns a field of a struct, or nil.
func (p *Property) Part(name string) *Property {
	for _, f := range p.Type.Fields {
		if f.Name == name {
			return p.slice(f.Offset, f.Type)
		}
	}
	return nil
}

// element returns an element of an array, given a step such as "2]", or nil.
func (p *Property) element(step string) *Property {
	digits, isClosed := strings.CutSuffix(step, "]")
	index, err := strconv.ParseUint(digits, 10, 31)
	if !isClosed || err != nil || int32(index) >= p.Type.Len {
		return nil
	}
	return p.slice(int32(index)*p.Type.Elem.Words, p.Type.Elem)
}

func (p *Property) slice(offset int32, t *types.Type) *Property {
	return &Property{t, t.ID(), p.components[offset:][:t.Words], p.layout[offset:][:t.Words]}
}

// locator returns where one entity has a component, or nil.
type locator func(*store.Component) unsafe.Pointer

// SetInRow stores a value of the type p.Type in a row of a table. The error is for one that a Go field can't hold.
func (p *Property) SetInRow(t *store.Table, row int, value types.Value) error {
	return p.set(func(c *store.Component) unsafe.Pointer { return t.Address(c, row) }, value)
}

// InRow is the opposite of [Property.SetInRow]. The table must have the property's
// components. It gives zero for what the script's type can't hold.
func (p *Property) InRow(t *store.Table, row int) (value types.Value) {
	_ = p.append(&value, func(c *store.Component) unsafe.Pointer { return t.Address(c, row) })
	return value
}

func (p *Property) set(locate locator, value types.Value) (err error) {
	for i, c := range p.components {
		if at := locate(c); at != nil {
			word := value
			word.Words = value.Words[i:]
			err = cmp.Or(err, p.layout[i:i+1].Store(at, word))
		}
	}
	return err
}

func (p *Property) append(value *types.Value, locate locator) (err error) {
	for i, c := range p.components {
		err = cmp.Or(err, p.layout[i:i+1].Append(value, locate(c)))
	}
	return err
}

// column returns where a table with at least one row holds a word of p.
func (p *Property) column(t *store.Table, word int) machine.Column {
	c := p.components[word]
	return p.layout[word].Column(t.Address(c, 0), c.Stride())
}

// Property returns the property that e's script declares by a name, or else the
// field of that name in one of e's components, or nil. The name may go on as a
// path, as in "route[1].x", and only then does it allocate.
func (w *World) Property(e ecs.Entity, path string) *Property {
	name, path := cutStep(path)
	var p *Property
	if template := w.Template(e); template != nil && template.Script != nil {
		p = template.Script.Properties[name]
	}
	if f := w.Templates.Fields[name]; p == nil && f != nil && len(f.components) > 0 && w.Store.Address(e, f.components[0]) != nil {
		p = f
	}
	for p != nil && path != "" {
		mark := path[0]
		if name, path = cutStep(path[1:]); mark == '.' {
			p = p.Part(name)
		} else {
			p = p.element(name)
		}
	}
	return p
}

// cutStep splits a path before its next field or index.
func cutStep(path string) (step, rest string) {
	if end := strings.IndexAny(path, ".["); end >= 0 {
		return path[:end], path[end:]
	}
	return path, ""
}

// PropertyNames returns the names, without dots, for which [World.Property] finds something.
func (w *World) PropertyNames(e ecs.Entity) []string {
	names := slices.Sorted(maps.Keys(w.Templates.Fields))
	if template := w.Template(e); template != nil && template.Script != nil {
		names = append(names, slices.Sorted(maps.Keys(template.Script.Properties))...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return w.Property(e, name) == nil })
}

// Set stores a value of the type p.Type in what [World.Property] found for e. The error is for one that a Go field can't hold.
func (w *World) Set(e ecs.Entity, p *Property, value types.Value) error {
	return p.set(func(c *store.Component) unsafe.Pointer { return w.Store.Address(e, c) }, value)
}

// Get returns the value of what [World.Property] found for e. The error is for a Go
// field that holds what p.Type can't; that part of the value is zero.
func (w *World) Get(e ecs.Entity, p *Property) (value types.Value, err error) {
	err = p.append(&value, func(c *store.Component) unsafe.Pointer { return w.Store.Address(e, c) })
	return value, err
}
