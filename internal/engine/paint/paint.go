// Package paint draws pictures in software, as the GPU draws them in a window: a
// pixel takes the colour under its centre, and nothing is smoothed.
package paint

import (
	"image"
	"image/color"
	"math"
)

// Quad is engine.Quad.
type Quad struct {
	Image                image.Image
	Source               image.Rectangle
	X, Y, XX, XY, YX, YY float32
	Tint                 color.NRGBA
	Flash                bool
}

// Nudge is how far into its first pixel, in the picture's own pixels, sampling starts. A
// pixel's centre often falls just between two of a scaled picture's, and without
// this the choice between them would be left to each GPU's rounding.
const Nudge = 1.0 / 256

// Fill sets every pixel of an image.
func Fill(dst *image.RGBA, c color.NRGBA) {
	premultiplied := color.RGBAModel.Convert(c).(color.RGBA)
	for i := 0; i < len(dst.Pix); i += 4 {
		dst.Pix[i], dst.Pix[i+1], dst.Pix[i+2], dst.Pix[i+3] = premultiplied.R, premultiplied.G, premultiplied.B, premultiplied.A
	}
}

// Bounds returns the smallest box of whole pixels around the quad.
func (q *Quad) Bounds() image.Rectangle {
	width, height := float32(q.Source.Dx()), float32(q.Source.Dy())
	span := func(start, across, down float32) (low, high int) {
		const farthest = 1 << 29 // keeps the conversion defined
		whole := func(f float32) int { return int(math.Floor(float64(min(max(f, -farthest), farthest)) + 0.5)) }
		return whole(start + min(across, 0) + min(down, 0)), whole(start + max(across, 0) + max(down, 0))
	}
	left, right := span(q.X, width*q.XX, height*q.YX)
	top, bottom := span(q.Y, width*q.XY, height*q.YY)
	return image.Rect(left, top, right, bottom)
}

// Draw blends the quad over dst.
func (q *Quad) Draw(dst *image.RGBA) {
	xx, xy, yx, yy := float64(q.XX), float64(q.XY), float64(q.YX), float64(q.YY)
	determinant := xx*yy - xy*yx
	if determinant == 0 || q.Source.Empty() {
		return
	}
	width, height := float64(q.Source.Dx()), float64(q.Source.Dy())
	area, colourAt := q.Bounds().Intersect(dst.Rect), sampler(q.Image)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			dx, dy := float64(x)+0.5-float64(q.X), float64(y)+0.5-float64(q.Y)
			u, v := (dx*yy-dy*yx)/determinant, (dy*xx-dx*xy)/determinant
			if u < 0 || v < 0 || u >= width || v >= height {
				continue
			}
			u, v = u+Nudge*(1-u/width), v+Nudge*(1-v/height)
			q.blend(dst.Pix[dst.PixOffset(x, y):][:4], colourAt(q.Source.Min.X+int(u), q.Source.Min.Y+int(v)))
		}
	}
}

func sampler(picture image.Image) func(x, y int) color.RGBA64 {
	if direct, ok := picture.(image.RGBA64Image); ok {
		return direct.RGBA64At
	}
	return func(x, y int) color.RGBA64 { return color.RGBA64Model.Convert(picture.At(x, y)).(color.RGBA64) }
}

// blend works from 8 bits a channel, as a texture holds them, and rounds once.
func (q *Quad) blend(dst []byte, source color.RGBA64) {
	const full = 0xff
	channels := [4]uint16{source.R, source.G, source.B, source.A}
	if source.A>>8 == 0 {
		return
	}
	if q.Flash {
		channels = [4]uint16{source.A, source.A, source.A, source.A}
	}
	opacity := uint32(q.Tint.A)
	kept := full*full - uint32(source.A>>8)*opacity
	for i, tint := range [4]uint8{q.Tint.R, q.Tint.G, q.Tint.B, full} {
		sum := uint32(channels[i]>>8)*uint32(tint)*opacity + uint32(dst[i])*kept
		dst[i] = uint8(min((sum+full*full/2)/(full*full), full))
	}
}
