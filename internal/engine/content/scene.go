package content

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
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
		"map":        r.each("map", r.readMap),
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
	placement.Prefab = r.template(table, keys{
		"at":    into(&placement.At, r.vector),
		"area":  into(&placement.Area, r.extent),
		"count": func(v *Value) { placement.Count = r.between(v, 0, maxSceneEntities) },
	})
	r.place(placement, table.At)
}

// template reads a table that names a prefab, changes one, or describes its own. It may have some more keys.
func (r *sceneReader) template(table *Value, more keys) *Prefab {
	var base *Prefab
	var variant Prefab
	if named := table.byKey["prefab"]; named != nil {
		if base = r.prefab(named); base != nil {
			variant = *base
		}
	}
	reader := r.newPrefabReader(&variant, table)
	changes := base == nil || reader.changesPrefab()
	more["prefab"] = func(*Value) {}
	if reader.read(more); !changes {
		return base
	}
	return r.addVariant(variant, base, table.At)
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
