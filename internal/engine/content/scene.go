package content

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/vm/fix"
)

// additionSuffix ends the name of a file that adds to a scene. Such files do not replace one another.
const additionSuffix = ".add.toml"

// IsAddition reports whether a file adds entities to a scene.
func IsAddition(name string) bool {
	return strings.HasPrefix(name, scenesFolder+"/") && strings.HasSuffix(strings.ToLower(name), additionSuffix)
}

func (b *builder) sceneFiles() map[string]string {
	files := b.catalog(scenesFolder, ".toml")
	maps.DeleteFunc(files, func(_, file string) bool { return IsAddition(file) })
	return files
}

func (b *builder) loadScenes(files map[string]string, layers []*layer) {
	b.Scenes = map[string]*Scene{}
	for _, name := range sortedKeys(files) {
		b.Scenes[name] = &Scene{Name: name, Background: b.Manifest.Background}
		b.readScene(b.Scenes[name], files[name], b.readTop(files[name]))
	}
	for _, l := range layers {
		for _, file := range l.names() {
			if IsAddition(file) {
				b.readAddition(l, file)
			}
		}
	}
}

func (b *builder) readAddition(l *layer, file string) {
	name := file[len(scenesFolder)+1 : len(file)-len(additionSuffix)]
	table := b.read(l, file)
	if scene := b.Scenes[name]; scene != nil {
		b.readScene(scene, path.Join(l.mod, file), table)
		return
	}
	problem := b.log.Errorf(table.At, "there is no scene `%s` to add to", name)
	if nearest := b.nearest(name, sortedKeys(b.Scenes)); nearest != "" {
		problem.Helpf("did you mean to call this file %s%s?", nearest, additionSuffix)
	}
}

// sceneReader reads one file's entities into a scene.
type sceneReader struct {
	*builder
	scene *Scene
	file  string
	// variants counts the templates made so far from each prefab and script.
	variants map[string]int
}

func (b *builder) readScene(scene *Scene, file string, table *Value) {
	r := sceneReader{builder: b, scene: scene, file: file, variants: map[string]int{}}
	b.table(table, keys{
		"background": into(&scene.Background, b.color),
		"entity":     r.each("entity", r.entity),
		"grid":       r.each("grid", r.grid),
	})
}

func (r *sceneReader) each(header string, read func(*Value)) func(*Value) {
	return func(v *Value) {
		for _, table := range r.list(v, "entries that each start with `[["+header+"]]`") {
			if len(r.Templates) <= maxTemplates {
				read(table)
			}
		}
	}
}

func (r *sceneReader) prefab(v *Value) *Prefab {
	return r.Prefabs[lookUp(r.builder, v, prefabsFolder, ".toml", r.Prefabs).Name]
}

func (r *sceneReader) entity(table *Value) {
	placement := Placement{Count: 1, Placed: table.byKey["at"] != nil || table.byKey["area"] != nil}
	var variant Prefab
	if named := table.byKey["prefab"]; named != nil {
		if placement.Prefab = r.prefab(named); placement.Prefab != nil {
			variant = *placement.Prefab
		}
	}
	reader := r.newPrefabReader(&variant, table)
	changes := placement.Prefab == nil || reader.changesPrefab()
	reader.read(keys{
		"prefab": func(*Value) {},
		"at":     into(&placement.At, r.vector),
		"area":   into(&placement.Area, r.extent),
		"count":  func(v *Value) { placement.Count = r.between(v, 0, maxSceneEntities) },
	})
	if changes {
		placement.Prefab = r.addVariant(variant, placement.Prefab, table.At)
	}
	r.place(placement, table.At)
}

// addVariant names a template so that most edits to the scene leave the name as it is.
func (r *sceneReader) addVariant(variant Prefab, base *Prefab, at source.Span) *Prefab {
	kind := variant.Name + ":" + variant.Script.Name
	if base != nil && base.Script == variant.Script {
		kind = base.Name
	}
	r.variants[kind]++
	variant.origin = cmp.Or(variant.Name, r.file)
	variant.Name, variant.Base, variant.At = fmt.Sprintf("%s#%s#%d", r.file, kind, r.variants[kind]), base, at
	r.addTemplate(&variant)
	return &variant
}

func (r *sceneReader) place(placement Placement, at source.Span) {
	if r.scene.entities > maxSceneEntities {
		return
	}
	if r.scene.entities += placement.Count; r.scene.entities > maxSceneEntities {
		r.log.Errorf(at, "the scene `%s` has too many entities: the limit is %d", r.scene.Name, maxSceneEntities)
	}
	r.scene.Placements = append(r.scene.Placements, placement)
}

func (r *sceneReader) grid(table *Value) {
	var first, cell fix.Vec
	var rows []*Value
	legend := map[rune]*Prefab{}
	r.table(table, keys{
		"at":     into(&first, r.vector),
		"cell":   into(&cell, r.vector),
		"legend": func(v *Value) { r.readLegend(v, legend) },
		"rows":   func(v *Value) { rows = r.list(v, "a list of texts, one for each row") },
	})
	for _, needed := range []string{"cell", "legend", "rows"} {
		if table.byKey[needed] == nil {
			if !table.misspelt {
				r.log.Errorf(table.At, "a grid needs `%s`", needed)
			}
			return
		}
	}
	for y, row := range rows {
		for x, letter := range []rune(r.text(row)) {
			at := first.Add(fix.Vec{X: cell.X * fix.Fix(x), Y: cell.Y * fix.Fix(y)})
			if prefab, known := legend[letter]; known {
				r.place(Placement{Prefab: prefab, At: at, Placed: true, Count: 1, Live: true}, row.At)
			} else if letter != ' ' && letter != '.' {
				r.log.Errorf(row.At, "`%c` is not in the legend", letter)
				break
			}
		}
	}
}

func (r *sceneReader) readLegend(table *Value, legend map[rune]*Prefab) {
	for _, e := range r.entries(table) {
		letter, size := utf8.DecodeRuneInString(e.key)
		if size == 0 || size != len(e.key) {
			r.log.Errorf(e.at, "a legend's key is one character")
		}
		if legend[letter] = r.prefab(e.value); e.value.text == "" {
			r.log.Errorf(e.at, "`%s` needs the name of a prefab", e.key)
		}
	}
}
