package engine

import (
	"slices"

	"github.com/tapir/tapir/vm/fix"
)

// TileAt returns the tile at a point of the world, in a layer of the scene's maps: Tiled's
// global id without its flips, the value of an LDtk IntGrid, or an LDtk tile's id plus 1.
// It is 0 where there is none. The error is for a layer that the scene does not have.
func (g *Game) TileAt(layer string, point fix.Vec) (int32, error) { return g.lib.TileAt(layer, point) }

// SetTile changes the look and the solidity of the tile at a point, at once and until the
// scene is entered again. A tile of 0 takes it away. Outside the map it does nothing.
// In a parallel extern it fails with [ErrParallel].
func (g *Game) SetTile(layer string, point fix.Vec, tile int32) error {
	if g.world.Store.Frozen {
		return ErrParallel
	}
	return g.lib.SetTile(layer, point, tile)
}

// MapSize returns the size of the scene's first map in pixels, or 0, 0 if it has none.
func (g *Game) MapSize() fix.Vec { return g.lib.MapSize() }

// MapPoint returns the centre, in the world, of a named object of the scene's maps.
func (g *Game) MapPoint(name string) (fix.Vec, error) {
	mark, err := g.lib.Mark(name)
	return mark.Centre, err
}

// MapPath returns the points, in the world, of a named polyline or polygon of the scene's
// maps, or of an LDtk entity's first list of points. Any other object has none.
func (g *Game) MapPath(name string) ([]fix.Vec, error) {
	mark, err := g.lib.Mark(name)
	return slices.Clone(mark.Path), err
}
