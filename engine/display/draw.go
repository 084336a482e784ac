package display

import (
	"image"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
)

// Draw draws the game in the middle of target, as large as fits with crisp
// pixels. The target may be a sub-image of the screen; the pointer follows.
func (d *Display) Draw(target *ebiten.Image) {
	start := time.Now()
	view := d.shown()
	d.viewport = fit(view.Screen, target.Bounds())
	screen := d.renderer.clear(view)
	if d.options.Draw != nil {
		d.drawing = true
		d.options.Draw(screen, d)
		d.drawing = false
	} else {
		d.renderer.draw(screen, view, engine.BottomLayer, engine.TopLayer)
	}
	options := ebiten.DrawImageOptions{}
	if d.viewport.scale != math.Floor(d.viewport.scale) {
		options.Filter = ebiten.FilterPixelated
	}
	options.GeoM.Scale(d.viewport.scale, d.viewport.scale)
	options.GeoM.Translate(float64(d.viewport.corner.X), float64(d.viewport.corner.Y))
	target.DrawImage(screen, &options)
	d.tools.meter.draw.add(time.Since(start))
	d.DrawTools(target)
}

// DrawLayers draws the layers from first to last over what target holds, with no
// background and not enlarged. [engine.BottomLayer] to [engine.TopLayer] is all of them.
//
// Call it from [Options.Draw], or from your own ebiten.Game in place of [Display.Draw].
// The game's screen then starts at target's top left, and the pointer follows.
func (d *Display) DrawLayers(target *ebiten.Image, first, last int32) {
	if !d.drawing {
		d.viewport = viewport{target.Bounds().Min, 1}
	}
	d.renderer.draw(target, d.shown(), first, last)
}

// WorldToScreen returns the matrix that takes a point of the world to the game's
// screen, as the last Update left the camera, shake included.
func (d *Display) WorldToScreen() (m ebiten.GeoM) {
	corner := d.shown().Corner
	m.Translate(-corner.X.Float64(), -corner.Y.Float64())
	return m
}

// maxHeldTicks lets a game that changes its scene in every tick show all the same.
const maxHeldTicks = 30

// shown returns the view to draw: the latest, unless that is of a scene whose scripts
// have not yet placed its camera and set its texts.
func (d *Display) shown() *engine.View {
	if d.heldTicks > 0 && d.heldTicks <= maxHeldTicks {
		return &d.held
	}
	return &d.view
}

func (d *Display) updateView() {
	if d.game.SceneStarted() {
		d.heldTicks = 0
	} else if d.heldTicks++; d.heldTicks == 1 {
		d.held, d.view = d.view, d.held
	}
	d.view.KeepMP3 = true
	d.game.View(&d.view)
}

// firstView has only the background to hold on to.
func (d *Display) firstView() {
	d.updateView()
	d.held = engine.View{Screen: d.view.Screen, Background: d.view.Background}
}

// windowSize enlarges a screen by a whole number, as far as a small laptop has room, and
// shrinks one that the monitor has no room for. monitor is zero if its size is not known.
func windowSize(screen, monitor image.Point) image.Point {
	enlargedTo := image.Pt(1200, 680)
	if monitor.X <= 0 || monitor.Y <= 0 {
		return screen.Mul(max(1, min(enlargedTo.X/screen.X, enlargedTo.Y/screen.Y)))
	}
	room := monitor.Mul(9).Div(10) // the rest is for the title bar and the system's panels
	if screen.X > room.X || screen.Y > room.Y {
		scale := min(float64(room.X)/float64(screen.X), float64(room.Y)/float64(screen.Y))
		return image.Pt(max(1, int(float64(screen.X)*scale)), max(1, int(float64(screen.Y)*scale)))
	}
	return screen.Mul(max(1, min(min(enlargedTo.X, room.X)/screen.X, min(enlargedTo.Y, room.Y)/screen.Y)))
}

func monitorSize() image.Point {
	if monitor := ebiten.Monitor(); monitor != nil {
		return image.Pt(monitor.Size())
	}
	return image.Point{}
}
