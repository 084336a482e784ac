package library

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// ground is the current scene's maps, with the tiles that have been set. It is
// worked out from the scene and from [tileEdits], which is all that is saved.
type ground struct {
	*content.Ground
	solids  *spatial.Terrain
	changes map[*content.Layer]*Changes
}

// Changes are the tiles that have been set in one layer. A nil Changes has none.
type Changes struct {
	// Reach is the layer's, widened for them.
	Reach   tilemap.Box
	patches map[image.Point]*patch
}

// Cell returns a cell of a layer as it is now, and whether it has been set.
func (c *Changes) Cell(l *content.Layer, cell image.Point) (tile tilemap.Cell, isSet bool) {
	if at, index := tilemap.ChunkOf(cell); c != nil && c.patches[at] != nil {
		if stored := c.patches[at].tiles[index]; stored != 0 {
			return stored - 1, true
		}
	}
	return l.Cells.At(cell), false
}

// Maps returns those of the current scene.
func (rt *Runtime) Maps() []*content.Map { return rt.ground.Maps }

// Changes returns the tiles that have been set in a layer of one of Maps.
func (rt *Runtime) Changes(l *content.Layer) *Changes { return rt.ground.changes[l] }

// terrain returns the solids of the scene that are not entities, or nil.
func (rt *Runtime) terrain() *spatial.Terrain { return rt.ground.solids }

// checkPaths fails if the scene's first map has no cells that paths could go over.
func (g *ground) checkPaths() error {
	if len(g.Maps) > 0 && g.Maps[0].Grid.Orientation != tilemap.Orthogonal {
		return fmt.Errorf("paths need an orthogonal map, and %s is %v", g.Maps[0].File, g.Maps[0].Grid.Orientation)
	}
	return nil
}

var noGround content.Ground

// layGround catches up with the scene, its files and the edits. It forgets those of layers that are gone.
func (rt *Runtime) layGround() {
	g, now, edits := &rt.ground, &noGround, editedTiles.of(rt)
	if scene := rt.Content().Scenes[rt.Scene]; scene != nil {
		now = &scene.Ground
	}
	switch {
	case g.Ground != now:
		if *g = (ground{Ground: now}); len(now.SolidLayers)+len(now.Solids)+now.Paths.Columns > 0 {
			g.solids = spatial.NewTerrain(now.SolidLayers, now.Solids, now.Paths)
		}
	case len(g.changes) > 0 && g.solids != nil:
		g.solids.Reset()
	}
	if g.changes = nil; len(edits.patches) == 0 {
		return
	}
	layers := map[string]*content.Layer{}
	for _, m := range g.Maps {
		for _, l := range m.Layers {
			layers[l.Key] = l
		}
	}
	edits.patches = slices.DeleteFunc(edits.patches, func(p *patch) bool { return layers[p.layer] == nil || layers[p.layer].Cells == nil })
	for _, p := range edits.patches {
		for index, stored := range p.tiles {
			if stored != 0 {
				g.show(layers[p.layer], p, index)
			}
		}
	}
}

// show makes one cell of a patch take effect.
func (g *ground) show(l *content.Layer, p *patch, index int) {
	changes := g.changes[l]
	if changes == nil {
		if changes = (&Changes{Reach: l.Reach, patches: map[image.Point]*patch{}}); g.changes == nil {
			g.changes = map[*content.Layer]*Changes{}
		}
		g.changes[l] = changes
	}
	cell, tile := tilemap.CellOf(p.at, index), p.tiles[index]-1
	changes.patches[p.at], changes.Reach = p, l.Widen(changes.Reach, tile)
	if l.SolidIndex >= 0 && cell.In(l.Grid.Range) {
		cell = cell.Sub(l.Grid.Range.Min)
		g.solids.SetTile(l.SolidIndex, cell.X, cell.Y, l.Shape(tile))
	}
}

var editedTiles = newTopicState[tileEdits]("tiles")

// maxPatches is enough to change every tile of four layers of 1,000 by 1,000.
const maxPatches = 1 << 14

var errManyEdits = fmt.Errorf("too many tiles have been set in this scene: the limit is %d squares of %d by %[2]d", maxPatches, tilemap.ChunkSide)

// tileEdits holds the tiles that have been set since the scene was entered, sorted.
type tileEdits struct{ patches []*patch }

// patch holds the tiles that have been set in one chunk of a layer.
type patch struct {
	layer string
	at    image.Point
	// tiles holds an id plus 1, or 0 for a cell that is as it was saved.
	tiles tilemap.Chunk
	// shared is set once a snapshot has it. To change it is then to copy it.
	shared bool
}

func (p *patch) compare(layer string, at image.Point) int {
	return cmp.Or(cmp.Compare(p.at.Y, at.Y), cmp.Compare(p.at.X, at.X), cmp.Compare(p.layer, layer))
}

func (e *tileEdits) set(g *ground, l *content.Layer, cell image.Point, tile tilemap.ID) error {
	at, index := tilemap.ChunkOf(cell)
	if now, _ := g.changes[l].Cell(l, cell); now == tilemap.Cell(tile) && (!l.Stamped || l.Values != nil && tile != 0) {
		return nil
	}
	i, found := slices.BinarySearchFunc(e.patches, at, func(p *patch, at image.Point) int { return p.compare(l.Key, at) })
	switch {
	case !found && len(e.patches) == maxPatches:
		return errManyEdits
	case !found:
		e.patches = slices.Insert(e.patches, i, &patch{layer: l.Key, at: at})
	case e.patches[i].shared:
		e.patches[i] = &patch{layer: l.Key, at: at, tiles: e.patches[i].tiles}
	}
	e.patches[i].tiles[index] = tilemap.Cell(tile) + 1
	g.show(l, e.patches[i], index)
	return nil
}

//nolint:unused // newTopicState finds it as a copier
func (e *tileEdits) copyFrom(other *tileEdits) {
	for _, p := range other.patches {
		if !p.shared {
			p.shared = true
		}
	}
	e.patches = append(e.patches[:0], other.patches...)
}

// bytes counts one patch as the state's own: snapshots share the others.
func (e *tileEdits) bytes() int {
	const pointerBytes, patchBytes = 8, 4 * len(tilemap.Chunk{})
	return len(e.patches)*pointerBytes + min(len(e.patches), 1)*patchBytes
}

func (e *tileEdits) leaveScene(rt *Runtime) {
	e.patches = nil
	rt.layGround()
}

func (e *tileEdits) restored(rt *Runtime) { rt.layGround() }

func (e *tileEdits) save(w *wire.Writer) {
	for _, p := range e.patches {
		w.Text(p.layer)
		writeInts(w, int32(p.at.X), int32(p.at.Y))
		for _, stored := range p.tiles {
			w.Uint(uint64(stored))
		}
	}
}

func (e *tileEdits) load(r *wire.Reader) {
	const far = tilemap.MaxReach
	for r.Len() > 0 && r.Err() == nil {
		p := &patch{layer: r.Text(), at: image.Pt(int(r.Int(-far, far)), int(r.Int(-far, far)))}
		for i := range p.tiles {
			p.tiles[i] = tilemap.Cell(r.Uint(uint64(tilemap.MaxID) + 1))
		}
		if n := len(e.patches); n == maxPatches || n > 0 && e.patches[n-1].compare(p.layer, p.at) >= 0 {
			r.Damaged("the changed tiles are too many, or out of order")
			return
		}
		e.patches = append(e.patches, p)
	}
}
