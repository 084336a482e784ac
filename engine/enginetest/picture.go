package enginetest

import (
	"image"

	"github.com/tapir/tapir/engine"
)

// Picture draws the game as it is now, at its own size, with no display or GPU.
func (r *Run) Picture() *image.RGBA {
	view := engine.View{KeepMP3: true}
	r.Game.View(&view)
	return view.Picture()
}
