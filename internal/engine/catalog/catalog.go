// Package catalog compiles the scripts of a game folder, matches them with what
// a Go program offers, and makes a template of each prefab.
package catalog

import (
	"errors"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/script/diag"
)

// Catalog is a game folder, compiled and matched with a host. It serves one world.
type Catalog struct {
	Host    *Host
	Content *content.Game
	// Templates has one for each of Content.Templates, by name.
	Templates map[string]*systems.Template
	// Set is the same templates as a world takes them.
	Set systems.Templates
	// Scripts are those that the templates run, in order of first use.
	Scripts []*systems.Script
	// Scenes is in order of name.
	Scenes   []PlacedScene
	Warnings diag.List

	// prefabs and settings go by the name of the template.
	prefabs  map[string]*content.Prefab
	settings map[string][]Setting
	events   map[string]bool // the names that some script handles
}

// Setting is a first value that a prefab gives to a property.
type Setting struct {
	Path     string
	Property *systems.Property
	Value    types.Value

	at source.Span
}

// Equal reports whether two settings give one property the same value.
func (s Setting) Equal(other Setting) bool {
	return s.Path == other.Path && s.Value.ID(s.Property.Type) == other.Value.ID(other.Property.Type)
}

// Prefab returns what a template was made from.
func (c *Catalog) Prefab(t *systems.Template) *content.Prefab { return c.prefabs[t.Name] }

// Settings returns the first values that a template's prefab gives to properties.
func (c *Catalog) Settings(t *systems.Template) []Setting { return c.settings[t.Name] }

// Handles reports whether any of the scripts has a handler for an event.
func (c *Catalog) Handles(event string) bool { return c.events[event] }

// EventNames returns the events that some script handles, sorted.
func (c *Catalog) EventNames() []string { return sortedKeys(c.events) }

// TemplateOf returns the template of a table's entities, or nil if they have none.
func (c *Catalog) TemplateOf(t *store.Table) *systems.Template { return c.Set.Of(t) }

// builder makes a catalog.
type builder struct {
	*Catalog
	host    *Host
	scripts map[string]*systems.Script // nil for one that does not compile
	log     source.Log
	found   diag.List // what others have reported
	speller spell.Speller
	// unusedFields holds the fields of maps' objects that have been warned of.
	unusedFields map[unusedField]bool
}

type unusedField struct {
	script *systems.Script
	name   string
}

// Compile compiles the scripts of a game's templates and matches everything
// with the host. It changes no world. Its error is a diag.List.
func (h *Host) Compile(game *content.Game) (*Catalog, error) {
	b := builder{host: h, scripts: map[string]*systems.Script{}, Catalog: &Catalog{
		Host: h, Content: game, Scenes: numberPlacements(game), Templates: map[string]*systems.Template{},
		prefabs: map[string]*content.Prefab{}, settings: map[string][]Setting{}, events: map[string]bool{},
	}}
	if h.managed == nil {
		h.managed = systems.Managed{}
	}
	for _, prefab := range game.Templates {
		b.addTemplate(prefab)
	}
	for spelling, prefab := range game.Prefabs {
		if t := b.Templates[prefab.Name]; t != nil {
			b.Templates[spelling] = t
		}
	}
	b.checkEventTypes()
	b.Set.Scripts, b.Set.Fields = b.Scripts, h.inferredFields()
	b.Warnings = distinct(slices.Concat(h.warnings, b.found, b.log.List()))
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
	t := &systems.Template{Name: prefab.Name, Origin: prefab.Origin(), At: prefab.At, Label: b.host.managed.Label(prefab.Name)}
	needed := []*store.Component{t.Label, store.ComponentOf(components.Position)}
	var program *bytecode.Program
	if prefab.Script.Name != "" {
		if t.Script = b.script(prefab.Script); t.Script == nil {
			return
		}
		program, needed = t.Script.Program, append(needed, t.Script.Components...)
	}
	var taken *content.Property // the table that the last map was read from
	for _, given := range prefab.Properties {
		if given.IsWithin(taken) {
			continue
		}
		s, table, ok := b.setting(t, given)
		if taken = table; ok {
			b.settings[t.Name], needed = append(b.settings[t.Name], s), append(needed, s.Property.Components()...)
		}
	}
	t.Row = prefab.Row(append(needed, b.host.Needs(prefab, program)...)...)
	for _, s := range b.settings[t.Name] {
		if err := s.Property.SetInRow(t.Row, 0, s.Value); err != nil {
			b.log.Errorf(s.at, "%v", err)
		}
	}
	b.Templates[t.Name], b.prefabs[t.Name] = t, prefab
	b.Set.Add(t)
}

// setting also returns the table in which given stands, if that is a map's and so was taken whole.
func (b *builder) setting(t *systems.Template, given content.Property) (_ Setting, table *content.Property, ok bool) {
	path := strings.Split(given.Name, ".")
	p := b.namedProperty(t, given, path[0])
	for i, name := range path[1:] {
		if p == nil {
			break
		}
		if p.Type.Kind == types.KindMap {
			if table = given.Enclosing(strings.Join(path[:i+1], ".")); table != nil {
				given = *table
				break
			}
		}
		whole := p.Type
		if p = p.Part(name); p == nil {
			problem := b.log.Errorf(given.At, "`%v` has no field `%s`", whole, name)
			b.suggest(problem, name, fieldNames(whole))
		}
	}
	if p == nil {
		return Setting{}, nil, false
	}
	value, err := given.Value.As(p.Type)
	if list := diag.List(nil); errors.As(err, &list) {
		b.found = append(b.found, list...)
	} else if err != nil {
		b.log.Errorf(given.At, "%v", err)
	}
	return Setting{given.Name, p, value, given.At}, table, err == nil
}

func (b *builder) namedProperty(t *systems.Template, given content.Property, name string) *systems.Property {
	known := sortedKeys(b.host.fields)
	if t.Script != nil {
		if p, isDeclared := t.Script.Properties[name]; isDeclared {
			return p // nil if its declaration has been reported
		}
		known = append(known, sortedKeys(t.Script.Properties)...)
	}
	if f := b.host.fields[name]; f != nil && f.inferred != nil {
		return f.inferred
	}
	report := b.log.Errorf
	if given.FromMap {
		// Many objects may have the field, and one warning will do.
		key := unusedField{t.Script, name}
		if b.unusedFields[key] {
			return nil
		}
		if b.unusedFields == nil {
			b.unusedFields = map[unusedField]bool{}
		}
		b.unusedFields[key], report = true, b.log.Warnf
	}
	problem := report(given.At, "there is no property `%s`", name)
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
