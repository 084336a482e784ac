package library

import (
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
)

// ReadEverything has each tick note all that a function could look at, and not only what the
// scripts do, since a debugger's expressions may call any. It lasts until the next Reindex.
func (rt *Runtime) ReadEverything() {
	rt.reads = ^reading(0)
	rt.properties.Choose(rt.world.Templates, nil, true)
}

// OnlyReads reports whether a call of one of the library's externs leaves no trace.
func OnlyReads(e *bytecode.Extern) bool {
	return e.InLibrary && e.Result.Words > 0 && !allFunctions()[e.Name].serial && !strings.HasPrefix(e.Name, "random")
}

// sharedTypes are like those of the scripts, for showing values.
var sharedTypes = map[string]*types.Type{
	"int": types.Int, "fix": types.Fix, "bool": types.Bool, "string": types.String,
	"fix2": pairType("fix2", "x", "y", types.Fix), "entity": pairType("entity", "index", "generation", types.Int),
}

func pairType(name, first, second string, of *types.Type) *types.Type {
	t := types.NewStruct(name)
	t.SetFields([]types.Field{{Name: first, Type: of}, {Name: second, Type: of}})
	return t
}

// AllShared returns the values of the manifest and those that have been set, in order of name.
func (rt *Runtime) AllShared() (all []debuggee.Shared) {
	names := slices.Collect(maps.Keys(rt.Content().Manifest.Shared))
	for _, value := range rt.shared {
		names = append(names, value.name)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		held := rt.Shared(name)
		of := sharedTypes[held.Type]
		value := types.Value{Words: held.Words[:of.Words]}
		if of == types.String {
			value.Words[0] = value.Intern(held.Text)
		}
		all = append(all, debuggee.Shared{Name: name, Getter: sharedGetters[held.Type], Type: of, Value: value})
	}
	return all
}

// SetSharedTo is SetShared for a script's value.
func (rt *Runtime) SetSharedTo(name string, of *types.Type, value types.Value) error {
	return rt.SetShared(name, sharedOf(bind.Typed{Value: value, Type: of}))
}
