package font

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/goregular"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/internal/testing/seeded"
	"github.com/tapir/tapir/vm/fix"
)

func layOut(style Style, text string) *Layout {
	var l Layout
	l.Set(style, []byte(text))
	return &l
}

func (l *Layout) allGlyphs() []Glyph { return l.AppendGlyphs(nil, 0, len(l.text)) }

func (l *Layout) texts() (lines []string) {
	for _, line := range l.lines {
		lines = append(lines, string(l.text[line.start:line.end]))
	}
	return lines
}

func goFont(t testing.TB) *Font {
	f, err := Parse(goregular.TTF)
	require.NoError(t, err)
	return f
}

func TestEveryLetterOfAnAlphabetHasItsOwnPicture(t *testing.T) {
	latin := "éèêëÉíñÑüÅšßçąęłŁżőğşøæ"
	for r := '!'; r <= '~'; r++ {
		latin += string(r)
	}
	cyrillic, greek := "абвгґдеєёжзиіїйклмнопрстуфхцчшщъыьэюя", "αβγδεζηθικλμνξοπρστυφχψωάέή"
	small := []string{latin, cyrillic + strings.ToUpper(cyrillic), greek + "ς" + strings.ToUpper(greek)}
	for _, r := range strings.Join(small, "") {
		assert.NotNil(t, pixelGlyph(r), "%c would have to be fetched on the web", r)
	}
	for _, alphabet := range append(small, "日本語あア汉这们體한국어ｶ😀") {
		seen := map[string]rune{}
		for _, r := range alphabet {
			glyph := builtInGlyph(r)
			assert.Same(t, glyph, builtInGlyph(r))
			assert.NotZero(t, slices.Max(glyph.Pix), "%c is blank", r)
			picture := fmt.Sprintf("%v %x", glyph.Rect, glyph.Pix)
			assert.Zero(t, seen[picture], "%c looks like %c", r, seen[picture])
			seen[picture] = r
		}
	}
}

// Scripts see these, so a change makes replays diverge.
func TestSizes(t *testing.T) {
	own := goFont(t)
	for _, c := range []struct {
		style Style
		text  string
		want  image.Point
	}{
		{Style{}, "", image.Pt(0, 0)},
		{Style{}, "café\nab\n", image.Pt(23, 16)},
		{Style{}, "cafe\u0301", image.Pt(23, 7)},
		{Style{}, "日本\nab", image.Pt(23, 20)},
		{Style{Size: 16}, "ab", image.Pt(22, 14)},
		{Style{Font: own}, "Will", image.Pt(27, 18)},
		{Style{Font: own, Size: 32}, "Will", image.Pt(56, 37)},
		{Style{Font: own}, "W日", image.Pt(26, 18)},
	} {
		assert.Equal(t, c.want, layOut(c.style, c.text).Size, "%q at size %d", c.text, c.style.Size)
	}
}

func TestWrapping(t *testing.T) {
	for text, want := range map[string][]string{
		"ab cd ef":       {"ab cd", "ef"},
		"abcde   f":      {"abcde", "f"},
		"a bcdefghijklm": {"a", "bcdefg", "hijklm"},
		"a\n\n  b":       {"a", "", "  b"},
		"abc d\u00a0ef":  {"abc", "d\u00a0ef"},
		"あいうえお":          {"あいう", "えお"},
		"あいう。え":          {"あい", "う。え"},
		"あい「う」":          {"あい", "「う」"},
		"あいabcd":         {"あい", "abcd"},
	} {
		assert.Equal(t, want, layOut(Style{Wrap: 36}, text).texts(), text)
	}
	assert.Equal(t, []string{"a", "b"}, layOut(Style{Wrap: 1}, "a b").texts())
}

func TestDrawingAgreesWithMeasuring(t *testing.T) {
	own := goFont(t)
	seeded.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.SampledFrom([]rune("aHil.Ж   \n語あ。「한")), 0, 60, -1).Draw(t, "text")
		style := Style{Size: rapid.Int32Range(8, 24).Draw(t, "size"), Wrap: rapid.Int32Range(40, 200).Draw(t, "wrap")}
		if rapid.Bool().Draw(t, "own font") {
			style.Font = own
		}
		l := layOut(style, text)
		require.LessOrEqual(t, l.Size.X, int(style.Wrap))
		visible := strings.Join(strings.Fields(text), "")
		require.Equal(t, visible, strings.Join(strings.Fields(strings.Join(l.texts(), "")), ""))

		align := rapid.SampledFrom([]fix.Fix{0, fix.One / 2, fix.One}).Draw(t, "align")
		glyphs := l.AppendGlyphs(nil, align, len(text))
		require.Len(t, glyphs, len([]rune(visible)))
		for _, g := range glyphs {
			for i, alpha := range g.Mask.Pix {
				ink := g.Mask.Rect.Min.Add(image.Pt(i%g.Mask.Stride, i/g.Mask.Stride)).Mul(g.Scale).Add(g.Dot)
				if alpha > 0x80 && !ink.In(l.Bounds(align).Inset(-l.scale)) {
					t.Fatalf("there is ink at %v, outside %v", ink, l.Bounds(align))
				}
			}
		}
		shown := l.AppendGlyphs(nil, align, len(Cut(text, len(text)/2)))
		require.True(t, slices.Equal(glyphs[:len(shown)], shown), "a part stands where it does in the whole")
	})
}

func TestADecomposedLetterIsDrawnAsOne(t *testing.T) {
	assert.Equal(t, layOut(Style{}, "éが한").allGlyphs(), layOut(Style{}, "e\u0301か\u3099\u1112\u1161\u11ab").allGlyphs())
}

func TestTheGlyphFileHasTheLinkedBitmaps(t *testing.T) {
	file := GlyphFile()
	assert.Less(t, len(file), 512<<10)
	table, err := readGlyphFile(file)
	require.NoError(t, err)
	for _, r := range "日한ｶ★\uffff" {
		linked, _ := bitmapOf(r)
		assert.Equal(t, linked, table.bitmap(r))
	}
	_, err = readGlyphFile(file[:len(file)/2])
	assert.Error(t, err)
}

func TestWhatIsNoFontIsNamed(t *testing.T) {
	for data, want := range map[string]string{"": "not a TrueType", "wOF2....": "WOFF", string(goregular.TTF[:900]): "can't be read"} {
		_, err := Parse([]byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func TestThePanelsFontDrawsAnyRuneOnce(t *testing.T) {
	face := NewMono(14)
	assert.NotZero(t, slices.Max(face.Glyph('Ж').Pix))
	for _, r := range []rune{0, ' ', '\x1b', '漢', '😀', 0xfffd, 0x10ffff} {
		assert.Same(t, face.Glyph(r), face.Glyph(r))
	}
}

// FuzzFont overwrites a part of a real font, since random bytes never get past the header.
func FuzzFont(f *testing.F) {
	f.Add(uint32(300), []byte{0xff, 0xff}, "Aé語 \xff\u0301\n😀")
	f.Fuzz(func(t *testing.T, at uint32, damage []byte, text string) {
		data := slices.Clone(goregular.TTF)
		copy(data[int(at)%len(data):], damage)
		parsed, _ := Parse(data) // nil is the built-in font
		l := layOut(Style{Font: parsed, Wrap: 50}, text)
		assert.LessOrEqual(t, len(l.allGlyphs()), len(text))
	})
}
