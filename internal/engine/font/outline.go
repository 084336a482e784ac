package font

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

const (
	// MaxSize is the largest font size, in pixels.
	MaxSize = 256
	// DefaultSize is that of a game's own font where none is given.
	DefaultSize = 16

	// maxEms bounds each measure and picture of a glyph, whatever the file claims.
	maxEms = 4
	// maxCachedPixels is how much a font draws before it forgets its pictures.
	maxCachedPixels = 16 << 20
)

// Font is a TrueType or OpenType font. It is safe for concurrent use.
type Font struct {
	file *sfnt.Font
	// em is the font's units for each em. Given as the size, it makes sfnt answer in those units, unrounded.
	em fixed.Int26_6
	// line is in the font's units.
	line lineMetrics

	mutex        sync.Mutex
	pictures     map[sizedGlyph]*image.Alpha
	cachedPixels int
}

type sizedGlyph struct {
	index sfnt.GlyphIndex
	size  int
}

// Parse reads a .ttf or .otf file. The font keeps data.
func Parse(data []byte) (f *Font, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("wOF")):
		return nil, errors.New("this is a WOFF font; convert it to TrueType or OpenType")
	case !bytes.HasPrefix(data, []byte("\x00\x01\x00\x00")) && !bytes.HasPrefix(data, []byte("OTTO")) &&
		!bytes.HasPrefix(data, []byte("true")) && !bytes.HasPrefix(data, []byte("ttcf")):
		return nil, errors.New("this is not a TrueType or OpenType font")
	}
	defer func() {
		if recover() != nil {
			f, err = nil, errors.New("this font is damaged")
		}
	}()
	if f, err = parse(data); err != nil {
		return nil, fmt.Errorf("this font can't be read: %s", strings.TrimPrefix(err.Error(), "sfnt: "))
	}
	return f, nil
}

func parse(data []byte) (*Font, error) {
	collection, err := sfnt.ParseCollection(data)
	if err != nil {
		return nil, err
	}
	file, err := collection.Font(0)
	if err != nil {
		return nil, err
	}
	f := &Font{file: file, em: fixed.Int26_6(file.UnitsPerEm())}
	metrics, err := file.Metrics(nil, f.em, font.HintingNone)
	if err != nil {
		return nil, err
	}
	f.line = lineMetrics{int(metrics.Ascent), int(metrics.Descent), int(metrics.Height - metrics.Ascent - metrics.Descent)}
	if f.line.above <= 0 {
		f.line.above = int(f.em)
	}
	return f, nil
}

// pixels converts the font's units, to the nearest pixel.
func (f *Font) pixels(units, size int) int {
	em := int(f.em)
	units = min(max(units, -maxEms*em), maxEms*em)
	return (2*(units+maxEms*em)*size+em)/(2*em) - maxEms*size // made positive, so that division rounds down
}

func (f *Font) lineAt(size int) lineMetrics {
	return lineMetrics{max(f.pixels(f.line.above, size), 1), max(f.pixels(f.line.below, size), 0), max(f.pixels(f.line.gap, size), 0)}
}

// lookUp returns a character's glyph, or 0 if the font lacks it or has it damaged.
// The kerning is that against the glyph before.
func (f *Font) lookUp(buffer *sfnt.Buffer, before sfnt.GlyphIndex, r rune, size int) (index sfnt.GlyphIndex, kerning, advance int) {
	defer func() {
		if recover() != nil { // sfnt trusts some offsets, and fonts come from strangers
			index = 0
		}
	}()
	index, err := f.file.GlyphIndex(buffer, r)
	if err != nil || index == 0 {
		return 0, 0, 0
	}
	units, err := f.file.GlyphAdvance(buffer, index, f.em, font.HintingNone)
	if err != nil {
		return 0, 0, 0
	}
	if before != 0 {
		if units, err := f.file.Kern(buffer, before, index, f.em, font.HintingNone); err == nil {
			kerning = f.pixels(int(units), size)
		}
	}
	return index, kerning, max(f.pixels(int(units), size), 0)
}

// picture returns a glyph with the origin on the baseline.
func (f *Font) picture(buffer *sfnt.Buffer, glyph sizedGlyph) *image.Alpha {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	picture, known := f.pictures[glyph]
	if !known {
		if f.pictures == nil || f.cachedPixels > maxCachedPixels {
			f.pictures, f.cachedPixels = map[sizedGlyph]*image.Alpha{}, 0
		}
		picture = f.rasterise(buffer, glyph)
		f.pictures[glyph] = picture
		f.cachedPixels += len(picture.Pix) + 64
	}
	return picture
}

// rasterise draws a box for a glyph that is damaged, or in colour.
func (f *Font) rasterise(buffer *sfnt.Buffer, glyph sizedGlyph) (picture *image.Alpha) {
	defer func() {
		if recover() != nil || picture == nil {
			picture = missingGlyph(glyph.size/2, glyph.size*2/3)
		}
	}()
	segments, err := f.file.LoadGlyph(buffer, glyph.index, fixed.I(glyph.size), nil)
	if err != nil {
		return nil
	}
	exact, reach := segments.Bounds(), maxEms*glyph.size
	bounds := image.Rect(exact.Min.X.Floor(), exact.Min.Y.Floor(), exact.Max.X.Ceil(), exact.Max.Y.Ceil())
	if bounds.Empty() {
		return new(image.Alpha)
	}
	if !bounds.In(image.Rect(-reach, -reach, reach, reach)) {
		return nil
	}
	pen := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	pen.DrawOp = draw.Src
	for _, segment := range segments {
		var x, y [3]float32
		for i, point := range segment.Args {
			x[i], y[i] = float32(point.X)/64-float32(bounds.Min.X), float32(point.Y)/64-float32(bounds.Min.Y)
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			pen.ClosePath()
			pen.MoveTo(x[0], y[0])
		case sfnt.SegmentOpLineTo:
			pen.LineTo(x[0], y[0])
		case sfnt.SegmentOpQuadTo:
			pen.QuadTo(x[0], y[0], x[1], y[1])
		case sfnt.SegmentOpCubeTo:
			pen.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	pen.ClosePath()
	picture = image.NewAlpha(image.Rectangle{Max: bounds.Size()})
	pen.Draw(picture, picture.Rect, image.Opaque, image.Point{})
	picture.Rect = bounds
	return picture
}
