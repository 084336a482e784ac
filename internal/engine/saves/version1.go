package saves

import (
	"cmp"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/systems"
)

// A save of version 1 does not describe its scenes. It names the template of a
// scene entry as "file#kind#n", by its place among those of its kind, so what the
// entry has become must be guessed from the saved entities themselves.

// splitVariantName returns "file#kind#" and true for the name of a scene entry's template.
func splitVariantName(name string) (group string, isVariant bool) {
	group = strings.TrimRight(name, "0123456789")
	return group, group != name && strings.HasSuffix(group, "#") && strings.Count(group, "#") >= 2 && variantFile.MatchString(group)
}

// variantFile matches the start of a variant's name, which may have a mod's name before it.
var variantFile = regexp.MustCompile(`(?:^|/)scenes/(.*?)(?i:(?:\.add)?\.toml)#`)

// sceneIn returns the scene in the name of a variant.
func sceneIn(name string) string { return variantFile.FindStringSubmatch(name)[1] }

// kindIn returns the kind in the name of a group.
func kindIn(group string) string {
	return strings.TrimSuffix(group[variantFile.FindStringIndex(group)[1]:], "#")
}

// savedVariant is the first table of a variant, as a trial load has drafted it.
type savedVariant struct {
	name string
	rows systems.Rows
	// had are the components that the save gives it, or says that it lost.
	had []*store.Component
}

// guesser finds the templates for the variants in a save of version 1.
type guesser struct {
	catalog *catalog.Catalog
	// groups holds the catalog's variants, and places where the first entity of each is put.
	groups map[string][]*systems.Template
	places map[string]*content.Placement
	saved  map[string][]savedVariant
}

func newGuesser(c *catalog.Catalog) *guesser {
	g := &guesser{c, map[string][]*systems.Template{}, map[string]*content.Placement{}, map[string][]savedVariant{}}
	for _, scene := range c.Scenes {
		for i, p := range scene.Placements {
			if group, isVariant := splitVariantName(p.Prefab.Name); isVariant && p.Prefab.IsVariant() && g.places[p.Prefab.Name] == nil {
				g.groups[group], g.places[p.Prefab.Name] = append(g.groups[group], c.Templates[p.Prefab.Name]), &scene.Placements[i]
			}
		}
	}
	return g
}

// standIn returns a template with the right script, into which a trial can load a variant, or nil.
func (g *guesser) standIn(name string) *systems.Template {
	if group, _ := splitVariantName(name); len(g.groups[group]) > 0 {
		return g.groups[group][0]
	}
	return nil
}

func (g *guesser) note(v savedVariant) {
	const mostInGroup = 1000 // every pair is compared
	group, _ := splitVariantName(v.name)
	if len(g.groups[group]) <= mostInGroup && len(g.saved[group]) < 2*mostInGroup &&
		!slices.ContainsFunc(g.saved[group], func(other savedVariant) bool { return other.name == v.name }) {
		g.saved[group] = append(g.saved[group], v)
	}
}

// clues tells in what an entity is still as a template would have made it.
type clues struct {
	x, y bool
	// values names the components and properties.
	values []string
}

func (c clues) score() int {
	score := 3 * len(c.values)
	for _, same := range []bool{c.x, c.y} {
		if same {
			score += 2
		}
	}
	return score
}

// outweigh reports whether c has every one of the others, and more.
func (c clues) outweigh(others clues) bool {
	return c.score() > others.score() && (c.x || !others.x) && (c.y || !others.y) &&
		!slices.ContainsFunc(others.values, func(name string) bool { return !slices.Contains(c.values, name) })
}

// compare reports false if the entry gives a component that v never had.
func (g *guesser) compare(v savedVariant, t *systems.Template) (found clues, possible bool) {
	table, row := v.rows.Table, v.rows.Start
	base := g.catalog.Prefab(t).Base
	possible = true
	for _, c := range t.Row.Components {
		switch {
		case !content.IsComponent(c) || c == store.ComponentOf(components.Position):
		case !slices.Contains(v.had, c):
			possible = possible && base != nil && g.catalog.Templates[base.Name].Row.Has(c)
		case table.Has(c) && reflect.DeepEqual(reflect.NewAt(c.Type, table.Address(c, row)).Interface(), reflect.NewAt(c.Type, t.Row.Address(c, 0)).Interface()):
			found.values = append(found.values, c.Name)
		}
	}
	for _, s := range g.catalog.Settings(t) {
		held := !slices.ContainsFunc(s.Property.Components(), func(c *store.Component) bool { return !table.Has(c) })
		if held && s.Property.InRow(table, row).ID(s.Property.Type) == s.Value.ID(s.Property.Type) {
			found.values = append(found.values, s.Path)
		}
	}
	if positions := store.Values[components.PositionData](table, components.Position); positions != nil && g.places[t.Name].Placed {
		at := g.places[t.Name].At
		found.x, found.y = positions[row].X == at.X, positions[row].Y == at.Y
	}
	return found, possible
}

// guess adds to variants what each saved one of an edited group has become.
func (g *guesser) guess(variants map[string]variant) {
	for group, saved := range g.saved {
		if !g.wasEdited(saved, g.groups[group]) {
			continue
		}
		type candidate struct {
			name     string
			template *systems.Template
			score    int
			// doubtful is set if it would give the entity a component, and is not known by its place.
			doubtful bool
		}
		var candidates []candidate
		for _, v := range saved {
			variants[v.name] = variant{kind: kindIn(group)}
			for _, t := range g.groups[group] {
				found, possible := g.compare(v, t)
				score := 4 * found.score()
				if possible {
					score += 2
				}
				if t.Name == v.name {
					score++
				}
				if score > 0 {
					candidates = append(candidates, candidate{v.name, t, score, !possible && (!found.x || !found.y)})
				}
			}
		}
		slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		taken := map[*systems.Template]bool{}
		for _, c := range candidates {
			if v := variants[c.name]; v.now == nil && !taken[c.template] {
				taken[c.template], variants[c.name] = true, variant{v.kind, c.template, c.doubtful}
			}
		}
		if plain := g.plainPrefab(group); plain != nil { // an entry may have lost all its keys, and not be gone
			for _, v := range saved {
				if variants[v.name].now == nil {
					variants[v.name] = variant{kind: kindIn(group), now: plain, doubtful: true}
				}
			}
		}
	}
}

// plainPrefab returns the prefab of a group, if an entry of its scene places that unchanged.
func (g *guesser) plainPrefab(group string) *systems.Template {
	scene, kind := g.catalog.Content.Scenes[sceneIn(group)], kindIn(group)
	if scene != nil && slices.ContainsFunc(scene.Placements, func(p content.Placement) bool { return !p.Live && p.Prefab.Name == kind }) {
		return g.catalog.Templates[kind]
	}
	return nil
}

// wasEdited asks for more than one coincidence, since a save must load exactly
// into the game that wrote it, whatever its scripts have done to their entities.
func (g *guesser) wasEdited(saved []savedVariant, group []*systems.Template) bool {
	misfits := 0
	for _, v := range saved {
		own := g.catalog.Templates[v.name]
		if !slices.Contains(group, own) {
			return true
		}
		ownClues, possible := g.compare(v, own)
		if !possible {
			return true
		}
		for _, t := range group {
			if found, possible := g.compare(v, t); possible && found.outweigh(ownClues) {
				// Another entry's place and values, both, are two coincidences.
				if misfits++; (found.x && !ownClues.x || found.y && !ownClues.y) && len(found.values) > len(ownClues.values) {
					misfits++
				}
				break
			}
		}
	}
	return misfits >= 2
}
