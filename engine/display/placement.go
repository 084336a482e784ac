package display

import (
	"image"
	"math"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// A placement maps the pixels of a sprite or text to the screen: (x, y) is where
// its top left goes, (xx, xy) one step across it and (yx, yy) one step down.
type placement struct {
	x, y, xx, xy, yx, yy float32
}

func placeAt(corner image.Point) placement {
	return placement{x: float32(corner.X), y: float32(corner.Y), xx: 1, yy: 1}
}

// placeItem follows the order given at [engine.Item].
func placeItem(item *engine.Item, size image.Point) placement {
	p := placement{xx: toFloat(item.Scale.X), yy: toFloat(item.Scale.Y)}
	if item.Rotation != 0 {
		sin, cos := math.Sincos(2 * math.Pi * item.Rotation.Float64())
		p.xy, p.yx = p.xx*float32(sin), -p.yy*float32(sin)
		p.xx, p.yy = p.xx*float32(cos), p.yy*float32(cos)
	}
	width, height := float32(size.X), float32(size.Y)
	left, top := -toFloat(item.Anchor.X)*width, -toFloat(item.Anchor.Y)*height
	// Starting on a whole pixel keeps pixel art from shimmering as it moves.
	p.x = nearest(toFloat(item.Position.X) + left*p.xx + top*p.yx)
	p.y = nearest(toFloat(item.Position.Y) + left*p.xy + top*p.yy)
	if item.FlipX {
		p.x, p.y, p.xx, p.xy = p.x+width*p.xx, p.y+width*p.xy, -p.xx, -p.xy
	}
	if item.FlipY {
		p.x, p.y, p.yx, p.yy = p.x+height*p.yx, p.y+height*p.yy, -p.yx, -p.yy
	}
	return p
}

func (p *placement) apply(point image.Point) (x, y float32) {
	across, down := float32(point.X), float32(point.Y)
	return p.x + across*p.xx + down*p.yx, p.y + across*p.xy + down*p.yy
}

// bounds returns the smallest box around a placed picture of some size.
func (p *placement) bounds(size image.Point) image.Rectangle {
	point := func(across, down int) image.Point {
		x, y := p.apply(image.Pt(across, down))
		return image.Pt(int(nearest(x)), int(nearest(y)))
	}
	a, b, c, d := point(0, 0), point(size.X, 0), point(0, size.Y), point(size.X, size.Y)
	return image.Rect(min(a.X, b.X, c.X, d.X), min(a.Y, b.Y, c.Y, d.Y), max(a.X, b.X, c.X, d.X), max(a.Y, b.Y, c.Y, d.Y))
}

func toFloat(f fix.Fix) float32 { return float32(f) / float32(fix.One) }

func nearest(f float32) float32 { return float32(math.Floor(float64(f) + 0.5)) }
