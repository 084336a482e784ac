package engine

import (
	"image"

	"github.com/tapir/tapir/vm/fix"
)

// Requests are what scripts ask of the program around the game, by `quit` and
// `set_fullscreen`. Package display obeys them. A replayed tick asks for nothing.
type Requests struct {
	Quit, EnterFullscreen, LeaveFullscreen bool

	_ struct{} // more may come
}

// Requests returns those of the last tick.
func (g *Game) Requests() Requests {
	asked := g.lib.Window.Requests
	return Requests{Quit: asked.Quit, EnterFullscreen: asked.EnterFullscreen, LeaveFullscreen: asked.LeaveFullscreen}
}

// Volumes returns what scripts last gave to `set_volumes`, from 0 to [fix.One]. Both start at one.
func (g *Game) Volumes() (music, sounds fix.Fix) { return g.lib.Window.Volumes() }

// Icon returns the icon of game.toml, or nil. It must not be changed.
func (g *Game) Icon() image.Image { return g.lib.Content().Manifest.Icon }
