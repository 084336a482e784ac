package tiled

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
)

// template is an object with the tilesets that its tile is from.
type template struct {
	*element
	sets *tilesets
}

// applyTemplate returns an object with all that it leaves to its template. The tilesets are set if the tile is the template's.
func (r *Reader) applyTemplate(e *element, holder string) template {
	base := r.findTemplate(e, holder)
	if base == nil || !r.Take(tilemap.PartQuota, int64(len(base.children)), e.at) {
		return template{element: e}
	}
	merged := template{element: &element{at: e.at, children: slices.Concat(e.children, base.children)}}
	for _, a := range e.attributes {
		if a.value != "" {
			merged.attributes = append(merged.attributes, a)
		}
	}
	merged.attributes = append(merged.attributes, attribute{"type", cmp.Or(classOf(e), classOf(base.element))})
	for _, a := range base.attributes {
		if a.name != "id" && a.name != "x" && a.name != "y" {
			merged.attributes = append(merged.attributes, a)
		}
	}
	if e.get("gid") == "" {
		merged.sets = base.sets
	}
	return merged
}

func (r *Reader) findTemplate(e *element, holder string) *template {
	written := e.get("template")
	if written == "" || r.Failed() {
		return nil
	}
	path, _ := r.Files.Resolve(holder, written)
	if known, found := r.templates[path]; found {
		return known
	}
	file, path := r.Open("template", holder, written, e.at)
	if file == nil {
		return nil
	}
	root := r.parse(file, "template")
	if root == nil {
		return nil
	}
	r.templates[path] = nil // its tileset's shapes may name it in turn
	found := &template{root.child("object"), new(r.readTilesets(root, path))}
	if found.element == nil {
		r.Errorf(root.at, "this template has no object")
	}
	if r.Failed() {
		delete(r.templates, path)
		return nil
	}
	r.templates[path] = found
	return found
}

func (m *mapReader) readObjectLayer(e *element, layer *tilemap.Layer, offset tilemap.Point) {
	toMap := tilemap.Identity
	if g := &m.Grid; g.Orientation == tilemap.Isometric {
		// Along both of its axes, a cell is as many units long as it is pixels high.
		across := float64(g.Cell.X) / float64(2*g.Cell.Y)
		toMap = tilemap.Matrix{across, -across, g.Origin.X + float64(g.Cell.X)/2, 0.5, 0.5, 0}
	}
	toMap = toMap.Add(offset)
	depths := map[*tilemap.Object]float64{}
	for written := range e.all("object") {
		whole := m.applyTemplate(written, m.path)
		if m.Failed() {
			return
		}
		object := m.readShape(whole.element, toMap)
		object.ID, object.Name, object.Class = strings.TrimLeft(whole.get("id"), "0"), whole.get("name"), classOf(whole.element)
		m.placeTile(whole, object, toMap)
		object.Fields = m.mergeFields(object, m.fields(whole.element, 0))
		if object.Box.Reach() > tilemap.MaxReach {
			m.Errorf(object.At, "this reaches too far from 0, 0: the limit is %d pixels", tilemap.MaxReach)
		}
		if layer.Objects = append(layer.Objects, object); object.Tile != nil && whole.flag("visible", true) {
			alpha := tilemap.Alpha(m.number(whole.element, "opacity", 1))
			layer.Stamps = append(layer.Stamps, tilemap.Stamp{Tile: object.Tile, Place: object.Place, Object: object, Alpha: alpha})
			depths[object] = m.number(whole.element, "y", 0)
		}
	}
	if e.get("draworder") != "index" {
		slices.SortStableFunc(layer.Stamps, func(a, b tilemap.Stamp) int { return cmp.Compare(depths[a.Object], depths[b.Object]) })
	}
}

// turn returns the rotation of an object about its position.
func (r *Reader) turn(e *element, position tilemap.Point) tilemap.Matrix {
	degrees := r.number(e, "rotation", 0)
	if degrees == 0 {
		return tilemap.Identity
	}
	return tilemap.Identity.Add(tilemap.Point{}.Sub(position)).Then(tilemap.Rotation(degrees).Add(position))
}

var shapes = map[string]tilemap.Shape{
	"ellipse": tilemap.Ellipse, "capsule": tilemap.Ellipse, "point": tilemap.Spot,
	"polygon": tilemap.Polygon, "polyline": tilemap.Polyline, "text": tilemap.Text,
}

func (r *Reader) readShape(e *element, toMap tilemap.Matrix) *tilemap.Object {
	position, size := r.point(e, "x", "y", 0), r.point(e, "width", "height", 0)
	object := &tilemap.Object{At: tilemap.Head(e.at), Turned: math.Mod(r.number(e, "rotation", 0), 90) != 0}
	toMap = toMap.Then(r.turn(e, toMap.Apply(position)))
	for _, child := range e.children {
		if shape, found := shapes[child.name]; found {
			object.Shape = shape
			for pair := range strings.FieldsSeq(child.get("points")) {
				if !r.Take(tilemap.PartQuota, 1, child.at) {
					break
				}
				x, y, _ := strings.Cut(pair, ",")
				corner := tilemap.Point{X: r.Number("points", x, 0, child.at), Y: r.Number("points", y, 0, child.at)}
				object.Points = append(object.Points, toMap.Apply(position.Add(corner)))
			}
			break
		}
	}
	switch {
	case object.Points != nil:
		object.Box = tilemap.Around(object.Points...)
	case object.Shape == tilemap.Spot:
		object.Box = tilemap.Around(toMap.Apply(position))
	default:
		object.Box = toMap.Around(tilemap.Box{Max: size}.Add(position))
	}
	return object
}

var alignments = map[string]tilemap.Point{
	"topleft": {}, "top": {X: 0.5}, "topright": {X: 1},
	"left": {Y: 0.5}, "center": {X: 0.5, Y: 0.5}, "right": {X: 1, Y: 0.5},
	"bottomleft": {Y: 1}, "bottom": {X: 0.5, Y: 1}, "bottomright": {X: 1, Y: 1},
}

// placeTile completes an object that shows a tile.
func (m *mapReader) placeTile(whole template, object *tilemap.Object, toMap tilemap.Matrix) {
	e, sets := whole.element, cmp.Or(whole.sets, &m.sets)
	gid, err := strconv.ParseInt(cmp.Or(e.get("gid"), "0"), 10, 64)
	if err != nil || gid > math.MaxUint32 || gid < math.MinInt32 {
		m.Errorf(e.at, "`%.20s` is no tile's id", e.get("gid"))
	}
	cell := tilemap.Cell(gid)
	if cell.ID() == 0 {
		return
	}
	position, size := toMap.Apply(m.point(e, "x", "y", 0)), m.point(e, "width", "height", 0)
	align, tile := alignments["bottomleft"], sets.ids.Tile(cell.ID())
	if m.Grid.Orientation == tilemap.Isometric {
		align = alignments["bottom"]
	}
	if tile == nil {
		m.Warnf(object.At, "this object shows the tile %d, which no tileset has", cell.ID())
		tile = &tilemap.Tile{Set: new(tilemap.Tileset), Details: tilemap.Plain}
	} else if own, found := alignments[sets.alignment(tile)]; found {
		align = own
	}
	own := tilemap.PointOf(tile.Source.Size())
	size = tilemap.Point{X: cmp.Or(size.X, own.X), Y: cmp.Or(size.Y, own.Y)}
	room := tilemap.Box{Max: size}.Add(position.Sub(size.Times(align)))
	object.Shape, object.Tile, object.Class = tilemap.TileShape, tile, cmp.Or(object.Class, tile.Class)
	object.Place = tile.Place(room, cell, m.Grid.Orientation).Then(m.turn(e, position))
	object.Box = object.Place.Around(tilemap.Unit)
}

// mergeFields keeps the first field of each name: an object's own, then its template's, then its tile's.
func (m *mapReader) mergeFields(object *tilemap.Object, fields []tilemap.Field) []tilemap.Field {
	if tile := object.Tile; tile != nil && m.Take(tilemap.PartQuota, int64(len(tile.Fields)), object.At) {
		fields = append(fields, tile.Fields...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(fields, func(field tilemap.Field) bool {
		again := seen[field.Name]
		seen[field.Name] = true
		return again
	})
}

// fields reads the properties of an element.
func (r *Reader) fields(e *element, depth int) []tilemap.Field {
	var fields []tilemap.Field
	for list := range e.all("properties") {
		for property := range list.all("property") {
			if !r.Take(tilemap.PartQuota, 1, property.at) {
				return fields
			}
			if isUnset := property.get("type") == "color" && property.get("value") == ""; !isUnset {
				fields = append(fields, r.field(property, depth))
			}
		}
	}
	return fields
}

func (r *Reader) field(e *element, depth int) tilemap.Field {
	field := tilemap.Field{Name: e.get("name"), At: tilemap.Head(e.at)}
	value := &field.Value
	switch kind := e.get("type"); {
	case depth > tilemap.MaxDepth:
		r.Errorf(e.at, "this is nested too deep: the limit is %d", tilemap.MaxDepth)
	case kind == "class":
		value.Kind, value.Parts = tilemap.Table, r.fields(e, depth+1)
	case kind == "list":
		value.Kind = tilemap.List
		for item := range e.all("item") {
			if r.Take(tilemap.PartQuota, 1, item.at) {
				value.Parts = append(value.Parts, r.field(item, depth+1))
			}
		}
	case kind == "int" || kind == "float" || kind == "object":
		value.Kind, value.Text = tilemap.Number, cmp.Or(e.get("value"), "0")
	case kind == "bool":
		value.Kind, value.Text = tilemap.Bool, strconv.FormatBool(e.flag("value", false))
	default:
		value.Text = cmp.Or(e.get("value"), e.text) // a text of several lines is no attribute
	}
	return field
}
