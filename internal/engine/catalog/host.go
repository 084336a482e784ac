package catalog

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/script/diag"
)

// Host is all that a Go program offers to the scripts of one world.
type Host struct {
	// Externs and Triggers go by the names that scripts use.
	Externs  map[string]systems.Extern
	Triggers map[string]systems.TriggerBinder
	// AllowUnhandled excuses the triggers that have no handler.
	AllowUnhandled bool
	// Events are checked against the handlers of their names.
	Events []*systems.EventType
	// StrictProperties refuses a property that no component holds.
	StrictProperties bool

	// Compiler has the Library, if there is one.
	Compiler compiler.Options
	// LibraryExterns holds those of the Library, by name.
	LibraryExterns map[string]systems.Extern
	// Needs returns the components that a prefab's entities need beside those of
	// its keys and properties. program is nil for a prefab with no script.
	Needs func(prefab *content.Prefab, program *bytecode.Program) []*store.Component

	warnings   diag.List
	components map[string]*store.Component // those that saves can name
	fields     map[string]*field
	managed    systems.Managed // shared by all catalogs
}

// field is a part of a Go component that scripts can declare as a property.
type field struct {
	bind.Field
	component *store.Component
	builtIn   bool
	// inferred serves prefabs and other entities when the script does not declare
	// the field. It is nil if Go's type does not tell which Tapir type is meant.
	inferred *systems.Property
}

func (f *field) property(t *types.Type) (*systems.Property, *bind.Mismatch) {
	layout, wrong := f.Property(t)
	if wrong != nil {
		return nil, wrong
	}
	return systems.NewProperty(t, f.component, layout), nil
}

func (h *Host) inferredFields() map[string]*systems.Property {
	all := map[string]*systems.Property{}
	for name, f := range h.fields {
		if f.inferred != nil {
			all[name] = f.inferred
		}
	}
	return all
}

// Component returns the one that saves know by a name, or nil.
func (h *Host) Component(name string) *store.Component { return h.components[name] }

// AddComponent lets saves hold a component, and scripts declare its tagged
// fields. A field of the program's own hides a built-in one of the same name;
// add the built-in components first.
func (h *Host) AddComponent(c *store.Component, builtIn bool) error {
	if h.components == nil {
		h.components, h.fields = map[string]*store.Component{}, map[string]*field{}
	}
	switch other := h.components[c.Name]; {
	case other == c || c.Managed:
		return nil
	case other != nil:
		return fmt.Errorf("two components are named %q: make one with ecs.NewNamedComponentType", c.Name)
	}
	h.components[c.Name] = c
	fields, err := bind.Fields(c.Type)
	for _, tagged := range fields {
		if other := h.fields[tagged.Name]; other != nil && !other.builtIn {
			return fmt.Errorf("%s and %s are both tagged as the property %q", other.GoName, tagged.GoName, tagged.Name)
		}
		if hidden := h.fields[tagged.Name]; hidden != nil {
			h.warnings = append(h.warnings, diag.Diagnostic{
				Severity: diag.Warning,
				Message:  fmt.Sprintf("%s hides the engine's property `%s`, which is %s", tagged.GoName, tagged.Name, hidden.GoName),
				Help:     "scripts and prefabs get the Go field, so what the engine moves, collides and draws does not follow it; to have both, choose another name",
			})
		}
		f := &field{Field: tagged, component: c, builtIn: builtIn}
		if t := bind.TypeOf(tagged.Type); t != nil {
			f.inferred, _ = f.property(t) // a mismatch leaves it nil
		}
		h.fields[tagged.Name] = f
	}
	return err
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
