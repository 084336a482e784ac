package engine

import (
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTilesAreFlippedDiagonallyFirst(t *testing.T) {
	numbered := &image.Gray{Pix: []byte{1, 2, 3, 4, 5, 6}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	white := color.NRGBA{255, 255, 255, 255}
	reds := func(v *View) (all []byte) {
		for i, value := range v.Picture().Pix {
			if i%4 == 0 {
				all = append(all, value)
			}
		}
		return all
	}
	for flips, want := range map[[2]bool][]byte{
		{false, false}: {1, 4, 2, 5, 3, 6}, {true, false}: {4, 1, 5, 2, 6, 3}, {false, true}: {3, 6, 2, 5, 1, 4}, {true, true}: {6, 3, 5, 2, 4, 1},
	} {
		v := View{Screen: image.Pt(2, 3)}
		v.addTile(tile{Image: numbered, Source: numbered.Rect, FlipDiagonal: true, FlipX: flips[0], FlipY: flips[1], Tint: white})
		assert.Equal(t, want, reds(&v), flips)
	}
	v := View{Screen: image.Pt(4, 3)}
	v.addTransformed(numbered, numbered.Rect, transform{0, 1.4, 0.6, 1, 0, 0}, white, false)
	assert.Equal(t, []byte{0, 1, 4, 0, 0, 2, 5, 0, 0, 3, 6, 0}, reds(&v))
}
