package content

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/vm/fix"
)

const maxSceneMaps = 256

// Ground is what a scene has beside its entities.
type Ground struct {
	Maps []*Map
	// Grids goes by name, and holds the layers that have cells.
	Grids map[string][]*Layer
	// Marks goes by the name or the id of a map's object.
	Marks map[string]*Mark
	// SolidLayers, Solids and Paths make its [spatial.Terrain].
	SolidLayers []spatial.TileLayer
	Solids      []spatial.Solid
	Paths       spatial.Grid

	hasGrid bool
}

// Map is a map as a scene places it.
type Map struct {
	*tilemap.Map
	// File is its path as it is shown to people.
	File   string
	At     fix.Vec
	Layers []*Layer
	// HasOver says that some layer lies over the entities.
	HasOver bool

	// key stays the same while the scene and the map are edited.
	key string
	// named lists the layers under their names, their paths and the names of their groups.
	named map[string][]*Layer
}

// Layer is a layer of a Map.
type Layer struct {
	*tilemap.Layer
	*survey
	Map *Map
	// Key tells it from the scene's other layers, and stays the same while they are edited.
	Key         string
	Shown, Over bool
	// SolidIndex is its place in [Ground.SolidLayers], or -1 if none of its tiles can be solid.
	SolidIndex int

	// solidity is that of every tile, and byValue that of some values of an IntGrid.
	solidity solidity
	byValue  map[tilemap.ID]solidity
	shapes   map[tilemap.Cell]spatial.ShapeID
}

// survey is what a layer's content tells, wherever it is placed.
type survey struct {
	// Drawn are its stamps, without those of objects that become entities.
	Drawn []tilemap.Stamp
	Index *tilemap.StampIndex
	// Reach holds every tile, as drawn in a cell whose top left is 0, 0.
	Reach tilemap.Box
	// Tintable holds what to draw in place of some pictures, if the layer is OverWhite.
	Tintable map[image.Image]image.Image
	// used lists each different cell, sorted.
	used []tilemap.Cell
}

// Mark is where an object of a map is, in the world.
type Mark struct {
	Centre fix.Vec
	Path   []fix.Vec
	// isNamed is false for a mark that goes by its object's id.
	isNamed bool
}

// PointOf converts a vector exactly.
func PointOf(v fix.Vec) tilemap.Point { return tilemap.Point{X: v.X.Float64(), Y: v.Y.Float64()} }

// rawPoint rounds a point to the nearest fixed-point one.
func rawPoint(p tilemap.Point) spatial.Point {
	return spatial.Point{int64(math.Round(p.X * float64(fix.One))), int64(math.Round(p.Y * float64(fix.One)))}
}

// World returns where a point of the map is in the world.
func (m *Map) World(p tilemap.Point) fix.Vec { return rawPoint(p).Add(spatial.PointOf(m.At)).Vec() }

// CellAt returns the cell that holds a point of the world, and whether the layer has it.
func (l *Layer) CellAt(point fix.Vec) (image.Point, bool) {
	cell := l.Grid.CellAt(PointOf(point).Sub(PointOf(l.Map.At)))
	return cell, cell.In(l.Grid.Range)
}

// readMap reads one [[map]].
func (r *sceneReader) readMap(table *Value) {
	m := new(Map)
	var path string
	var solid, oneWay, over, hide []Ref
	before := len(r.log.Problems)
	r.table(table, keys{
		"file": into(&path, r.path), "level": func(v *Value) { r.text(v) }, "at": into(&m.At, r.vector),
		"solid": into(&solid, r.words), "one_way": into(&oneWay, r.words), "over": into(&over, r.words), "hide": into(&hide, r.words),
	})
	file, level, ground := table.byKey["file"], table.byKey["level"], &r.scene.Ground
	path, err := r.Files.Resolve(".", path)
	switch {
	case len(r.log.Problems) > before:
		return
	case file == nil || file.text == "":
		r.log.Errorf(table.At, "a map needs `file`").Helpf("write `file = \"maps/cave.tmx\"`")
		return
	case err != nil:
		r.log.Errorf(file.At, "%v", err)
		return
	case len(ground.Maps) == maxSceneMaps:
		r.log.Errorf(table.At, "the scene `%s` has too many maps: the limit is %d", r.scene.Name, maxSceneMaps)
		return
	}
	if m.Map = r.mapFiles().open(path, file.At, level); m.Map == nil {
		return
	}
	if r.maps.loader.Begin(); !r.maps.loader.Take(tilemap.PartQuota, int64(len(m.Map.Layers)), file.At) {
		return
	}
	m.File, m.key = r.Files.Shown(path), path+"#"+cmp.Or(level, new(Value)).text
	if uses := r.count("map " + m.key); uses > 1 {
		m.key += fmt.Sprint("#", uses)
	}
	m.key = r.file + "#" + m.key
	r.listLayers(m)
	r.eachNamed(m, over, func(l *Layer) { l.Over, m.HasOver = true, true })
	r.eachNamed(m, hide, func(l *Layer) { l.Shown = false })
	r.markSolid(m, solid, blocks)
	r.markSolid(m, oneWay, blocksFromAbove)
	r.checkPictures(m)
	for _, l := range m.Layers {
		r.addObjects(l)
		r.addSolids(l)
	}
	if ground.Maps = append(ground.Maps, m); len(ground.Maps) == 1 {
		ground.Paths = m.cells(&m.Grid)
	}
}

// count returns how often it has been called with a key, for this file.
func (r *sceneReader) count(key string) int {
	r.variants["\n"+key]++
	return r.variants["\n"+key]
}

func (r *sceneReader) listLayers(m *Map) {
	ground := &r.scene.Ground
	if m.named = map[string][]*Layer{}; ground.Grids == nil {
		ground.Grids, ground.Marks = map[string][]*Layer{}, map[string]*Mark{}
	}
	for _, layer := range m.Map.Layers {
		l := &Layer{Layer: layer, survey: r.maps.survey(layer), Map: m, Key: m.key + "#" + layer.Name, Shown: layer.Visible, SolidIndex: -1}
		l.Key += fmt.Sprint("#", r.count("layer "+l.Key))
		l.solidity, m.Layers = solidityOf(layer.Solid, layer.OneWay), append(m.Layers, l)
		path := append(slices.Clip(l.Groups), l.Name)
		for _, name := range slices.Compact([]string{l.Name, strings.Join(path, "/")}) {
			if m.named[name] = append(m.named[name], l); l.Cells != nil {
				ground.Grids[name] = append(ground.Grids[name], l)
			}
		}
		for _, group := range l.Groups {
			m.named[group] = append(m.named[group], l)
		}
	}
	delete(m.named, "")
}

func (r *sceneReader) eachNamed(m *Map, names []Ref, change func(*Layer)) {
	for _, name := range names {
		if m.named[name.Name] == nil {
			r.noSuchLayer(m, name.Name, name.At)
			return
		}
		for _, l := range m.named[name.Name] {
			change(l)
		}
	}
}

func (r *sceneReader) noSuchLayer(m *Map, name string, at source.Span) {
	r.suggestAmong(r.log.Errorf(at, "%s has no layer `%s`", m.File, name), "layers", name, sortedKeys(m.named))
}

func (f *mapFiles) survey(layer *tilemap.Layer) *survey {
	if known := f.surveys[layer]; known != nil {
		return known
	}
	s := &survey{Drawn: layer.Stamps}
	if f.surveys[layer] = s; len(layer.Objects) > 0 {
		s.Drawn = slices.DeleteFunc(slices.Clone(s.Drawn), func(stamp tilemap.Stamp) bool { return f.prefab(stamp.Object.Class) != nil })
	}
	if layer.RepeatX && layer.RepeatY {
		s.Drawn = []tilemap.Stamp{enlarged(s.Drawn[0])}
	}
	if s.Index = tilemap.NewStampIndex(s.Drawn); layer.Cells == nil {
		return s
	}
	seen, last := map[tilemap.Cell]bool{}, tilemap.Cell(0)
	for _, cell := range layer.Cells.All() {
		if cell != last {
			seen[cell], last = true, cell
		}
	}
	for cell := range seen {
		s.used, s.Reach = append(s.used, cell), layer.Widen(s.Reach, cell)
	}
	slices.Sort(s.used)
	if i := slices.IndexFunc(s.used, func(c tilemap.Cell) bool { return layer.Tiles.Tile(c.ID()) == nil }); i >= 0 && !layer.Stamped {
		f.b.log.Warnf(layer.At, "the layer `%s` has the tile %d, which no tileset has: it is not drawn", layer.Name, s.used[i].ID())
	}
	return s
}

// enlarged makes one picture of many copies of a tiny one, since each copy costs a frame as much as a sprite.
func enlarged(stamp tilemap.Stamp) tilemap.Stamp {
	const side = 64
	own, size := stamp.Tile.Picture.Image, stamp.Tile.Source.Size()
	if own == nil || size.X*size.Y > side*side/4 {
		return stamp
	}
	copies := image.Pt(max(side/size.X, 1), max(side/size.Y, 1))
	pattern := image.NewNRGBA(image.Rect(0, 0, copies.X*size.X, copies.Y*size.Y))
	for y := range pattern.Rect.Max.Y {
		for x := range pattern.Rect.Max.X {
			pattern.Set(x, y, own.At(x%size.X, y%size.Y))
		}
	}
	stamp.Tile = &tilemap.Tile{Picture: &tilemap.Picture{Image: pattern}, Source: pattern.Rect, Set: stamp.Tile.Set, Details: tilemap.Plain}
	stamp.Place = tilemap.Onto(tilemap.Box{Max: tilemap.PointOf(copies)}).Then(stamp.Place)
	return stamp
}

// eachPicture visits that of each tile and frame that the layer shows as it was saved. It may be nil.
func (l *Layer) eachPicture(visit func(*tilemap.Picture)) {
	visitTile := func(tile *tilemap.Tile) {
		if tile != nil {
			visit(tile.Picture)
			for _, frame := range tile.Frames {
				visit(frame.Tile.Picture)
			}
		}
	}
	for _, stamp := range l.Drawn {
		visitTile(stamp.Tile)
	}
	for _, cell := range l.used {
		visitTile(l.Tiles.Tile(cell.ID()))
	}
}

// checkPictures reports those that are missing, and prepares those of tinted layers.
func (r *sceneReader) checkPictures(m *Map) {
	for _, l := range m.Layers {
		if !l.Shown {
			continue
		}
		l.eachPicture(func(p *tilemap.Picture) {
			if r.maps.report(p, true); l.OverWhite && p != nil {
				l.Tintable = r.maps.makeTintable(p.Image)
			}
		})
	}
	for _, picture := range m.Pictures {
		r.maps.report(picture, false)
	}
}
