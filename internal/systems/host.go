package systems

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Host is all that a Go program offers to the scripts of one world.
type Host struct {
	// Externs and Triggers go by the names that scripts use.
	Externs  map[string]Extern
	Triggers map[string]TriggerBinder
	// Watch, if set, sees every trigger after its handler.
	Watch func(ecs.Entity, *machine.Fired)
	// AllowUnhandled excuses the triggers that have no handler.
	AllowUnhandled bool
	// Events are checked against the handlers of their names.
	Events []*EventType
	// StrictProperties refuses a property that no component holds.
	StrictProperties bool

	// Compiler has the Library, if there is one.
	Compiler compiler.Options
	// LibraryExterns holds those of the Library, by name.
	LibraryExterns map[string]Extern
	// Needs returns the components that a prefab's entities need beside those of
	// its keys and properties. program is nil for a prefab with no script.
	Needs func(prefab *content.Prefab, program *bytecode.Program) []*store.Component

	components map[string]*store.Component // those that saves can name
	fields     map[string]*field
	managed    map[string]*store.Component // labels and own storage, shared by all catalogs
}

// Extern is the host's side of an extern function.
type Extern struct {
	// Parallel externs may run on several goroutines at once. They change only
	// the calling entity's components, and what belongs to Call.Chunk.
	Parallel bool
	// Bind is called at load, for each script that has the extern. A variadic one
	// is bound once for each list of argument types.
	Bind func(*bytecode.Extern) (ExternFunc, *bind.Mismatch)
}

// ExternFunc runs an extern. An error or a panic faults the calling task.
type ExternFunc func(Call) error

// Call is one call of an extern. It is kept to two words, which Go passes in registers.
type Call struct {
	*machine.Call
	group *group
}

// Entity returns the caller.
func (c Call) Entity() ecs.Entity { return c.group.table.Entities[c.Row] }

// Table returns the one that has the caller's components, at Row.
func (c Call) Table() *store.Table { return c.group.table }

// Chunk returns a number below what [World.PlanScripts] returned. Chunks are in
// entity order, and one goroutine makes all the calls of a chunk.
func (c Call) Chunk() int { return c.group.spans[c.Row/chunkRows].chunk }

// TriggerBinder matches a handler with a trigger's parameters, at load.
type TriggerBinder func(params *types.Type) (TriggerFunc, *bind.Mismatch)

// TriggerFunc handles a trigger. args holds only until it returns.
type TriggerFunc func(e ecs.Entity, args types.Value)

// field is a part of a Go component that scripts can declare as a property.
type field struct {
	bind.Field
	component *store.Component
	builtIn   bool
	// natural serves prefabs and other entities when the script does not declare
	// the field. It is nil if Go's type does not tell which Tapir type is meant.
	natural *Property
}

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
		f := &field{Field: tagged, component: c, builtIn: builtIn}
		if t := naturalType(tagged.Type); t != nil {
			f.natural, _ = f.property(t) // a mismatch leaves it nil
		}
		h.fields[tagged.Name] = f
	}
	return err
}

// managedComponent returns the same component for the same name, so that a
// reload finds its entities' values where they were.
func (h *Host) managedComponent(name string, create func(name string) *store.Component) *store.Component {
	if h.managed == nil {
		h.managed = map[string]*store.Component{}
	}
	if h.managed[name] == nil {
		h.managed[name] = create(name)
	}
	return h.managed[name]
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
