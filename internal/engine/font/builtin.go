// Package font measures, wraps and draws text, in the built-in pixel font or in
// a TrueType or OpenType font of the game's.
//
// Scripts see measurements, so those use integers only, and tables of our own in
// place of the Unicode data that changes with Go's version. The built-in font's
// widths need none of its pictures, which on the web arrive late. Drawing goes
// through the same [Layout], so it agrees with measuring.
package font

import (
	"image"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The built-in font gives a character one cell, two, or none.
const (
	cellWidth = glyphWidth + 1
	// BuiltInSize is the font size at which the built-in font is not enlarged.
	BuiltInSize = 8
)

var (
	shortLine = lineMetrics{above: capHeight, gap: 2}
	tallLine  = lineMetrics{above: 10, below: 1, gap: 2}
)

type runeRange struct{ first, last rune }

var (
	wideRunes = []runeRange{
		{0x1100, 0x115f},   // Hangul Jamo
		{0x2e80, 0x303e},   // radicals and CJK punctuation
		{0x3041, 0xa4cf},   // kana, Bopomofo, Han and Yi
		{0xac00, 0xd7a3},   // Hangul syllables
		{0xf900, 0xfaff},   // compatibility Han
		{0xfe10, 0xfe19},   // vertical forms
		{0xfe30, 0xfe6f},   // compatibility and small forms
		{0xff01, 0xff60},   // full-width ASCII
		{0xffe0, 0xffe6},   // full-width signs
		{0x1f300, 0x1faff}, // emoji
		{0x20000, 0x3ffff}, // rare Han
	}
	halfWidthCJK = []runeRange{{0xff61, 0xffdc}}
	// zeroWidthRunes combine with the character before them, or are not shown.
	zeroWidthRunes = []runeRange{{0x0300, 0x036f}, {0x1160, 0x11ff}, {0x200b, 0x200f}, {0x2060, 0x2060}, {0x3099, 0x309a}, {0xfe00, 0xfe0f}, {0xfeff, 0xfeff}}
)

func inRanges(r rune, ranges []runeRange) bool {
	for _, each := range ranges {
		if r <= each.last {
			return r >= each.first
		}
	}
	return false
}

func isCJK(r rune) bool { return inRanges(r, wideRunes) || inRanges(r, halfWidthCJK) }

// builtInMetrics measures a character of the built-in font, not enlarged.
func builtInMetrics(r rune) (advance int, line lineMetrics) {
	switch {
	case inRanges(r, zeroWidthRunes):
		return 0, shortLine
	case inRanges(r, wideRunes):
		return 2 * cellWidth, tallLine
	case inRanges(r, halfWidthCJK):
		return cellWidth, tallLine
	}
	return cellWidth, shortLine
}

// composed joins a letter with the marks that follow it in rest, where Unicode has one character for both.
func composed(letter rune, rest []byte) rune {
	marks := 0
	for at, r := range string(rest[:min(len(rest), 12)]) {
		if !inRanges(r, zeroWidthRunes) {
			break
		}
		marks = at + len(string(r))
	}
	if marks == 0 {
		return letter
	}
	return []rune(norm.NFC.String(string(letter) + string(rest[:marks])))[0]
}

var builtInGlyphs struct {
	sync.Mutex
	byRune map[rune]*image.Alpha
}

// builtInGlyph returns a character's picture with the origin on the baseline, always
// the same pointer. It returns nil while the picture is still being fetched.
func builtInGlyph(r rune) *image.Alpha {
	cache := &builtInGlyphs
	cache.Lock()
	defer cache.Unlock()
	if r > lastBitmap { // all are boxes, so two entries serve a million characters
		const narrowBox, wideBox = 0x10000, 0x20000
		if isCJK(r) {
			r = wideBox
		} else {
			r = narrowBox
		}
	}
	if glyph, known := cache.byRune[r]; known {
		return glyph
	}
	glyph := drawBuiltIn(r)
	if glyph != nil {
		if cache.byRune == nil {
			cache.byRune = map[rune]*image.Alpha{}
		}
		cache.byRune[r] = glyph
	}
	return glyph
}

func drawBuiltIn(r rune) *image.Alpha {
	if !isCJK(r) {
		if glyph := pixelGlyph(r); glyph != nil {
			glyph.Rect = glyph.Rect.Sub(image.Pt(0, capHeight))
			return glyph
		}
	}
	width, line := builtInMetrics(r)
	if r <= lastBitmap {
		bitmap, ready := bitmapOf(r)
		if !ready {
			return nil
		}
		if glyph := bitmap.picture(); glyph != nil {
			return glyph
		}
		if unicode.IsSpace(r) {
			return new(image.Alpha)
		}
	}
	return missingGlyph(width-1, line.above)
}

const ideographicSpace = '\u3000'

// missingGlyph is the empty box that stands for a character that no font has.
func missingGlyph(width, height int) *image.Alpha {
	box := image.NewAlpha(image.Rect(0, -height, width, 0))
	for y := range height {
		for x := range width {
			if x == 0 || y == 0 || x == width-1 || y == height-1 {
				box.Pix[y*box.Stride+x] = 0xff
			}
		}
	}
	return box
}
