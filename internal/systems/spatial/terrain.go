package spatial

import "slices"

// Solid is a box that stops bodies.
type Solid struct {
	Box
	// OneWay makes it stop only a body that comes down onto its top.
	OneWay bool
}

// TileShape is the solid parts of one kind of tile, measured from the top left
// of its cell. They may reach beyond the cell. A whole tile is one box of the cell's size.
type TileShape []Solid

// ShapeID is a place in [TileLayer.Shapes].
type ShapeID uint16

// TileLayer is a grid of tiles, as far as they are solid.
type TileLayer struct {
	Grid
	// Cells goes row by row. It may be nil for a layer that starts empty.
	Cells []ShapeID
	// Shapes has every shape that a cell may come to hold. The first must be empty.
	Shapes []TileShape
}

// Terrain is the solids of a scene that are not entities. Its cost goes by what
// is asked of it, not by its size. A nil Terrain is empty. Any number of
// goroutines may ask, as long as none changes it.
type Terrain struct {
	layers []layer
	loose  []Solid
	paths  Grid
}

type layer struct {
	TileLayer
	// first is the cells as given, which Cells shares until a tile is set.
	first []ShapeID
	owned bool
	// spill is how far shapes reach beyond their cells, before and after.
	spill Box
}

// NewTerrain returns the terrain of some layers and loose rectangles, with the
// cells over which paths go. It never writes to what it is given, so games may share that.
func NewTerrain(layers []TileLayer, loose []Solid, paths Grid) *Terrain {
	t := &Terrain{loose: loose, paths: paths}
	for _, given := range layers {
		l, reach := layer{TileLayer: given, first: given.Cells}, Box{Max: given.Cell}
		for _, shape := range given.Shapes {
			for _, part := range shape {
				reach = reach.Union(part.Box)
			}
		}
		l.spill = Box{Point{}.Sub(reach.Min), reach.Max.Sub(given.Cell)}
		t.layers = append(t.layers, l)
	}
	return t
}

// SetTile changes a cell, which must lie in the layer. Layers count as NewTerrain was given them.
func (t *Terrain) SetTile(layer, column, row int, shape ShapeID) {
	l := &t.layers[layer]
	if !l.owned {
		l.Cells, l.owned = resize(slices.Clone(l.first), l.Columns*l.Rows), true
	}
	l.Cells[row*l.Columns+column] = shape
}

// Reset undoes every SetTile.
func (t *Terrain) Reset() {
	for i := range t.layers {
		t.layers[i].Cells, t.layers[i].owned = t.layers[i].first, false
	}
}
