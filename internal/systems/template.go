package systems

import (
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/text/source"
)

// Template is what entities are made from.
type Template struct {
	// Name is unique among a world's templates, and orders their entities.
	Name string
	// Origin is the name to show to people, and At where it is described.
	Origin string
	At     source.Span
	// Script is nil if it has none.
	Script *Script
	// Row holds the components with their first values. Label is the one that marks its entities.
	Row   *store.Table
	Label *store.Component
}

// Templates is all that the entities of a world are made from and run. It serves one world.
type Templates struct {
	// Scripts are those that the templates run, in order of first use.
	Scripts []*Script
	// Fields are the parts of Go components that serve as properties of any
	// entity that has them, whether or not its script declares them.
	Fields map[string]*Property

	byLabel map[*store.Component]*Template
}

// Add adds a template.
func (all *Templates) Add(t *Template) {
	if all.byLabel == nil {
		all.byLabel = map[*store.Component]*Template{}
	}
	all.byLabel[t.Label] = t
}

// Of returns the template of a table's entities, or nil if they have none.
func (all *Templates) Of(t *store.Table) *Template {
	for _, component := range t.Components {
		if component.Items == 0 && all.byLabel[component] != nil {
			return all.byLabel[component]
		}
	}
	return nil
}
