package enginetest

import (
	"image"

	"github.com/tapir/tapir/engine"
)

// Picture draws the game as it is now, at its own size, with no display or GPU.
func (r *Run) Picture() *image.RGBA {
	var view engine.View
	r.Game.View(&view)
	return view.Picture()
}
