package library

import (
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

// NeededComponents returns those that the library's functions need on the
// entities of a prefab. program is nil if it has no script.
func NeededComponents(prefab *content.Prefab, program *bytecode.Program) (needed []*store.Component) {
	if program == nil {
		program = new(bytecode.Program)
	}
	for _, declared := range program.Externs {
		if declared.InLibrary {
			for _, c := range allFunctions()[declared.Name].needs {
				needed = append(needed, store.ComponentOf(c))
			}
		}
	}
	// Even where a Go program's own field holds `visible`: its saves and hashes have a look.
	if slices.ContainsFunc(prefab.Properties, func(p content.Property) bool { return p.Name == "visible" }) ||
		slices.ContainsFunc(program.Properties, func(p bytecode.Property) bool { return p.Name == "visible" }) {
		needed = append(needed, store.ComponentOf(components.Look))
	}
	return needed
}
