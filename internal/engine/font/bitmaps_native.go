//go:build !js

package font

import (
	"bytes"
	"compress/gzip"

	"github.com/hajimehoshi/bitmapfont/v4"
	"golang.org/x/image/math/fixed"
)

func bitmapOf(r rune) (b bitmap, ready bool) {
	area, mask, origin, _, has := bitmapfont.Face.Glyph(fixed.P(0, bitmapBaseline), r)
	if !has {
		return b, true
	}
	for y := range min(area.Dy(), bitmapHeight) {
		for x := range min(area.Dx(), bitmapWidth) {
			if _, _, _, alpha := mask.At(origin.X+x, origin.Y+y).RGBA(); alpha != 0 {
				i := y*bitmapWidth + x
				b[i/8] |= 1 << (i % 8)
			}
		}
	}
	return b, true
}

// GlyphFile returns what a web export carries as [GlyphFileName].
func GlyphFile() []byte {
	var file bytes.Buffer
	packed := gzip.NewWriter(&file)
	for r := range rune(lastBitmap + 1) {
		b, _ := bitmapOf(r)
		_, _ = packed.Write(b[:]) // writing to memory can't fail
	}
	_ = packed.Close()
	return file.Bytes()
}
