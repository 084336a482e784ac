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

// Mono is the smooth, monospaced font of the developer's panels, at one size.
// It is not safe for concurrent use.
type Mono struct {
	// Advance is the distance from one letter to the next, and LineHeight from
	// one line to the next.
	Advance, LineHeight int

	face   font.Face
	size   int
	glyphs map[rune]*image.Alpha
}

// Glyph returns the picture of a letter, always the same pointer. Its bounds
// are relative to the top left of the letter's cell, and may reach outside it.
func (f *Mono) Glyph(r rune) *image.Alpha {
	glyph, ok := f.glyphs[r]
	if !ok {
		glyph = rasterise(f.face, r, f.size)
		f.glyphs[r] = glyph
	}
	return glyph
}

// NewMono returns the font with an em of size pixels.
func NewMono(size int) *Mono {
	outlines := goMono(size)
	advance, _ := outlines.GlyphAdvance('m')
	return &Mono{
		Advance:    advance.Round(),
		LineHeight: size * 4 / 3,
		face:       outlines,
		size:       size,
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
