package display

import (
	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
)

// A renderer draws the items of views, at the game's own resolution.
type renderer struct {
	batch batch
	quads []engine.Quad
	// screen is the game's picture before it is enlarged.
	screen *ebiten.Image
}

// clear returns the screen, filled with the view's background.
func (r *renderer) clear(view *engine.View) *ebiten.Image {
	if r.screen == nil || r.screen.Bounds().Size() != view.Screen {
		r.screen = ebiten.NewImage(view.Screen.X, view.Screen.Y)
	}
	r.screen.Fill(view.Background)
	return r.screen
}

// draw draws the items whose layer is from first to last.
func (r *renderer) draw(target *ebiten.Image, view *engine.View, first, last int32) {
	r.batch.begin(target)
	r.batch.origin = target.Bounds().Min
	r.queue(view, first, last)
	r.batch.end()
}

func (r *renderer) queue(view *engine.View, first, last int32) {
	for i := range view.Items {
		if item := &view.Items[i]; item.Layer >= first && item.Layer <= last {
			r.quads = view.AppendQuads(r.quads[:0], item)
			for j := range r.quads {
				r.batch.add(&r.quads[j])
			}
		}
	}
}
