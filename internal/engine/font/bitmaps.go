package font

import (
	"bytes"
	"compress/gzip"
	"errors"
	"image"
	"io"
)

// The built-in font takes CJK, and whatever else its own letters lack, from
// bitmaps of 12 by 16 pixels. A native build links them. A web build fetches
// them as one file: the bitmaps of all characters up to lastBitmap, gzipped.
const (
	// GlyphFileName is the name of that file, beside the page.
	GlyphFileName = "glyphs.bin"

	lastBitmap                                = 0xffff
	bitmapWidth, bitmapHeight, bitmapBaseline = 12, 16, 12
	bitmapBytes                               = bitmapWidth * bitmapHeight / 8
	glyphFileBytes                            = (lastBitmap + 1) * bitmapBytes
)

// A bitmap has a bit for each pixel, row by row.
type bitmap [bitmapBytes]byte

// picture returns nil for a blank bitmap.
func (b *bitmap) picture() *image.Alpha {
	if *b == (bitmap{}) {
		return nil
	}
	glyph := image.NewAlpha(image.Rect(0, -bitmapBaseline, bitmapWidth, bitmapHeight-bitmapBaseline))
	for i := range glyph.Pix {
		glyph.Pix[i] = b[i/8] >> (i % 8) & 1 * 0xff
	}
	return glyph
}

// glyphTable is the unpacked glyph file.
type glyphTable []byte

func (t glyphTable) bitmap(r rune) bitmap { return bitmap(t[int(r)*bitmapBytes:]) }

func readGlyphFile(file []byte) (glyphTable, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	table, err := io.ReadAll(io.LimitReader(unpacked, glyphFileBytes+1))
	if err == nil && len(table) != glyphFileBytes {
		err = errors.New("it is not of the right size")
	}
	return table, err
}
