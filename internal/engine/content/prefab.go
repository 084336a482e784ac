package content

import (
	"maps"
	"slices"
	"strings"
)

func (b *builder) loadPrefabs() {
	b.Prefabs = map[string]*Prefab{}
	files, additions := b.prefabFiles()
	for _, name := range sortedKeys(files) {
		table := b.readPrefabTable(name, files[name], additions[name])
		prefab := &Prefab{Name: name, At: table.At}
		b.newPrefabReader(prefab, table).read(nil)
		b.Prefabs[name] = prefab
		b.addTemplate(prefab)
	}
}

func (b *builder) addTemplate(p *Prefab) {
	if b.Templates = append(b.Templates, p); len(b.Templates) == maxTemplates+1 {
		b.log.Errorf(p.At, "the game has too many prefabs and scene entries that change theirs: the limit is %d", maxTemplates).
			Helpf("give entities that are alike a prefab of their own")
	}
}

// prefabReader reads a table into a prefab, on top of what that holds.
type prefabReader struct {
	*builder
	prefab *Prefab
	source *Value
	// known holds the keys of a prefab, and nested those of its tables.
	known  keys
	nested map[string]keys
	// wellFormed holds the nested tables that were read without a mistake.
	wellFormed map[string]*Value
	afterwards []func()
}

func (b *builder) newPrefabReader(p *Prefab, source *Value) *prefabReader {
	r := &prefabReader{builder: b, prefab: p, source: source, nested: map[string]keys{}, wellFormed: map[string]*Value{}}
	r.known = keys{
		"script": func(v *Value) {
			p.Script = lookUp(b, v, scriptsFolder, ".tapir", b.scripts)
			p.Script.Name = b.scripts[p.Script.Name]
		},
		"properties": func(v *Value) { p.Properties = b.appendProperties(slices.Clip(p.Properties), nil, v) },
	}
	for _, d := range descriptions {
		d.read(r)
	}
	return r
}

func (r *prefabReader) addKey(key string, read func(*Value)) {
	table, inner, isNested := strings.Cut(key, ".")
	if !isNested {
		r.known[key] = read
		return
	}
	if r.nested[table] == nil {
		r.nested[table] = keys{}
		r.known[table] = func(v *Value) {
			before := len(r.log.Problems)
			if r.table(v, r.nested[table]); len(r.log.Problems) == before {
				r.wellFormed[table] = v
			}
		}
	}
	r.nested[table][inner] = read
}

// changesPrefab reports whether the table has any key of a prefab.
func (r *prefabReader) changesPrefab() bool {
	return slices.ContainsFunc(r.source.entries, func(e entry) bool { return r.known[e.key] != nil })
}

// read reads the table, which may have some other keys too.
func (r *prefabReader) read(others keys) {
	maps.Copy(r.known, others)
	r.table(r.source, r.known)
	r.prefab.traits = traitsOf(r.source)
	for _, finish := range r.afterwards {
		finish()
	}
}

// appendProperties flattens tables into paths, so that `position.x = 1` leaves y alone.
func (b *builder) appendProperties(list []Property, within *Property, table *Value) []Property {
	const maxPathBytes = 1024
	prefix := ""
	if within != nil {
		prefix = within.Name + "."
	}
	for _, e := range b.entries(table) {
		switch name := prefix + e.key; {
		case len(list) >= maxProperties:
			b.log.Errorf(e.at, "there are too many properties: the limit is %d", maxProperties)
			return list
		case len(name) > maxPathBytes:
			b.log.Errorf(e.at, "this property's path is longer than %d bytes", maxPathBytes)
		case len(e.value.entries) > 0:
			list = b.appendProperties(list, &Property{Name: name, At: e.at, Value: *e.value, within: within}, e.value)
		default:
			list = append(list, Property{Name: name, At: e.at, Value: *e.value, within: within})
		}
	}
	return list
}

// Enclosing returns the table with a path in which p was written, or nil.
func (p Property) Enclosing(path string) *Property {
	table := p.within
	for table != nil && table.Name != path {
		table = table.within
	}
	return table
}

// IsWithin reports whether p was written in a table that Enclosing returned.
func (p Property) IsWithin(table *Property) bool {
	return table != nil && p.Enclosing(table.Name) == table
}
