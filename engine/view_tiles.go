package engine

import (
	"cmp"
	"image"
	"image/color"
	"math"

	"github.com/tapir/tapir/vm/fix"
)

// The layers of the items that a map's tiles become.
const (
	// BottomLayer has the layers of a map that lie under all entities.
	BottomLayer int32 = math.MinInt32
	// TopLayer has those that lie over all entities.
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

var whitePixel = &image.NRGBA{Pix: []byte{0xff, 0xff, 0xff, 0xff}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}

// addFill adds a box of one colour.
func (v *View) addFill(at, size fix.Vec, colour color.NRGBA, over bool) {
	if size.X > 0 && size.Y > 0 {
		v.addTile(tile{Image: whitePixel, Source: whitePixel.Rect, At: at, Scale: size, Tint: colour, Over: over})
	}
}

// shift returns how far the camera moves what has some parallax, in whole pixels.
func (v *View) shift(parallax fix.Vec) fix.Vec { return v.projection.Shift(parallax) }
