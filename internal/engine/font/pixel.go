package font

import (
	_ "embed"
	"image"
	"image/color"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

const (
	capHeight     = 7
	glyphWidth    = 5
	glyphHeight   = 8
	accentHeight  = 3 // two rows of accent and a gap
	lowercaseDrop = 2 // how far below a capital's top a small letter starts
)

// pixelGrids holds blocks of letters: a line of their names, then their rows.
//
//go:embed pixel.txt
var pixelGrids string

// accents are the marks that go above a letter, by combining character.
var accents = map[rune][]string{
	'\u0300': {".#...", "..#.."},
	'\u0301': {"...#.", "..#.."},
	'\u0302': {"..#..", ".#.#."},
	'\u0303': {".##.#", "#..#."},
	'\u0304': {".....", ".###."},
	'\u0306': {"#...#", ".###."},
	'\u0307': {".....", "..#.."},
	'\u030b': {"..#.#", ".#.#."},
	'\u0308': {".....", ".#.#."},
	'\u030a': {".###.", ".#.#."},
	'\u030c': {".#.#.", "..#.."},
}

// tails are the marks that hang under a letter.
var tails = map[rune][]string{
	'\u0326': {"..#..", ".#..."},
	'\u0327': {"..#..", ".##.."},
	'\u0328': {"...#.", "...##"},
}

// lookalikes pairs each character that has no grid of its own with the one that it looks like.
const lookalikes = "АA ВB ЕE КK МM НH ОO РP СC ТT ХX ІI ЈJ ЅS аa еe оo рp сc уy хx іi јj ѕs " +
	"ΑA ΒB ΓГ ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΠП ΡP ΤT ΥY ΦФ ΧX κк νv οo µμ ÐĐ ‘' ’' ‚, “\" ”\" –- −-"

var pixelLetters = sync.OnceValue(func() map[rune][]string {
	grids := parseGrids(pixelGrids)
	for pair := range strings.FieldsSeq(lookalikes) {
		letters := []rune(pair)
		grids[letters[0]] = grids[letters[1]]
	}
	return grids
})

func parseGrids(text string) map[rune][]string {
	grids := map[rune][]string{' ': nil, '\u00a0': nil}
	for block := range strings.SplitSeq(text, "\n\n") {
		lines := strings.Split(block, "\n")
		for column, name := range strings.Fields(lines[0]) {
			letter := []rune(name)[0]
			for _, line := range lines[1 : 1+glyphHeight] {
				grids[letter] = append(grids[letter], strings.Fields(line)[column])
			}
		}
	}
	return grids
}

// pixelGlyph draws a letter of 5 by 7 pixels, with the origin at a capital's top left.
// It has the common letters of Latin, Greek and Cyrillic, and returns nil for any other.
func pixelGlyph(r rune) *image.Alpha {
	grids := pixelLetters()
	glyph := image.NewAlpha(image.Rect(0, -accentHeight, glyphWidth, glyphHeight+1))
	if rows, ok := grids[r]; ok {
		plot(glyph, rows, 0)
		return glyph
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) != 2 || grids[parts[0]] == nil || accents[parts[1]] == nil && tails[parts[1]] == nil {
		return nil
	}
	if accents[parts[1]] != nil && (parts[0] == 'i' || parts[0] == 'і') { // the Latin and the Cyrillic
		parts[0] = 'ı'
	}
	letter, top := grids[parts[0]], -accentHeight
	if !strings.Contains(letter[0], "#") {
		top += lowercaseDrop
	}
	plot(glyph, letter, 0)
	plot(glyph, accents[parts[1]], top)
	plot(glyph, tails[parts[1]], capHeight)
	return glyph
}

func plot(glyph *image.Alpha, rows []string, top int) {
	for y, row := range rows {
		for x, pixel := range row {
			if pixel == '#' {
				glyph.SetAlpha(x, top+y, color.Alpha{A: 0xff})
			}
		}
	}
}
