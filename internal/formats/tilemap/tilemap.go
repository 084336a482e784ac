// Package tilemap is a map as plain data, whichever editor made it. The readers
// of Tiled's and LDtk's files fill it, and nothing changes it afterwards.
//
// Places are in pixels from the map's point 0, 0, as its editor shows them, with
// every offset of a layer or group already added.
package tilemap

import (
	"image"
	"image/color"

	"github.com/tapir/tapir/internal/text/source"
)

// Map is a Tiled map, or one level of an LDtk project.
type Map struct {
	// Grid holds the map's own cells.
	Grid Grid
	// Bounds is the rectangle that Background fills.
	Bounds     image.Rectangle
	Background color.NRGBA
	// ParallaxOrigin is where the camera shifts no layer.
	ParallaxOrigin Point
	// Layers go from back to front. Groups have been dissolved.
	Layers []*Layer
	// Pictures are all that its tilesets and layers name.
	Pictures []*Picture
}

// Layer is a grid of tiles, a set of objects or a picture.
type Layer struct {
	Name string
	// Groups names those that it lies in, outermost first.
	Groups  []string
	At      source.Span
	Visible bool
	// Tint multiplies every colour, and its alpha is the opacity.
	Tint color.NRGBA
	// OverWhite tells that what is partly clear is laid over white before it is tinted, as Tiled does.
	OverWhite bool
	Parallax  Point
	// Solid and OneWay are its properties of those names.
	Solid, OneWay bool
	// Clip, unless it is empty, is all of the map that the layer's tiles may cover.
	Clip image.Rectangle

	// Cells is nil unless the layer is a grid. Tiles tells what their ids mean.
	Cells *Cells
	Grid  Grid
	Tiles Tilesets
	// Stamped tells that Stamps, not Cells, hold the look of the cells as they were saved.
	Stamped bool
	// Values names the ids of an LDtk IntGrid, and is nil for any other layer.
	Values map[string][]ID

	// Stamps are drawn in order.
	Stamps []Stamp
	// RepeatX and RepeatY tell that the one stamp goes on for ever.
	RepeatX, RepeatY bool
	Objects          []*Object
}

// NewLayer returns a visible, empty layer.
func NewLayer(name string, at source.Span) *Layer {
	return &Layer{Name: name, At: at, Visible: true, Tint: color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff}, Parallax: Point{1, 1}}
}

// Stamp is a tile that is drawn at a place of its own.
type Stamp struct {
	Tile *Tile
	// Place takes the square from 0, 0 to 1, 1 to where the tile goes.
	Place Matrix
	// Object is the one that it shows, if any.
	Object *Object
	// Column and Row are the cell that it belongs to, in a layer that is Stamped.
	Column, Row int32
	Alpha       uint8
}

// Shape is the outline of an object.
type Shape uint8

// The shapes.
const (
	Rectangle Shape = iota
	Ellipse
	Spot
	Polygon
	Polyline
	Text
	// TileShape is that of an object that shows a tile.
	TileShape
)

// Object is a Tiled object or an LDtk entity.
type Object struct {
	// ID stays the same while the map is edited. Old maps have none.
	ID          string
	Name, Class string
	At          source.Span
	Shape       Shape
	// Box is the least upright one that holds it.
	Box Box
	// Turned tells that it is not upright, and so does not fill its box.
	Turned bool
	// Points are the corners of a polygon or polyline, or an LDtk entity's first list of points.
	Points []Point
	Fields []Field
	// Tile and Place are as in a Stamp, if its shape is TileShape.
	Tile  *Tile
	Place Matrix
}

// Field is a value that the map's author named.
type Field struct {
	Name  string
	At    source.Span
	Value Value
}

// Kind is the type that an editor gives a value.
type Kind uint8

// The kinds.
const (
	String Kind = iota
	Number
	Bool
	// Position is a point of the map.
	Position
	List
	Table
)

// Value is the value of a field.
type Value struct {
	Kind Kind
	// Text holds a String, or a Number or a Bool as JSON writes it.
	Text  string
	Point Point
	// Parts holds the items of a List, which have no names, or the fields of a Table.
	Parts []Field
}

// IsTrue reports whether the last field of some name is true. Old maps have only text.
func IsTrue(fields []Field, name string) (yes, found bool) {
	for _, field := range fields {
		if field.Name == name {
			yes, found = field.Value.Text == "true", true
		}
	}
	return yes, found
}

// Widen returns a box that holds both reach and all that a cell shows, when its top left is at 0, 0.
func (l *Layer) Widen(reach Box, cell Cell) Box {
	tile := l.Tiles.Tile(cell.ID())
	if tile == nil {
		return reach
	}
	box := l.Grid.Place(tile, cell, Box{Max: PointOf(l.Grid.Cell)}).Around(Unit)
	if tile.Look != nil {
		box = tile.Look.Place.Around(Unit)
	}
	return Around(reach.Min, reach.Max, box.Min, box.Max)
}
