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
	// looseIndex and looseBounds find the loose solids.
	looseIndex  Shapes
	looseBounds Box
	paths       Grid
	// edits has the places where tiles were set since era last changed.
	edits []Box
	era   int
}

// maxEdits is how many changes are worth following one by one.
const maxEdits = 4096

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
	t := &Terrain{paths: paths}
	for _, solid := range loose {
		if !solid.isEmpty() {
			t.loose, t.looseBounds = append(t.loose, solid), t.looseBounds.Union(solid.Box)
			t.looseIndex.AddBox(solid.Box)
		}
	}
	t.looseIndex.Build()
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
		l.Cells, l.owned = Resize(slices.Clone(l.first), l.Columns*l.Rows), true
	}
	l.Cells[row*l.Columns+column] = shape
	if len(t.edits) == maxEdits {
		t.edits, t.era = t.edits[:0], t.era+1
	}
	t.edits = append(t.edits, l.withSpill(l.cellBox(column, row)))
}

// Reset undoes every SetTile.
func (t *Terrain) Reset() {
	for i := range t.layers {
		if l := &t.layers[i]; l.owned {
			l.Cells, l.owned = l.first, false
			t.edits, t.era = t.edits[:0], t.era+1
		}
	}
}

// withSpill returns all that the tiles of some cells may cover.
func (l *layer) withSpill(cells Box) Box {
	return Box{cells.Min.Sub(l.spill.Min), cells.Max.Add(l.spill.Max)}
}

func (l *layer) bounds() Box {
	return l.withSpill(l.cellBox(0, 0).Union(l.cellBox(l.Columns-1, l.Rows-1)))
}

// gatherTiles adds the parts of a layer's tiles that overlap a box to s.nearby.
func (s *Search) gatherTiles(l *layer, b *Box) {
	if l.Cells == nil {
		return
	}
	left, right := cellSpan(b.Min[X]-l.spill.Max[X]-l.Corner[X], b.Max[X]+l.spill.Min[X]-l.Corner[X], l.Cell[X], l.Columns)
	top, bottom := cellSpan(b.Min[Y]-l.spill.Max[Y]-l.Corner[Y], b.Max[Y]+l.spill.Min[Y]-l.Corner[Y], l.Cell[Y], l.Rows)
	if s.Effort -= 1 + (right-left)*(bottom-top); s.Effort < 0 {
		return
	}
	for row := top; row < bottom; row++ {
		for i, id := range l.Cells[row*l.Columns:][left:right] {
			if id == 0 {
				continue
			}
			shape := l.Shapes[id]
			if s.Effort -= len(shape); s.Effort < 0 {
				return
			}
			x, y := l.Corner[X]+int64(left+i)*l.Cell[X], l.Corner[Y]+int64(row)*l.Cell[Y]
			for j := range shape {
				s.nearby = append(s.nearby, Obstacle{ID: None})
				part, placed := &shape[j], &s.nearby[len(s.nearby)-1]
				placed.set(part.Min[X]+x, part.Min[Y]+y, part.Max[X]+x, part.Max[Y]+y)
				if placed.OneWay = part.OneWay; !placed.Overlaps(b) || part.isEmpty() {
					s.nearby = s.nearby[:len(s.nearby)-1]
				}
			}
		}
	}
}

// gatherTerrain adds the terrain's solids that overlap a box to s.nearby.
func (s *Search) gatherTerrain(t *Terrain, b *Box) {
	if t == nil {
		return
	}
	for i := range t.layers {
		s.gatherTiles(&t.layers[i], b)
	}
	if !t.looseBounds.Overlaps(b) {
		return
	}
	for _, id := range s.near(&t.looseIndex, *b) {
		if t.loose[id].Overlaps(b) {
			s.nearby = append(s.nearby, Obstacle{Solid: t.loose[id], ID: None})
		}
	}
}
