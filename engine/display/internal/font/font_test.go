package font

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryLetterHasItsOwnPicture(t *testing.T) {
	letters := []rune("éèêëÉíñÑüÅšßçЖΩ")
	for r := '!'; r <= '~'; r++ {
		letters = append(letters, r)
	}
	for _, face := range []*Face{Pixel(), Smooth(14)} {
		seen := map[string]rune{}
		for _, r := range letters {
			glyph := face.Glyph(r)
			assert.NotZero(t, slices.Max(glyph.Pix), "%c is blank", r)
			picture := fmt.Sprintf("%v %x", glyph.Rect, glyph.Pix)
			assert.Zero(t, seen[picture], "%c looks like %c", r, seen[picture])
			seen[picture] = r
		}
	}
}

func TestAnyRuneCanBeDrawnAndIsDrawnOnce(t *testing.T) {
	for _, face := range []*Face{Pixel(), Smooth(14)} {
		for _, r := range []rune{0, ' ', '\x1b', '漢', '😀', 0xfffd, 0x10ffff} {
			assert.Same(t, face.Glyph(r), face.Glyph(r))
		}
	}
}
