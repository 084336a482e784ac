package engine

import (
	"cmp"
	"image"
	"image/color"
	"math"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// The layers of the items that a map's tiles become.
const (
	// BottomLayer has the layers of a map that lie under all entities.
	BottomLayer int32 = math.MinInt32
	// TopLayer has those that lie over the entities, and then the HUD that lies over them.
	TopLayer int32 = math.MaxInt32
)

// A tile is one picture of a map.
type tile struct {
	Image  image.Image
	Source image.Rectangle
	// At is the top left, on the screen, of the tile as flipped.
	At fix.Vec
	// Scale is along the picture's own axes. Zero stands for 1.
	Scale fix.Vec
	// The diagonal flip, which swaps x and y, comes before the others.
	FlipX, FlipY, FlipDiagonal bool
	Tint                       color.NRGBA
	Over                       bool
}

func (v *View) addTile(t tile) {
	item := Item{
		Image: t.Image, Source: t.Source, Position: t.At, Scale: cmp.Or(t.Scale, fix.Vec{X: fix.One, Y: fix.One}),
		Layer: BottomLayer, Tint: t.Tint, FlipX: t.FlipX, FlipY: t.FlipY,
	}
	if t.Over {
		item.Layer = TopLayer
	}
	if t.FlipDiagonal {
		// The same as a flip and a quarter turn, which brings the bottom left to the top left.
		item.Rotation, item.Anchor.Y, item.FlipX, item.FlipY = fix.One/4, fix.One, t.FlipY, !t.FlipX
	}
	v.Items = append(v.Items, item)
}

// A transform takes the point u, v of a picture to t[0]*u + t[1]*v + t[2], t[3]*u + t[4]*v + t[5] on the screen.
type transform [6]float64

// roughPlace is how an item gives a transform, as nearly as fixed point can.
type roughPlace struct {
	source          image.Rectangle
	position, scale fix.Vec
	rotation        fix.Fix
}

// addTransformed adds a stretched or turned picture, which [View.AppendQuads] places exactly.
func (v *View) addTransformed(picture image.Image, source image.Rectangle, t transform, tint color.NRGBA, over bool) {
	toFix := func(f float64) fix.Fix {
		return fix.Fix(min(max(math.Round(f*float64(fix.One)), math.MinInt32), math.MaxInt32))
	}
	width := math.Hypot(t[0], t[3])
	if width == 0 {
		return
	}
	rough := roughPlace{
		source, fix.Vec{X: toFix(t[2]), Y: toFix(t[5])},
		fix.Vec{X: toFix(width), Y: toFix((t[0]*t[4] - t[1]*t[3]) / width)}, toFix(math.Atan2(t[3], t[0]) / (2 * math.Pi)),
	}
	v.addTile(tile{Image: picture, Source: source, At: rough.position, Tint: tint, Over: over})
	item := &v.Items[len(v.Items)-1]
	item.Scale, item.Rotation = rough.scale, rough.rotation
	if v.exact == nil {
		v.exact = map[roughPlace]transform{}
	}
	v.exact[rough] = t
}

// exactPlace returns the transform of an item that addTransformed made.
func (v *View) exactPlace(item *Item) (t transform, found bool) {
	if len(v.exact) > 0 && item.Entity == (ecs.Entity{}) && item.Anchor == (fix.Vec{}) && !item.FlipX && !item.FlipY {
		t, found = v.exact[roughPlace{item.Source, item.Position, item.Scale, item.Rotation}]
	}
	return t, found
}

var whitePixel = &image.NRGBA{Pix: []byte{0xff, 0xff, 0xff, 0xff}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}

// addFill adds a box of one colour.
func (v *View) addFill(at, size fix.Vec, colour color.NRGBA, over bool) {
	if size.X > 0 && size.Y > 0 {
		v.addTile(tile{Image: whitePixel, Source: whitePixel.Rect, At: at, Scale: size, Tint: colour, Over: over})
	}
}

// shift returns how far the camera moves what has some parallax, in whole pixels.
func (v *View) shift(parallax fix.Vec) fix.Vec { return v.projection.Shift(parallax) }
