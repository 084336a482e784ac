// Package tiled reads the maps that Tiled saves, with their tilesets and templates.
//
// Any of those files may be XML or JSON. Both are first read into a tree of
// elements that is shaped as the XML is, so all that gives them meaning is written once.
package tiled

import (
	"cmp"
	"image"
	"image/color"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
)

// Reader reads maps. Those of one Reader share their tilesets.
type Reader struct {
	*tilemap.Loader
	// tilesets and templates go by path.
	tilesets  map[string]*tileset
	templates map[string]*template
}

// NewReader returns a reader that finds files and logs mistakes through l.
func NewReader(l *tilemap.Loader) *Reader {
	return &Reader{Loader: l, tilesets: map[string]*tileset{}, templates: map[string]*template{}}
}

// mapReader reads one map.
type mapReader struct {
	*Reader
	*tilemap.Map
	path     string
	infinite bool
	sets     tilesets
	// layers counts groups too.
	layers int
	// painted holds the cells of an infinite map's chunks.
	painted image.Rectangle
}

// Read returns the map in a file that has some path, or nil after logging an error.
func (r *Reader) Read(path string, file *source.File) *tilemap.Map {
	r.Begin()
	root := r.parse(file, "map")
	if root == nil {
		return nil
	}
	m := mapReader{Reader: r, Map: new(tilemap.Map), path: path, infinite: root.flag("infinite", false)}
	if m.readGrid(root); r.Failed() {
		return nil
	}
	m.Background = r.color(root, "backgroundcolor", color.NRGBA{})
	m.ParallaxOrigin = r.point(root, "parallaxoriginx", "parallaxoriginy", 0)
	if m.sets = r.readTilesets(root, path); r.Failed() {
		return nil
	}
	for _, set := range m.sets.own {
		m.Pictures = append(m.Pictures, set.pictures...)
	}
	m.readGroup(root, inherited{Layer: *tilemap.NewLayer("", root.at), opacity: 1})
	if !m.painted.Empty() {
		m.Grid.Range = m.painted
		if r.CheckSize(&m.Grid, root.at); r.Failed() {
			return nil
		}
	}
	for _, layer := range m.Layers {
		layer.Grid.Range = m.Grid.Range
	}
	bounds := m.Grid.Bounds()
	m.Bounds = image.Rectangle{Min: bounds.Min.Floor(), Max: bounds.Max.Round().Floor()}
	if r.Failed() {
		return nil
	}
	return m.Map
}

// parse returns the root of a file that should be a map, a tileset or a template, or nil.
func (r *Reader) parse(file *source.File, kind string) *element {
	var root *element
	switch text := strings.TrimSpace(file.Text); {
	case strings.HasPrefix(text, "<"):
		root = r.parseXML(file)
	case strings.HasPrefix(text, "{"):
		root = r.parseJSON(file, kind)
	}
	switch {
	case r.Failed():
		return nil
	case root == nil || root.name != kind:
		r.Errorf(source.Span{File: file}, "this is not a %s of Tiled's", kind)
		return nil
	}
	return root
}

func (m *mapReader) readGrid(root *element) {
	g := &m.Grid
	g.Cell = image.Pt(m.whole(root, "tilewidth", 1, tilemap.MaxTileSide), m.whole(root, "tileheight", 1, tilemap.MaxTileSide))
	g.Range.Max = image.Pt(m.whole(root, "width", 0, tilemap.MaxSide), m.whole(root, "height", 0, tilemap.MaxSide))
	switch orientation := cmp.Or(root.get("orientation"), "orthogonal"); orientation {
	case "orthogonal":
		order := root.get("renderorder")
		g.Leftward, g.Upward = strings.HasPrefix(order, "left"), strings.HasSuffix(order, "up")
	case "isometric":
		g.Orientation, g.Origin.X = tilemap.Isometric, float64(g.Range.Max.Y*g.Cell.X/2)-float64(g.Cell.X)/2
	case "staggered", "hexagonal":
		g.Orientation, g.StaggerX, g.StaggerEven = tilemap.Staggered, root.get("staggeraxis") == "x", root.get("staggerindex") == "even"
		g.Cell = image.Pt(max(g.Cell.X&^1, 2), max(g.Cell.Y&^1, 2))
		if orientation == "hexagonal" {
			g.Orientation, g.Side = tilemap.Hexagonal, m.whole(root, "hexsidelength", 0, tilemap.MaxTileSide)
		}
	default:
		m.Errorf(root.at, "a map that is `%.40s` can't be drawn", orientation).
			Helpf("make it orthogonal, isometric, staggered or hexagonal")
	}
	m.CheckSize(g, root.at)
}

// inherited is what a group hands down to its layers.
type inherited struct {
	tilemap.Layer
	offset  tilemap.Point
	opacity float64
}

func (m *mapReader) readGroup(group *element, outer inherited) {
	for _, e := range group.children {
		if !slices.Contains([]string{"group", "layer", "objectgroup", "imagelayer"}, e.name) || m.Failed() {
			continue
		}
		if m.layers++; m.layers > tilemap.MaxLayers || len(outer.Groups) > tilemap.MaxDepth {
			m.Errorf(e.at, "there are too many layers: the limits are %d, in groups %d deep", tilemap.MaxLayers, tilemap.MaxDepth)
			return
		}
		own := m.inherit(e, outer)
		if e.name == "group" {
			own.Groups = append(slices.Clip(own.Groups), own.Name)
			m.readGroup(e, own)
			continue
		}
		layer := &own.Layer
		layer.Tint.A = tilemap.Alpha(own.opacity)
		switch m.Layers = append(m.Layers, layer); e.name {
		case "layer":
			m.readTileLayer(e, layer, own.offset)
		case "objectgroup":
			m.readObjectLayer(e, layer, own.offset)
		default:
			m.readPictureLayer(e, layer, own.offset)
		}
	}
}

func (m *mapReader) inherit(e *element, l inherited) inherited {
	l.Name, l.At, l.Visible = e.get("name"), tilemap.Head(e.at), l.Visible && e.flag("visible", true)
	l.offset = l.offset.Add(m.point(e, "offsetx", "offsety", 0))
	l.Parallax = l.Parallax.Times(m.point(e, "parallaxx", "parallaxy", 1))
	tint := m.color(e, "tintcolor", color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff})
	times := func(a, b uint8) uint8 { return uint8((int(a)*int(b) + 0x7f) / 0xff) }
	l.Tint = color.NRGBA{R: times(l.Tint.R, tint.R), G: times(l.Tint.G, tint.G), B: times(l.Tint.B, tint.B)}
	l.OverWhite = l.OverWhite || tint != color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}
	l.opacity *= m.number(e, "opacity", 1) * float64(tint.A) / 0xff
	fields := m.fields(e, 0)
	if solid, found := tilemap.IsTrue(fields, "solid"); found {
		l.Solid = solid
	}
	if oneWay, found := tilemap.IsTrue(fields, "one_way"); found {
		l.OneWay = oneWay
	}
	if mode := e.get("mode"); mode != "" && mode != "normal" && l.Visible {
		m.Warnf(l.At, "the layer `%s` is drawn without its blend mode, `%.40s`", l.Name, mode)
	}
	if tilemap.Around(l.offset, l.Parallax).Reach() > tilemap.MaxReach {
		m.Errorf(e.at, "with its groups', this layer's offset or parallax is too large: the limit is %d", tilemap.MaxReach)
	}
	return l
}

func (m *mapReader) readTileLayer(e *element, layer *tilemap.Layer, offset tilemap.Point) {
	layer.Cells, layer.Tiles, layer.Grid = tilemap.NewCells(), m.sets.ids, m.Grid
	if m.Grid.Orientation == tilemap.Isometric { // Tiled halves an odd size in whole numbers.
		offset = offset.Add(tilemap.Point{X: float64(m.Grid.Cell.X%2) / 2, Y: float64(m.Grid.Cell.Y%2) / 2})
	}
	layer.Grid.Origin = layer.Grid.Origin.Add(offset)
	data := e.child("data")
	if data == nil {
		return
	}
	chunked := m.infinite
	for chunk := range data.all("chunk") {
		chunked = true
		area := m.area(chunk)
		m.readCells(data, chunk, area, layer.Cells)
		m.painted = m.painted.Union(area)
	}
	if area := m.area(e); !chunked || strings.TrimSpace(data.text) != "" {
		if m.readCells(data, data, area, layer.Cells); m.infinite {
			m.painted = m.painted.Union(area)
		}
	}
}

// area returns the cells that a layer or a chunk covers.
func (m *mapReader) area(e *element) image.Rectangle {
	const far = tilemap.MaxReach
	corner := image.Pt(m.whole(e, "x", -far, far), m.whole(e, "y", -far, far))
	size := image.Pt(m.whole(e, "width", 0, tilemap.MaxSide), m.whole(e, "height", 0, tilemap.MaxSide))
	if e.get("width") == "" && e.get("height") == "" {
		size = m.Grid.Range.Size()
	}
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

func (m *mapReader) readPictureLayer(e *element, layer *tilemap.Layer, offset tilemap.Point) {
	picture, size := m.picture(e.child("image"), m.path)
	if picture == nil {
		return
	}
	m.Pictures = append(m.Pictures, picture)
	if e.get("offsetx") == "" && e.get("offsety") == "" {
		offset = offset.Add(m.point(e, "x", "y", 0)) // as before Tiled 0.15
	}
	tile := &tilemap.Tile{Picture: picture, Source: image.Rectangle{Max: size}, Set: new(tilemap.Tileset), Details: tilemap.Plain}
	layer.Stamps = []tilemap.Stamp{{Tile: tile, Place: tilemap.Onto(tilemap.BoxOf(tile.Source).Add(offset)), Alpha: 0xff}}
	layer.RepeatX, layer.RepeatY = e.flag("repeatx", false), e.flag("repeaty", false)
}
