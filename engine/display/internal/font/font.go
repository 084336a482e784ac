// Package font makes the pictures of letters: a pixel font for games, and a
// smooth one for the tools drawn over them. Both are monospaced.
package font

import (
	"image"
	"image/color"
	"image/draw"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A Face draws letters at one size. It is not safe for concurrent use.
type Face struct {
	// Advance is the distance from one letter to the next, and LineHeight from
	// one line to the next.
	Advance, LineHeight int

	render func(rune) *image.Alpha
	glyphs map[rune]*image.Alpha
}

// Glyph returns the picture of a letter, always the same pointer. Its bounds
// are relative to the top left of the letter's cell, and may reach outside it.
func (f *Face) Glyph(r rune) *image.Alpha {
	glyph, ok := f.glyphs[r]
	if !ok {
		glyph = f.render(r)
		f.glyphs[r] = glyph
	}
	return glyph
}

// Smooth returns an anti-aliased face whose em is size pixels.
func Smooth(size int) *Face {
	outlines := goMono(size)
	advance, _ := outlines.GlyphAdvance('m')
	return &Face{
		Advance:    advance.Round(),
		LineHeight: size * 4 / 3,
		render:     func(r rune) *image.Alpha { return rasterise(outlines, r, size) },
		glyphs:     map[rune]*image.Alpha{},
	}
}

var parseGoMono = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gomono.TTF) })

func goMono(size int) font.Face {
	parsed, err := parseGoMono()
	if err != nil {
		panic(err) // the font is part of the program
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: float64(size), DPI: 72, Hinting: font.HintingFull})
	if err != nil {
		panic(err)
	}
	return face
}

func rasterise(face font.Face, r rune, baseline int) *image.Alpha {
	bounds, mask, origin, _, _ := face.Glyph(fixed.P(0, baseline), r)
	glyph := image.NewAlpha(bounds)
	if mask != nil {
		draw.DrawMask(glyph, bounds, image.NewUniform(color.Opaque), image.Point{}, mask, origin, draw.Src)
	}
	return glyph
}
