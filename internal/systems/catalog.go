package systems

import (
	"errors"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/script/diag"
)

// Catalog is a game folder, compiled and matched with a host. It serves one world.
type Catalog struct {
	Content *content.Game
	// Templates has one for each of Content.Templates, by each spelling of its name.
	Templates map[string]*Template
	// Scripts are those that the templates run, in order of first use.
	Scripts  []*Script
	Warnings diag.List

	byLabel map[*store.Component]*Template
	events  map[string]bool // the names that some script handles
}

// Template is what entities are made from.
type Template struct {
	Prefab *content.Prefab
	// Script is nil if the prefab has none.
	Script *Script
	// Row holds the components with their first values.
	Row *store.Table

	label    *store.Component
	settings []setting
}

// setting is a first value that a prefab gives to a property.
type setting struct {
	path     string
	property *Property
	value    types.Value
}

// Handles reports whether any of the scripts has a handler for an event.
func (c *Catalog) Handles(event string) bool { return c.events[event] }

// EventNames returns the events that some script handles, sorted.
func (c *Catalog) EventNames() []string { return sortedKeys(c.events) }

// TemplateOf returns the template of a table's entities, or nil if they have none.
func (c *Catalog) TemplateOf(t *store.Table) *Template {
	for _, component := range t.Components {
		if component.Items == 0 && c.byLabel[component] != nil {
			return c.byLabel[component]
		}
	}
	return nil
}

// builder makes a catalog.
type builder struct {
	*Catalog
	host    *Host
	scripts map[string]*Script // nil for one that does not compile
	log     source.Log
	found   diag.List // what others have reported
	speller spell.Speller
}

// Compile compiles the scripts of a game's templates and matches everything
// with the host. It changes no world. Its error is a diag.List.
func (h *Host) Compile(game *content.Game) (*Catalog, error) {
	b := builder{host: h, scripts: map[string]*Script{}, Catalog: &Catalog{
		Content: game, Templates: map[string]*Template{}, byLabel: map[*store.Component]*Template{}, events: map[string]bool{},
	}}
	for _, prefab := range game.Templates {
		b.addTemplate(prefab)
	}
	for spelling, prefab := range game.Prefabs {
		if t := b.Templates[prefab.Name]; t != nil {
			b.Templates[spelling] = t
		}
	}
	b.checkEventTypes()
	b.Warnings = distinct(append(b.found, b.log.List()...))
	if err := b.Warnings.Err(); err != nil {
		return nil, err
	}
	return b.Catalog, nil
}

// distinct drops the repeats that come of scripts sharing an import, and of scene entries sharing a prefab.
func distinct(list diag.List) diag.List {
	type key struct {
		file, message string
		at            diag.Range
	}
	seen := map[key]bool{}
	return slices.DeleteFunc(list, func(d diag.Diagnostic) bool {
		k := key{d.File, d.Message, d.Range}
		defer func() { seen[k] = true }()
		return seen[k]
	})
}

func (b *builder) addTemplate(prefab *content.Prefab) {
	// A label's name sorts before any other, which orders entities by prefab.
	label := b.host.managedComponent("#"+prefab.Name, func(name string) *store.Component { return store.NewRuns[int32](name, 0) })
	t := &Template{Prefab: prefab, label: label}
	needed := []*store.Component{label, store.ComponentOf(components.Position)}
	var program *bytecode.Program
	if prefab.Script.Name != "" {
		if t.Script = b.script(prefab.Script); t.Script == nil {
			return
		}
		program, needed = t.Script.Program, append(needed, t.Script.components...)
	}
	for _, given := range prefab.Properties {
		if s, ok := b.setting(t, given); ok {
			t.settings, needed = append(t.settings, s), append(needed, s.property.components...)
		}
	}
	t.Row = prefab.Row(append(needed, b.host.Needs(prefab, program)...)...)
	for _, s := range t.settings {
		s.property.set(inRow(t.Row, 0), s.value)
	}
	b.Templates[prefab.Name], b.byLabel[label] = t, t
}

func (b *builder) setting(t *Template, given content.Property) (setting, bool) {
	path := strings.Split(given.Name, ".")
	p := b.namedProperty(t, given, path[0])
	for _, name := range path[1:] {
		if p == nil {
			break
		}
		whole := p.Type
		if p = p.part(name); p == nil {
			problem := b.log.Errorf(given.At, "`%v` has no field `%s`", whole, name)
			b.suggest(problem, name, fieldNames(whole))
		}
	}
	if p == nil {
		return setting{}, false
	}
	value, err := given.Value.As(p.Type)
	if list := diag.List(nil); errors.As(err, &list) {
		b.found = append(b.found, list...)
	} else if err != nil {
		b.log.Errorf(given.At, "%v", err)
	}
	return setting{given.Name, p, value}, err == nil
}

func (b *builder) namedProperty(t *Template, given content.Property, name string) *Property {
	known := sortedKeys(b.host.fields)
	if t.Script != nil {
		if p, isDeclared := t.Script.properties[name]; isDeclared {
			return p // nil if its declaration has been reported
		}
		known = append(known, sortedKeys(t.Script.properties)...)
	}
	if f := b.host.fields[name]; f != nil && f.natural != nil {
		return f.natural
	}
	problem := b.log.Errorf(given.At, "there is no property `%s`", name)
	if t.Script != nil {
		problem.Helpf("declare it in %s, as in `property %s: int;`", t.Script.Program.Name(), name)
	} else {
		problem.Helpf("give this a `script` that declares it")
	}
	b.suggest(problem, name, slices.DeleteFunc(known, func(other string) bool { return other == name }))
	return nil
}

func (b *builder) suggest(problem *source.Problem, name string, known []string) {
	if nearest := b.speller.Nearest(name, slices.Values(known)); nearest != "" {
		problem.Helpf("did you mean `%s`?", nearest)
	}
}

func fieldNames(t *types.Type) []string {
	names := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		names[i] = f.Name
	}
	return names
}
