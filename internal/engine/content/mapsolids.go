package content

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// maxSolidCells bounds the cells of one layer that may have solid tiles, and maxAllSolidCells those of all.
const (
	maxSolidCells    = 4096 * 4096
	maxAllSolidCells = 128_000_000
)

type solidity uint8

const (
	passable solidity = iota
	blocks
	blocksFromAbove
)

func solidityOf(solid, oneWay bool) solidity {
	switch {
	case oneWay:
		return blocksFromAbove
	case solid:
		return blocks
	}
	return passable
}

// markSolid applies a scene's list of layers, or of values of an IntGrid.
func (r *sceneReader) markSolid(m *Map, names []Ref, how solidity) {
	for _, name := range names {
		layerName, value, hasValue := strings.Cut(name.Name, ":")
		if m.named[name.Name] != nil {
			layerName, hasValue = name.Name, false
		}
		layers := m.named[layerName]
		switch {
		case layers == nil:
			r.noSuchLayer(m, layerName, name.At)
			return
		case m.Grid.Orientation != tilemap.Orthogonal:
			r.log.Errorf(name.At, "solids need an orthogonal map, and %s is %v", m.File, m.Grid.Orientation)
		case !hasValue:
			for _, l := range layers {
				l.solidity = max(l.solidity, how)
			}
		case layers[0].Values == nil:
			r.log.Errorf(name.At, "the layer `%s` has no values, since it is no IntGrid of LDtk's", layerName)
		case layers[0].Values[value] == nil:
			problem := r.log.Errorf(name.At, "the layer `%s` has no value `%s`", layerName, value)
			r.suggestAmong(problem, "values", value, sortedKeys(layers[0].Values))
		default:
			if layers[0].byValue == nil {
				layers[0].byValue = map[tilemap.ID]solidity{}
			}
			for _, id := range layers[0].Values[value] {
				layers[0].byValue[id] = how
			}
		}
	}
}

// Shape returns the solid parts of a cell that the layer was saved with, or of any tile without flips.
func (l *Layer) Shape(cell tilemap.Cell) spatial.ShapeID {
	if shape, isSpecial := l.shapes[cell]; isSpecial || cell.ID() == 0 {
		return shape
	}
	return spatial.ShapeID(l.solidity) // the first shapes are whole cells
}

// cells returns where an orthogonal grid lies in the world. For any other it gives the zero Grid.
func (m *Map) cells(g *tilemap.Grid) spatial.Grid {
	if g.Orientation != tilemap.Orthogonal {
		return spatial.Grid{}
	}
	return spatial.NewGrid(m.World(g.Box(g.Range.Min).Min), rawPoint(tilemap.PointOf(g.Cell)).Vec(), g.Range.Dx(), g.Range.Dy())
}

func solidBox(b tilemap.Box, how solidity) spatial.Solid {
	return spatial.Solid{Box: spatial.Box{Min: rawPoint(b.Min), Max: rawPoint(b.Max)}, OneWay: how == blocksFromAbove}
}

// solidParts appends those of a tile that is drawn at some place, and whose whole is some box.
func solidParts(parts []spatial.Solid, tile *tilemap.Tile, place tilemap.Matrix, whole tilemap.Box, how solidity) []spatial.Solid {
	if len(tile.Shapes) == 0 || tile.Source.Empty() {
		return append(parts, solidBox(whole, how))
	}
	size := tilemap.PointOf(tile.Source.Size())
	place = tilemap.Matrix{1 / size.X, 0, 0, 0, 1 / size.Y, 0}.Then(place)
	for _, shape := range tile.Shapes {
		if part := solidBox(place.Around(shape), how); hasArea(part) {
			parts = append(parts, part)
		}
	}
	return parts
}

func hasArea(s spatial.Solid) bool { return s.Min[0] < s.Max[0] && s.Min[1] < s.Max[1] }

// of returns how solid a tile is, where s is its layer's. What a tile says of itself wins.
func (s solidity) of(tile *tilemap.Tile) solidity {
	if own := solidityOf(tile.Solid, tile.OneWay); own != passable {
		return own
	}
	return s
}

// addSolids hands a layer's tiles to the scene's terrain, if any of them is solid or could be set to be.
func (r *sceneReader) addSolids(l *Layer) {
	if l.Cells == nil || r.maps.loader.Failed() {
		return
	}
	kinds := append(l.Tiles.Physical(), l.used...)
	// Scenes may place one map any number of times.
	const kindCells = 16
	if !r.maps.loader.Take(tilemap.CellQuota, kindCells*int64(len(kinds)), l.At) {
		return
	}
	shapes := r.listShapes(l, kinds)
	hasSolids := slices.ContainsFunc(l.used, func(c tilemap.Cell) bool { return l.Shape(c) != 0 })
	grid := l.Map.cells(&l.Grid)
	cells := int64(grid.Columns) * int64(grid.Rows)
	switch {
	case l.Grid.Orientation != tilemap.Orthogonal:
		if hasSolids && !r.log.HasErrors() {
			r.maps.loader.Warnf(l.At, "the tiles of the layer `%s` stop nothing: solids need an orthogonal map, and this is %v", l.Name, l.Grid.Orientation)
		}
		return
	case cells == 0 || l.solidity == passable && len(l.shapes) == 0:
		return
	case cells > maxSolidCells:
		r.log.Errorf(l.At, "the layer `%s` is %d by %d tiles: one that can be solid may have %d in all", l.Name, grid.Columns, grid.Rows, maxSolidCells)
		return
	case r.maps.solidCells+int(cells) > maxAllSolidCells:
		r.log.Errorf(l.At, "with the layer `%s`, the scenes pass their limit of %d million cells that can be solid", l.Name, maxAllSolidCells/1_000_000)
		return
	}
	r.maps.solidCells += int(cells)
	layer := spatial.TileLayer{Grid: grid, Shapes: shapes}
	if hasSolids {
		layer.Cells = make([]spatial.ShapeID, cells)
		for at, cell := range l.Cells.All() {
			if at.In(l.Grid.Range) {
				at = at.Sub(l.Grid.Range.Min)
				layer.Cells[at.Y*grid.Columns+at.X] = l.Shape(cell)
			}
		}
	}
	l.SolidIndex, r.scene.SolidLayers = len(r.scene.SolidLayers), append(r.scene.SolidLayers, layer)
}

// listShapes returns every shape that some kinds of cell have, and notes those that differ from the layer's usual one.
func (r *sceneReader) listShapes(l *Layer, kinds []tilemap.Cell) []spatial.TileShape {
	whole := tilemap.Box{Max: tilemap.PointOf(l.Grid.Cell)}
	shapes := []spatial.TileShape{passable: nil, blocks: {solidBox(whole, blocks)}, blocksFromAbove: {solidBox(whole, blocksFromAbove)}}
	l.shapes = map[tilemap.Cell]spatial.ShapeID{}
	for id, how := range l.byValue {
		l.shapes[tilemap.Cell(id)] = spatial.ShapeID(how)
	}
	known := map[string]spatial.ShapeID{}
	for _, cell := range kinds {
		tile := l.Tiles.Tile(cell.ID())
		if tile == nil {
			continue
		}
		switch how := l.solidity.of(tile); {
		case how == passable || how == l.solidity && len(tile.Shapes) == 0:
		case len(tile.Shapes) == 0:
			l.shapes[cell] = spatial.ShapeID(how)
		case len(shapes) > math.MaxUint16:
			r.log.Errorf(l.At, "the tiles of the layer `%s` have too many different collision shapes: the limit is %d", l.Name, math.MaxUint16)
			return shapes
		default:
			parts := solidParts(nil, tile, l.Grid.Place(tile, cell, whole), whole, how)
			key := fmt.Sprint(parts)
			if known[key] == 0 {
				known[key], shapes = spatial.ShapeID(len(shapes)), append(shapes, parts)
			}
			l.shapes[cell] = known[key]
		}
	}
	return shapes
}

// addSolidObject makes a solid of a rectangle in a solid layer, and of a tile object whose tile says that it is one.
func (r *sceneReader) addSolidObject(l *Layer, object *tilemap.Object) {
	solid, _ := tilemap.IsTrue(object.Fields, "solid")
	oneWay, _ := tilemap.IsTrue(object.Fields, "one_way")
	how := solidityOf(solid, oneWay)
	if how == passable && object.Shape == tilemap.Rectangle {
		how = l.solidity
	}
	var parts []spatial.Solid
	switch {
	case how == passable || object.Shape != tilemap.Rectangle && object.Shape != tilemap.TileShape:
	case l.Map.Grid.Orientation != tilemap.Orthogonal:
		if r.count("slanted "+l.Key) == 1 && !r.log.HasErrors() {
			r.maps.loader.Warnf(object.At, "this stops nothing: solids need an orthogonal map, and this is %v", l.Map.Grid.Orientation)
		}
	case object.Turned:
		r.maps.loader.Warnf(object.At, "this is turned, so it stops nothing: a solid is an upright box")
	case object.Tile != nil:
		parts = solidParts(nil, object.Tile, object.Place, object.Box, how)
	default:
		parts = append(parts, solidBox(object.Box, how))
	}
	for _, part := range parts {
		if part.Box = part.Moved(spatial.PointOf(l.Map.At)); hasArea(part) && r.maps.loader.Take(tilemap.PartQuota, 1, object.At) {
			r.scene.Solids = append(r.scene.Solids, part)
		}
	}
}
