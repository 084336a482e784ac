package engine

import (
	"image"
	"image/color"
	"math"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/engine/paint"
	"github.com/tapir/tapir/vm/fix"
)

// Quad is a picture in its final place on the screen: a sprite, a tile or one letter.
// Whoever draws the quads of each item in turn, unsmoothed, draws what the window shows.
type Quad struct {
	// Image stays the same value for as long as its pixels do, so it can key a cache of textures.
	Image  image.Image
	Source image.Rectangle
	// The point that lies u pixels right of the top left of Source and v below it
	// goes to (X + u*XX + v*YX, Y + u*XY + v*YY).
	X, Y, XX, XY, YX, YY float32
	// Tint multiplies the picture's colours and alpha.
	Tint color.NRGBA
	// Flash asks for a silhouette: white, with the picture's own alpha.
	Flash bool
}

// Picture draws the view at the game's own size, with no display or GPU.
func (v *View) Picture() *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: v.Screen})
	paint.Fill(picture, v.Background)
	var quads []Quad
	for i := range v.Items {
		quads = v.AppendQuads(quads[:0], &v.Items[i])
		for j := range quads {
			(*paint.Quad)(&quads[j]).Draw(picture)
		}
	}
	return picture
}

// AppendQuads appends what one of the view's items looks like, from back to
// front: one quad for a sprite, and for a text those of its letters, in its font.
func (v *View) AppendQuads(quads []Quad, item *Item) []Quad {
	if item.Image == nil {
		return v.appendLetters(quads, item)
	}
	q := place(item, item.Source.Size(), true)
	if t, isExact := v.exactPlace(item); isExact {
		q = Quad{XX: float32(t[0]), YX: float32(t[1]), X: float32(t[2]), XY: float32(t[3]), YY: float32(t[4]), Y: float32(t[5])}
	}
	q.Image, q.Source, q.Tint, q.Flash = item.Image, item.Source, item.Tint, item.Flash
	if item.Flash {
		q.Tint = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: item.Tint.A}
	}
	return append(quads, q)
}

func (v *View) appendLetters(quads []Quad, item *Item) []Quad {
	styled, found := v.styled[item.Entity]
	if !found {
		styled = styledText{whole: item.Text, align: item.Anchor.X}
	}
	v.layout.Set(styled.style, styled.whole)
	v.glyphs = v.layout.AppendGlyphs(v.glyphs[:0], styled.align, len(item.Text))
	box := place(item, v.layout.Box(), false)
	// Light letters of the built-in font get a shadow, so that they can be read on any ground.
	if styled.style.Font == nil && max(item.Tint.R, item.Tint.G, item.Tint.B) >= 0x80 {
		quads = appendGlyphs(quads, &box, v.glyphs, 1, color.NRGBA{A: item.Tint.A / 4 * 3})
	}
	return appendGlyphs(quads, &box, v.glyphs, 0, item.Tint)
}

// appendGlyphs moves each glyph right and down by offset of its own pixels.
func appendGlyphs(quads []Quad, box *Quad, glyphs []font.Glyph, offset int, tint color.NRGBA) []Quad {
	for _, glyph := range glyphs {
		corner := glyph.Dot.Add(glyph.Mask.Rect.Min.Add(image.Pt(offset, offset)).Mul(glyph.Scale))
		u, v, scale := float32(corner.X), float32(corner.Y), float32(glyph.Scale)
		q := Quad{
			Image: glyph.Mask, Source: glyph.Mask.Rect, Tint: tint,
			X: box.X + u*box.XX + v*box.YX, Y: box.Y + u*box.XY + v*box.YY,
			XX: box.XX * scale, XY: box.XY * scale, YX: box.YX * scale, YY: box.YY * scale,
		}
		if size := q.Source.Size(); q.XY == 0 && q.YX == 0 {
			q.X, q.XX = snap(float64(q.X), float64(q.XX), size.X, 0)
			q.Y, q.YY = snap(float64(q.Y), float64(q.YY), size.Y, 0)
		}
		quads = append(quads, q)
	}
	return quads
}

// place follows the order given at [Item]. It starts a picture on a whole pixel, which
// keeps pixel art from shimmering as it moves. With snapEdges, an upright picture also
// ends on one, so that neighbours meet at any scale.
func place(item *Item, size image.Point, snapEdges bool) Quad {
	sin, cos := sinCos(item.Rotation)
	scaleX, scaleY := item.Scale.X.Float64(), item.Scale.Y.Float64()
	xx, xy, yx, yy := scaleX*cos, scaleX*sin, -scaleY*sin, scaleY*cos
	left, top := -item.Anchor.X.Float64()*float64(size.X), -item.Anchor.Y.Float64()*float64(size.Y)
	x, y := item.Position.X.Float64()+left*xx+top*yx, item.Position.Y.Float64()+left*xy+top*yy

	q := Quad{X: float32(nearest(x)), Y: float32(nearest(y)), XX: float32(xx), XY: float32(xy), YX: float32(yx), YY: float32(yy)}
	switch {
	case snapEdges && sin == 0:
		q.X, q.XX = snap(x, xx, size.X, overlap(item, item.Scale.X, size.X))
		q.Y, q.YY = snap(y, yy, size.Y, overlap(item, item.Scale.Y, size.Y))
	case snapEdges && cos == 0:
		q.Y, q.XY = snap(y, xy, size.X, overlap(item, item.Scale.X, size.X))
		q.X, q.YX = snap(x, yx, size.Y, overlap(item, item.Scale.Y, size.Y))
	}
	width, height := float32(size.X), float32(size.Y)
	if item.FlipX {
		q.X, q.Y, q.XX, q.XY = q.X+width*q.XX, q.Y+width*q.XY, -q.XX, -q.XY
	}
	if item.FlipY {
		q.X, q.Y, q.YX, q.YY = q.X+height*q.YX, q.Y+height*q.YY, -q.YX, -q.YY
	}
	return q
}

// overlap is how much longer a sprite may have been meant to be. A scale of 1.2 is held as
// 307/256, so tiles laid 19.2 apart would now and then leave a gap. An overlap hides it,
// but would itself show on a translucent sprite.
func overlap(item *Item, scale fix.Fix, size int) float64 {
	const exactStep, most = fix.One / 16, 0.25
	if scale%exactStep == 0 || item.Tint.A != 0xff || item.Entity == (ecs.Entity{}) {
		return 0
	}
	return min(float64(size+1)/float64(fix.One), most)
}

// snap moves both ends of a run of count steps to the nearest pixel, with the far one taken as extra further.
func snap(start, step float64, count int, extra float64) (snappedStart, snappedStep float32) {
	length := step * float64(count)
	from, to := nearest(start), nearest(start+length+math.Copysign(extra, step))
	switch {
	case count == 0:
		return float32(from), 0
	case from == to: // or a sprite of less than a pixel would blink as it moves
		to += math.Round(length)
	}
	return float32(from), float32((to - from) / float64(count))
}

// sinCos is exact for quarter turns.
func sinCos(turns fix.Fix) (sin, cos float64) {
	const quarter = fix.One / 4
	if turns%quarter == 0 {
		sines := [4]float64{0, 1, 0, -1}
		return sines[turns/quarter&3], sines[(turns/quarter+1)&3]
	}
	return math.Sincos(2 * math.Pi * turns.Float64())
}

func nearest(f float64) float64 { return math.Floor(f + 0.5) }
