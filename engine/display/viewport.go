package display

import (
	"image"
	"math"

	"github.com/tapir/tapir/vm/fix"
)

// A viewport is where a game's screen stands in the window.
type viewport struct {
	corner image.Point
	scale  float64
}

// fit centres a screen in an area. From twice its size on, the scale is a whole
// number, so that all pixels are equal; below that the borders would waste too much.
func fit(screen image.Point, area image.Rectangle) viewport {
	scale := min(float64(area.Dx())/float64(screen.X), float64(area.Dy())/float64(screen.Y))
	if scale >= 2 {
		scale = math.Floor(scale)
	}
	used := image.Pt(int(float64(screen.X)*scale), int(float64(screen.Y)*scale))
	return viewport{area.Min.Add(area.Size().Sub(used).Div(2)), scale}
}

// toScreen returns the game's pixel under a point of the window.
func (v viewport) toScreen(x, y int) fix.Vec {
	if v.scale == 0 {
		return fix.Vec{}
	}
	return fix.Vec{
		X: toFix(math.Floor(float64(x-v.corner.X) / v.scale)),
		Y: toFix(math.Floor(float64(y-v.corner.Y) / v.scale)),
	}
}

// toWindow returns the part of the window that shows a part of the screen.
func (v viewport) toWindow(r image.Rectangle) image.Rectangle {
	scaled := func(n int) int { return int(float64(n) * v.scale) }
	return image.Rect(scaled(r.Min.X), scaled(r.Min.Y), scaled(r.Max.X), scaled(r.Max.Y)).Add(v.corner)
}

func toFix(f float64) fix.Fix { return fix.Fix(math.Round(f * float64(fix.One))) }
