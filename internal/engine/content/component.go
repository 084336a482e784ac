package content

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
)

// Component describes one of the engine's components. Passing it to describe is
// all that prefab keys, saves, hashes, reloading and the inspector need.
//
// Saves match fields by name. Tag a field that is added to a released component
// `save:"added"`: it then counts in a hash only where it is not zero.
type Component[T any] struct {
	Type *ecs.ComponentType[T]
	// Default is its value where no key says otherwise. An entity has the component
	// if its prefab's value is another, or if its script or a Go program asks for it.
	Default T

	// keys tells how to read its keys into value, which is the prefab's own shallow
	// copy. A key such as "collider.size" is in a table, which components may share.
	keys func(r *prefabReader, value *T) keys
	// check, if set, runs once all keys of a prefab or scene entry are read.
	check func(r *prefabReader, value *T)
	// wanted, if set, decides which values give an entity the component.
	wanted func(T) bool
	// reloadWhole makes a reload set all of it if any of it was edited, not just the edited fields.
	reloadWhole bool
}

// description is a Component of any type, or a flag.
type description interface {
	component() ecs.Component
	// read adds its keys to r.
	read(r *prefabReader)
	isWanted(*Prefab) bool
	fill(row *store.Table, p *Prefab)
	// reload sets what differs between two prefabs on some rows of a table.
	reload(t *store.Table, start, end int, before, after *Prefab)
	fields(w *ecs.World, e ecs.Entity) []Field
}

// descriptions is complete once the package is initialised.
var descriptions []description

// describe makes a component known to every game. Call it for a package-level variable.
func describe[T any](c Component[T]) *Component[T] {
	descriptions = append(descriptions, &c)
	return &c
}

// Components returns the engine's own.
func Components() []ecs.Component {
	all := make([]ecs.Component, len(descriptions))
	for i, d := range descriptions {
		all[i] = d.component()
	}
	return all
}

// IsComponent reports whether a component is one of the engine's own.
func IsComponent(c *store.Component) bool {
	return slices.ContainsFunc(descriptions, func(d description) bool { return store.ComponentOf(d.component()) == c })
}

// Of returns the component's first value in a prefab.
func (c *Component[T]) Of(p *Prefab) T {
	if value, isGiven := p.values[c]; isGiven {
		return *value.(*T)
	}
	return c.Default
}

// Set changes the first value in a prefab that is being loaded. Copies of the prefab keep theirs.
func (c *Component[T]) Set(p *Prefab, value T) { p.setValue(c, &value) }

func (p *Prefab) setValue(d description, value any) {
	values := make(map[description]any, len(p.values)+1)
	maps.Copy(values, p.values)
	values[d], p.values = value, values
}

func (c *Component[T]) component() ecs.Component { return c.Type }

func (c *Component[T]) read(r *prefabReader) {
	if c.keys == nil {
		return
	}
	value := c.Of(r.prefab)
	for key, read := range c.keys(r, &value) {
		r.addKey(key, read)
		// A table replaces the one of the prefab that an entry starts from.
		if table, _, isNested := strings.Cut(key, "."); isNested && r.source.byKey[table] != nil {
			value = c.Default
		}
	}
	r.afterwards = append(r.afterwards, func() {
		if c.check != nil {
			c.check(r, &value)
		}
		if !reflect.DeepEqual(value, c.Of(r.prefab)) {
			c.Set(r.prefab, value)
		}
	})
}

func (c *Component[T]) isWanted(p *Prefab) bool {
	if c.wanted != nil {
		return c.wanted(c.Of(p))
	}
	return !reflect.DeepEqual(c.Of(p), c.Default)
}

func (c *Component[T]) fill(row *store.Table, p *Prefab) {
	if values := store.Values[T](row, c.Type); values != nil {
		values[0] = c.Of(p)
	}
}

func (c *Component[T]) reload(t *store.Table, start, end int, before, after *Prefab) {
	values, old, now := store.Values[T](t, c.Type), c.Of(before), c.Of(after)
	if values == nil || reflect.DeepEqual(old, now) {
		return
	}
	from, to := reflect.ValueOf(old), reflect.ValueOf(now)
	if c.reloadWhole || to.Kind() != reflect.Struct {
		for row := start; row < end; row++ {
			values[row] = now
		}
		return
	}
	for i := range to.NumField() {
		if to.Field(i).CanInterface() && !reflect.DeepEqual(from.Field(i).Interface(), to.Field(i).Interface()) {
			for row := start; row < end; row++ {
				reflect.ValueOf(&values[row]).Elem().Field(i).Set(to.Field(i))
			}
		}
	}
}

// Flag is a component with no data, which a prefab has if a key is true.
type Flag struct {
	Component[struct{}]
	key string
}

// describeFlag is describe for a Flag.
func describeFlag(c *ecs.ComponentType[struct{}], key string) *Flag {
	f := &Flag{Component[struct{}]{Type: c}, key}
	descriptions = append(descriptions, f)
	return f
}

// Of reports whether a prefab has the flag.
func (f *Flag) Of(p *Prefab) bool { return p.values[f] == true }

func (f *Flag) isWanted(p *Prefab) bool { return f.Of(p) }

func (f *Flag) read(r *prefabReader) {
	r.addKey(f.key, func(v *Value) { r.prefab.setValue(f, r.boolean(v)) })
}

// Row returns a [store.NewTemplate] of the components that the prefab's keys ask
// for and some more, with their first values.
func (p *Prefab) Row(more ...*store.Component) *store.Table {
	all := slices.Clone(more)
	for _, d := range descriptions {
		if d.isWanted(p) {
			all = append(all, store.ComponentOf(d.component()))
		}
	}
	row := store.NewTemplate(all...)
	for _, d := range descriptions {
		d.fill(row, p)
	}
	return row
}

// ApplyEdits gives some rows of a table what a reload changed in their prefab,
// and keeps whatever else their scripts have set.
func ApplyEdits(t *store.Table, start, end int, before, after *Prefab) {
	for _, d := range descriptions {
		d.reload(t, start, end, before, after)
	}
}
