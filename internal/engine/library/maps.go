package library

import (
	"fmt"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/vm/fix"
)

func mapFunctions() functions {
	return functions{
		"tile_at":   returns2(tileAt).naming(aTileLayer),
		"set_tile":  does3(setTile).deferredIf(does3(checkTile)).naming(aTileLayer),
		"map_size":  returns0(func(c call) (fix.Vec, error) { return c.MapSize(), nil }),
		"map_point": returns1(mapPoint).naming(aMapObject),
		"map_path":  returns1(mapPath).naming(aMapObject),
	}
}

var (
	aTileLayer = &nameKind{noun: "tile layer", inGame: func(g *content.Game) (names []string) {
		for _, scene := range g.Scenes {
			names = append(names, keysOf(scene.Grids)...)
		}
		return names
	}}
	aMapObject = &nameKind{noun: "map object", inGame: func(g *content.Game) (names []string) {
		for _, scene := range g.Scenes {
			names = append(names, keysOf(scene.Marks)...)
		}
		return names
	}}
)

// chargeForLayers counts the work of finding a name, and of asking each layer that has it.
func (c call) chargeForLayers(name string) []*content.Layer {
	const bytesInStep, layerSteps = 16, 4
	layers := c.ground.Grids[name]
	c.Steps += int64(len(name)/bytesInStep + len(layers)*layerSteps)
	return layers
}

func errNotInScene(kind *nameKind, name string) error {
	return fmt.Errorf("%w in this scene", errUnknown(kind.noun, name))
}

func tileAt(c call, layer string, point fix.Vec) (int32, error) {
	layers := c.chargeForLayers(layer)
	if layers == nil {
		return 0, errNotInScene(aTileLayer, layer)
	}
	return c.ground.tileAt(layers, point), nil
}

// tileAt asks layers of one name in turn, since a scene may lay maps side by side.
func (g *ground) tileAt(layers []*content.Layer, point fix.Vec) int32 {
	for _, l := range layers {
		if cell, inside := l.CellAt(point); inside {
			if tile, _ := g.changes[l].Cell(l, cell); tile.ID() != 0 {
				return int32(tile.ID())
			}
		}
	}
	return 0
}

func checkTile(c call, layer string, point fix.Vec, tile int32) error {
	layers := c.chargeForLayers(layer)
	if layers == nil {
		return errNotInScene(aTileLayer, layer)
	}
	return knowsTile(layers, point, tile)
}

func knowsTile(layers []*content.Layer, point fix.Vec, tile int32) error {
	target := layers[0]
	for _, l := range layers {
		if _, inside := l.CellAt(point); inside {
			target = l
			break
		}
	}
	if tile < 0 || tile > int32(tilemap.MaxID) || tile != 0 && target.Tiles.Tile(tilemap.ID(tile)) == nil {
		return fmt.Errorf("the layer `%.100s` has no tile %d", target.Name, tile)
	}
	return nil
}

func setTile(c call, layer string, point fix.Vec, tile int32) error {
	return c.putTile(c.ground.Grids[layer], point, tile)
}

// putTile sets the first layer that holds a point. It clears them all, so that tile_at then gives 0.
func (rt *Runtime) putTile(layers []*content.Layer, point fix.Vec, tile int32) error {
	for _, l := range layers {
		if cell, inside := l.CellAt(point); inside {
			if err := editedTiles.of(rt).set(&rt.ground, l, cell, tilemap.ID(tile)); err != nil || tile != 0 {
				return err
			}
		}
	}
	return nil
}

func mapPoint(c call, name string) (fix.Vec, error) {
	mark, err := c.mark(name)
	return mark.Centre, err
}

func mapPath(c call, name string) ([]fix.Vec, error) {
	mark, err := c.mark(name)
	c.Steps += int64(len(mark.Path))
	return mark.Path, err
}

func (c call) mark(name string) (content.Mark, error) {
	const bytesInStep = 16
	c.Steps += int64(len(name) / bytesInStep)
	if mark := c.ground.Marks[name]; mark != nil {
		return *mark, nil
	}
	return content.Mark{}, errNotInScene(aMapObject, name)
}

// MapSize returns that of the scene's first map.
func (rt *Runtime) MapSize() fix.Vec {
	if len(rt.ground.Maps) == 0 {
		return fix.Vec{}
	}
	const most = 1<<23 - 1 // that a fix can hold
	size := rt.ground.Maps[0].Bounds.Size()
	return fix.Vec{X: fix.FromInt(int32(min(size.X, most))), Y: fix.FromInt(int32(min(size.Y, most)))}
}

// TileAt is tile_at, for Go.
func (rt *Runtime) TileAt(layer string, point fix.Vec) (int32, error) {
	layers := rt.ground.Grids[layer]
	if layers == nil {
		return 0, errNoSuch(aTileLayer.noun, layer, keysOf(rt.ground.Grids))
	}
	return rt.ground.tileAt(layers, point), nil
}

// SetTile is set_tile, for Go. It takes effect at once.
func (rt *Runtime) SetTile(layer string, point fix.Vec, tile int32) error {
	layers := rt.ground.Grids[layer]
	if layers == nil {
		return errNoSuch(aTileLayer.noun, layer, keysOf(rt.ground.Grids))
	}
	if err := knowsTile(layers, point, tile); err != nil {
		return err
	}
	return rt.putTile(layers, point, tile)
}

// Mark returns where an object of the scene's maps is.
func (rt *Runtime) Mark(name string) (content.Mark, error) {
	if mark := rt.ground.Marks[name]; mark != nil {
		return *mark, nil
	}
	return content.Mark{}, errNoSuch(aMapObject.noun, name, keysOf(rt.ground.Marks))
}
