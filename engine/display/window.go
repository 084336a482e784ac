package display

import (
	"image"
	"runtime"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/internal/engine/icon"
)

// setIcon offers the system several sizes, which it would otherwise make by blurring.
func setIcon(picture image.Image) {
	if picture != nil && runtime.GOOS != "js" { // a page has its own, and its player is the smaller for leaving this out
		ebiten.SetWindowIcon([]image.Image{icon.Square(picture, 16), icon.Square(picture, 32), icon.Square(picture, 48), icon.Square(picture, 128)})
	}
}

// stepAndObey steps the game, and does what its scripts ask of the window.
func (d *Display) stepAndObey() error {
	next := d.game.Frame() + 1
	if err := d.step(); err != nil {
		return err
	}
	if d.game.Frame() != next { // a script has loaded a saved game
		d.tools.history.forget()
	}
	asked := d.game.Requests()
	if asked.EnterFullscreen || asked.LeaveFullscreen {
		ebiten.SetFullscreen(asked.EnterFullscreen)
	}
	if !asked.Quit {
		return nil
	}
	if err := d.game.Flush(); err != nil {
		return err
	}
	return ebiten.Termination
}
