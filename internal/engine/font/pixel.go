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
	'\u0308': {".....", ".#.#."},
	'\u030a': {".###.", ".#.#."},
	'\u030c': {".#.#.", "..#.."},
}

var pixelLetters = sync.OnceValue(func() map[rune][]string { return parseGrids(pixelGrids) })

func parseGrids(text string) map[rune][]string {
	grids := map[rune][]string{' ': nil}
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
// It has ASCII and the common accents itself, and borrows the rest of Latin, Greek
// and Cyrillic from Go Mono. It returns nil for any other.
func pixelGlyph(r rune) *image.Alpha {
	grids := pixelLetters()
	glyph := image.NewAlpha(image.Rect(0, -accentHeight, glyphWidth, glyphHeight))
	if rows, ok := grids[r]; ok {
		plot(glyph, rows, 0)
		return glyph
	}
	parts := []rune(norm.NFD.String(string(r)))
	if len(parts) != 2 || grids[parts[0]] == nil || accents[parts[1]] == nil {
		return borrowed(r)
	}
	if parts[0] == 'i' {
		parts[0] = 'ı'
	}
	letter, top := grids[parts[0]], -accentHeight
	if !strings.Contains(letter[0], "#") {
		top += lowercaseDrop
	}
	plot(glyph, letter, 0)
	plot(glyph, accents[parts[1]], top)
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

// borrowed returns Go Mono's letter with its shades rounded to on or off, or nil.
func borrowed(r rune) *image.Alpha {
	const size, threshold = 10, 0x60 // at this size its measures are ours
	face := goMono(size)
	if _, has := face.GlyphAdvance(r); !has {
		return nil
	}
	glyph := rasterise(face, r, capHeight)
	for i, alpha := range glyph.Pix {
		glyph.Pix[i] = 0
		if alpha >= threshold {
			glyph.Pix[i] = 0xff
		}
	}
	return glyph
}
