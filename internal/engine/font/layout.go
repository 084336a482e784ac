package font

import (
	"cmp"
	"image"
	"strings"
	"unicode/utf8"

	"golang.org/x/image/font/sfnt"

	"github.com/tapir/tapir/vm/fix"
)

// Style is what decides the size of a text. The zero Style is the built-in font, unwrapped.
type Style struct {
	// Font is nil for the built-in font.
	Font *Font
	// Size is the em in pixels, or 0 for the font's default. The built-in font grows by whole multiples only.
	Size int32
	// Wrap is the widest that a line may be, or 0.
	Wrap int32
}

// RoughBox is at least the [Layout.Box] of a text of so many bytes, in any font
// of ordinary proportions. It spares laying out a text that is far away.
func (s Style) RoughBox(bytes int) image.Point {
	letter := 3 * int(min(max(s.Size, DefaultSize), MaxSize))
	if s.Wrap > 0 {
		return image.Pt(max(int(s.Wrap), letter), bytes*letter)
	}
	return image.Pt(bytes*letter, bytes*letter)
}

// Layout is a text broken into lines. The zero Layout is ready for use, and reuses its memory.
type Layout struct {
	// Size is that of the lines themselves, whatever the style's Wrap.
	Size image.Point

	text  []byte
	style Style
	// size is the em in pixels, and scale how much built-in glyphs are enlarged.
	size, scale int
	// plain is the measure of a line with no tall characters.
	plain  lineMetrics
	lines  []line
	buffer sfnt.Buffer
}

// lineMetrics is the room that a line takes above and below its baseline, and the gap before the next.
type lineMetrics struct{ above, below, gap int }

func (m lineMetrics) times(n int) lineMetrics {
	return lineMetrics{m.above * n, m.below * n, m.gap * n}
}

func (m lineMetrics) union(other lineMetrics) lineMetrics {
	above, below := max(m.above, other.above), max(m.below, other.below)
	return lineMetrics{above, below, max(m.below+m.gap, other.below+other.gap) - below}
}

type line struct {
	// start and end are offsets in the text.
	start, end      int
	width, baseline int
	metrics         lineMetrics
}

// Set lays out a text, and keeps it until the next call.
func (l *Layout) Set(style Style, text []byte) {
	l.text, l.style, l.lines, l.Size = text, style, l.lines[:0], image.Point{}
	size := int(min(max(style.Size, 0), MaxSize))
	if style.Font == nil {
		l.scale = max((size+BuiltInSize/2)/BuiltInSize, 1)
		l.plain = shortLine.times(l.scale)
	} else {
		l.size = cmp.Or(size, DefaultSize)
		l.scale = max((l.size+bitmapWidth/3)/bitmapWidth, 1)
		l.plain = style.Font.lineAt(l.size)
	}
	for at, top := 0, 0; at < len(text); {
		var next line
		next, at = l.nextLine(at)
		next.baseline = top + next.metrics.above
		l.Size = image.Pt(max(l.Size.X, next.width), next.baseline+next.metrics.below)
		top = l.Size.Y + next.metrics.gap
		l.lines = append(l.lines, next)
	}
}

// A pen moves along a line. After each step it describes the character just passed.
type pen struct {
	// left is where the character starts, right where it ends, and x where the next starts.
	left, right, x int
	// index is 0 if the built-in font draws it.
	index   sfnt.GlyphIndex
	metrics lineMetrics
}

func (l *Layout) step(p *pen, r rune) {
	if f := l.style.Font; f != nil {
		index, kerning, advance := f.lookUp(&l.buffer, p.index, max(r, ' '), l.size)
		if index != 0 {
			left := max(p.x+kerning, p.left)
			*p = pen{left, max(left+advance, p.right), left + advance, index, l.plain}
			return
		}
	}
	advance, metrics := builtInMetrics(r)
	x := p.x + advance*l.scale
	*p = pen{p.x, max(x-l.scale, p.right), x, 0, metrics.times(l.scale)}
}

// nextLine fills a line from an offset, and returns where the one after it starts.
func (l *Layout) nextLine(start int) (filled line, next int) {
	filled = line{start: start, end: start, metrics: l.plain}
	// inked is the line without its trailing spaces, and atBreak the line as of the last place where it may be broken.
	inked, atBreak, afterBreak := filled, filled, start
	var p pen
	var before rune
	for filled.end < len(l.text) {
		r, length := utf8.DecodeRune(l.text[filled.end:])
		if r == '\n' {
			return l.trimmed(filled, inked), filled.end + length
		}
		if inked.end > start && mayBreak(before, r) {
			atBreak, afterBreak = inked, filled.end
		}
		l.step(&p, r)
		if wrap := int(l.style.Wrap); wrap > 0 && p.right > max(wrap, filled.width) && !isSpace(r) && filled.end > start {
			if afterBreak > start {
				return atBreak, afterBreak
			}
			return inked, filled.end // a word that is longer than a line
		}
		filled.end, filled.width, filled.metrics = filled.end+length, p.right, filled.metrics.union(p.metrics)
		if before = r; !isSpace(r) {
			inked = filled
		}
	}
	return l.trimmed(filled, inked), filled.end
}

// trimmed drops the spaces that end a line if they pass the wrap.
func (l *Layout) trimmed(filled, inked line) line {
	if l.style.Wrap > 0 && filled.width > int(l.style.Wrap) {
		return inked
	}
	return filled
}

func isSpace(r rune) bool { return r <= ' ' || r == ideographicSpace }

// Punctuation stays with what it closes or opens, and small kana with the kana before them.
const (
	neverStartsALine = "!),.:;?]}…、。〉》」』】〕〗・ー々ゝゞヽヾ！），．：；？］｝～’”ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶﾞﾟ｡､｣"
	neverEndsALine   = "([{〈《「『【〔〖（［｛‘“｢"
	zeroWidthSpace   = '\u200b'
)

func mayBreak(before, after rune) bool {
	switch {
	case isSpace(after) || inRanges(after, zeroWidthRunes):
		return false
	case isSpace(before) || before == zeroWidthSpace:
		return true
	}
	return (isCJK(before) || isCJK(after)) && !strings.ContainsRune(neverStartsALine, after) && !strings.ContainsRune(neverEndsALine, before)
}

// Box returns the size of the box in which the lines are aligned: as wide as the wrap, if there is one.
func (l *Layout) Box() image.Point { return image.Pt(max(l.Size.X, int(l.style.Wrap)), l.Size.Y) }

// Bounds returns the part of the box that the lines take. align goes from 0, the left, to 1.
func (l *Layout) Bounds(align fix.Fix) image.Rectangle {
	return image.Rectangle{Max: l.Size}.Add(image.Pt(l.indent(l.Size.X, align), 0))
}

func (l *Layout) indent(width int, align fix.Fix) int {
	return int(int64(l.Box().X-width) * int64(align) / int64(fix.One))
}

// Glyph is the picture of one character, placed in a layout's box.
type Glyph struct {
	// Mask's origin goes to Dot, and each of its pixels is Scale pixels wide.
	Mask  *image.Alpha
	Dot   image.Point
	Scale int
}

// AppendGlyphs appends the glyphs of the first so many bytes of the text.
func (l *Layout) AppendGlyphs(glyphs []Glyph, align fix.Fix, shownBytes int) []Glyph {
	for _, line := range l.lines {
		var p pen
		indent := l.indent(line.width, align)
		for at := line.start; at < min(line.end, shownBytes); {
			r, length := utf8.DecodeRune(l.text[at:])
			at += length
			l.step(&p, r)
			glyph := Glyph{Dot: image.Pt(indent+p.left, line.baseline), Scale: l.scale}
			switch {
			case isSpace(r):
			case p.index != 0:
				glyph.Mask, glyph.Scale = l.style.Font.picture(&l.buffer, sizedGlyph{p.index, l.size}), 1
			case p.x > p.left:
				glyph.Mask = builtInGlyph(composed(r, l.text[at:]))
			}
			if glyph.Mask != nil && !glyph.Mask.Rect.Empty() {
				glyphs = append(glyphs, glyph)
			}
		}
	}
	return glyphs
}

// Cut shortens a text to at most so many bytes, between characters.
func Cut[Text string | []byte](text Text, limit int) Text {
	end := min(len(text), limit)
	for end > 0 && end < len(text) && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end]
}
