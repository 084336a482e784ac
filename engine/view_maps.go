package engine

import (
	"image"
	"image/color"
	"math"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/vm/fix"
)

const (
	// maxMapItems bounds the items that maps add under the entities, and again over them.
	maxMapItems = 1 << 18
	// maxMapLooks bounds the cells and stamps that are looked at to find those.
	maxMapLooks = 1 << 22
)

// addMaps adds the tiles that show, of the layers under the entities or of those over them.
func (g *Game) addMaps(v *View, over bool) {
	const millisecondsInSecond = 1000
	d := mapDrawer{View: v, over: over, limit: len(v.Items) + maxMapItems, now: g.Frame() * millisecondsInSecond / content.TicksPerSecond}
	d.screen = tilemap.Box{Max: tilemap.PointOf(v.Screen)}
	for _, m := range g.lib.Maps() { // first, so that none hides the tiles that hang over from another
		if !over && m.Background.A > 0 {
			d.fill(tilemap.BoxOf(m.Bounds).Add(d.originOf(m, tilemap.Point{X: 1, Y: 1})), m.Background)
		}
	}
	for _, m := range g.lib.Maps() {
		for _, l := range m.Layers {
			if l.Shown && l.Over == over && l.Tint.A > 0 && d.goesOn() {
				d.layer, d.origin = l, d.originOf(m, l.Parallax)
				d.addLayer(g.lib.Changes(l))
			}
		}
	}
}

// mapDrawer turns layers into items.
type mapDrawer struct {
	*View
	over   bool
	screen tilemap.Box
	// now is in milliseconds. limit is the most items, and looks counts toward maxMapLooks.
	now          int64
	limit, looks int

	layer *content.Layer
	// origin is where the layer's point 0, 0 is on the screen.
	origin tilemap.Point
}

// originOf gives whole pixels, so that the tiles of a layer all move at once.
func (d *mapDrawer) originOf(m *content.Map, parallax tilemap.Point) tilemap.Point {
	at, one := content.PointOf(m.At), tilemap.Point{X: 1, Y: 1}
	// The camera is the middle of the screen.
	resting := at.Add(one.Sub(parallax).Times(d.screen.Centre().Sub(at).Sub(m.ParallaxOrigin))).Round()
	if rough := toVec(parallax); content.PointOf(rough) == parallax {
		return resting.Sub(content.PointOf(d.shift(rough))) // in step with the entities
	}
	return resting.Sub(content.PointOf(d.Corner).Times(parallax).Round())
}

func toVec(p tilemap.Point) fix.Vec {
	raw := p.Times(tilemap.Point{X: float64(fix.One), Y: float64(fix.One)}).Floor()
	return fix.Vec{X: fix.Fix(raw.X), Y: fix.Fix(raw.Y)}
}

func (d *mapDrawer) goesOn() bool {
	d.looks++
	return d.looks < maxMapLooks && len(d.Items) < d.limit
}

func (d *mapDrawer) addLayer(changes *library.Changes) {
	l := d.layer
	// The margin is for rounding.
	area := tilemap.Box{Min: tilemap.Point{X: -1, Y: -1}, Max: d.screen.Max.Add(tilemap.Point{X: 1, Y: 1})}.Add(tilemap.Point{}.Sub(d.origin))
	if l.RepeatX || l.RepeatY {
		d.addRepeated(&l.Drawn[0], area)
		return
	}
	d.stamps = l.Index.Within(area, d.stamps)
	for _, index := range d.stamps {
		if !d.goesOn() {
			return
		}
		stamp := &l.Drawn[index]
		if changes != nil {
			if _, isSet := changes.Cell(l, image.Pt(int(stamp.Column), int(stamp.Row))); isSet {
				continue
			}
		}
		d.addStamp(stamp.Tile, stamp.Place, stamp.Alpha)
	}
	if l.Cells != nil && (!l.Stamped || changes != nil) {
		d.addCells(changes, area)
	}
}

func (d *mapDrawer) addCells(changes *library.Changes, area tilemap.Box) {
	l, reach := d.layer, d.layer.Reach
	if changes != nil {
		reach = changes.Reach
	}
	area = tilemap.Box{Min: area.Min.Sub(reach.Max), Max: area.Max.Sub(reach.Min).Add(tilemap.PointOf(l.Grid.Cell))}
	l.Grid.Within(area, func(at image.Point) bool {
		if cell, isSet := changes.Cell(l, at); cell != 0 && (isSet || !l.Stamped) {
			switch tile := l.Tiles.Tile(cell.ID()); {
			case tile == nil:
			case tile.Look != nil:
				d.addStamp(tile.Look.Tile, tile.Look.Place.Add(l.Grid.Box(at).Min), tile.Look.Alpha)
			default:
				d.addStamp(tile, l.Grid.Place(tile, cell, l.Grid.Box(at)), math.MaxUint8)
			}
		}
		return d.goesOn()
	})
}

func (d *mapDrawer) addRepeated(stamp *tilemap.Stamp, area tilemap.Box) {
	box := stamp.Place.Around(tilemap.Unit)
	size, copies := box.Size(), image.Rect(0, 0, 1, 1)
	if size.X < 1 || size.Y < 1 {
		return
	}
	copyAt := func(p tilemap.Point) image.Point {
		return tilemap.Point{X: (p.X - box.Min.X) / size.X, Y: (p.Y - box.Min.Y) / size.Y}.Floor()
	}
	if d.layer.RepeatX {
		copies.Min.X, copies.Max.X = copyAt(area.Min).X, copyAt(area.Max).X+1
	}
	if d.layer.RepeatY {
		copies.Min.Y, copies.Max.Y = copyAt(area.Min).Y, copyAt(area.Max).Y+1
	}
	for y := copies.Min.Y; y < copies.Max.Y; y++ {
		for x := copies.Min.X; x < copies.Max.X && d.goesOn(); x++ {
			d.addStamp(stamp.Tile, stamp.Place.Add(tilemap.PointOf(image.Pt(x, y)).Times(size)), stamp.Alpha)
		}
	}
}

// addStamp adds a tile of the layer. place takes the unit square to where it goes in the map.
func (d *mapDrawer) addStamp(tile *tilemap.Tile, place tilemap.Matrix, alpha uint8) {
	tile, tint := tile.At(d.now), d.layer.Tint
	tint.A = uint8((int(tint.A)*int(alpha) + math.MaxUint8/2) / math.MaxUint8)
	place = place.Add(d.origin)
	box := place.Around(tilemap.Unit)
	switch {
	case tint.A == 0 || !box.Overlaps(d.screen):
	case tile.Picture == nil && tile.Color.A > 0:
		d.fill(box.Intersect(d.clip()), color.NRGBA{R: tile.Color.R, G: tile.Color.G, B: tile.Color.B, A: tint.A})
	case tile.Picture == nil || tile.Picture.Image == nil || tile.Source.Empty():
	default:
		size := tilemap.PointOf(tile.Source.Size())
		place = tilemap.Matrix{place[0] / size.X, place[1] / size.Y, place[2], place[3] / size.X, place[4] / size.Y, place[5]}
		picture := tile.Picture.Image
		if other := d.layer.Tintable[picture]; other != nil {
			picture = other
		}
		if paged, isLarge := picture.(*content.Paged); isLarge {
			for _, page := range paged.Pages {
				d.addPicture(page, tile.Source, place, tint)
			}
		} else {
			d.addPicture(picture, tile.Source, place, tint)
		}
	}
}

// clip returns the part of the screen that the layer may cover.
func (d *mapDrawer) clip() tilemap.Box {
	if d.layer.Clip.Empty() {
		return d.screen
	}
	return tilemap.BoxOf(d.layer.Clip).Add(d.origin)
}

// addPicture adds as much of a source as a picture has. place takes the source's pixels to the screen.
func (d *mapDrawer) addPicture(picture image.Image, source image.Rectangle, place tilemap.Matrix, tint color.NRGBA) {
	isOne := func(f float64) bool { return math.Abs(math.Abs(f)-1) < 1e-9 }
	upright := isOne(place[0]) && isOne(place[4]) && place[1] == 0 && place[3] == 0
	sideways := isOne(place[1]) && isOne(place[3]) && place[0] == 0 && place[4] == 0
	part := source.Intersect(picture.Bounds())
	if upright || sideways {
		corner := tilemap.Point{X: place[2], Y: place[5]}.Round()
		place = tilemap.Matrix{math.Round(place[0]), math.Round(place[1]), corner.X, math.Round(place[3]), math.Round(place[4]), corner.Y}
	}
	if upright && !d.layer.Clip.Empty() {
		// A mirror is its own inverse.
		kept := tilemap.Matrix{place[0], 0, 0, 0, place[4], 0}.Around(d.clip().Add(tilemap.Point{X: -place[2], Y: -place[5]}))
		part = part.Intersect(image.Rectangle{Min: kept.Min.Floor(), Max: kept.Max.Floor()}.Add(source.Min))
	}
	own := tilemap.BoxOf(part.Sub(source.Min))
	switch box := place.Around(own); {
	case part.Empty() || !box.Overlaps(d.screen):
	case upright || sideways:
		d.addTile(tile{
			Image: picture, Source: part, At: toVec(box.Min), Tint: tint, Over: d.over,
			FlipX: place[0]+place[1] < 0, FlipY: place[3]+place[4] < 0, FlipDiagonal: sideways,
		})
	default:
		d.addTransformed(picture, part, transform(tilemap.Identity.Add(own.Min).Then(place)), tint, d.over)
	}
}

func (d *mapDrawer) fill(box tilemap.Box, c color.NRGBA) {
	box = box.Intersect(d.screen)
	d.addFill(toVec(box.Min), toVec(box.Size()), c, d.over)
}
