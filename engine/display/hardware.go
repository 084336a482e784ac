package display

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
)

// hardware is the player's real devices.
type hardware struct {
	pads []ebiten.GamepadID
}

func (*hardware) key(key ebiten.Key) bool { return ebiten.IsKeyPressed(key) }

func (*hardware) keyTicks(key ebiten.Key) int {
	if inpututil.IsKeyJustPressed(key) {
		return 1 // even if it is up again already
	}
	return inpututil.KeyPressDuration(key)
}

func (*hardware) mouse(button ebiten.MouseButton) bool { return ebiten.IsMouseButtonPressed(button) }

func (*hardware) cursor() (x, y int) { return ebiten.CursorPosition() }

func (h *hardware) button(button ebiten.StandardGamepadButton) float64 {
	return h.furthest(func(pad ebiten.GamepadID) float64 { return ebiten.StandardGamepadButtonValue(pad, button) })
}

func (h *hardware) axis(axis ebiten.StandardGamepadAxis) float64 {
	return h.furthest(func(pad ebiten.GamepadID) float64 { return ebiten.StandardGamepadAxisValue(pad, axis) })
}

func (h *hardware) furthest(value func(ebiten.GamepadID) float64) (furthest float64) {
	h.pads = ebiten.AppendGamepadIDs(h.pads[:0])
	for _, pad := range h.pads {
		if v := value(pad); math.Abs(v) > math.Abs(furthest) {
			furthest = v
		}
	}
	return furthest
}
