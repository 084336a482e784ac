package display

import (
	"math"
	"runtime"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
)

// padState is a gamepad's buttons and sticks, in the standard layout.
type padState struct {
	buttons [ebiten.StandardGamepadButtonMax + 1]float64
	axes    [ebiten.StandardGamepadAxisMax + 1]float64
}

// merge keeps, for each button and axis, the value that is pushed furthest.
func (s *padState) merge(other padState) {
	for i, value := range other.buttons {
		s.buttons[i] = max(s.buttons[i], value)
	}
	for i, value := range other.axes {
		if math.Abs(value) > math.Abs(s.axes[i]) {
			s.axes[i] = value
		}
	}
}

// gamepads reads all that are plugged in as one.
type gamepads struct {
	state    padState
	ids      []ebiten.GamepadID
	unmapped map[ebiten.GamepadID]*unmappedPad
}

func (g *gamepads) button(button ebiten.StandardGamepadButton) float64 {
	return g.state.buttons[button]
}

func (g *gamepads) axis(axis ebiten.StandardGamepadAxis) float64 { return g.state.axes[axis] }

func (g *gamepads) poll() {
	g.state, g.ids = padState{}, ebiten.AppendGamepadIDs(g.ids[:0])
	for id := range g.unmapped {
		if !slices.Contains(g.ids, id) {
			delete(g.unmapped, id)
		}
	}
	for _, id := range g.ids {
		if ebiten.IsStandardGamepadLayoutAvailable(id) {
			g.state.merge(readStandard(id))
		} else {
			g.state.merge(g.readUnmapped(id))
		}
	}
}

func readStandard(id ebiten.GamepadID) (s padState) {
	for i := range s.buttons {
		s.buttons[i] = ebiten.StandardGamepadButtonValue(id, ebiten.StandardGamepadButton(i))
	}
	for i := range s.axes {
		s.axes[i] = ebiten.StandardGamepadAxisValue(id, ebiten.StandardGamepadAxis(i))
	}
	return s
}

func (g *gamepads) readUnmapped(id ebiten.GamepadID) padState {
	pad := g.unmapped[id]
	if pad == nil {
		if g.unmapped == nil {
			g.unmapped = map[ebiten.GamepadID]*unmappedPad{}
		}
		pad = &unmappedPad{inBrowser: runtime.GOOS == "js"}
		g.unmapped[id] = pad
	}
	pad.buttons, pad.axes = pad.buttons[:0], pad.axes[:0]
	for i := range ebiten.GamepadButtonCount(id) {
		pad.buttons = append(pad.buttons, ebiten.IsGamepadButtonPressed(id, ebiten.GamepadButton(i)))
	}
	for i := range ebiten.GamepadAxisCount(id) {
		pad.axes = append(pad.axes, ebiten.GamepadAxisValue(id, i))
	}
	return pad.guess()
}

// An unmappedPad is one whose layout nobody knows: it has only numbered buttons and axes.
type unmappedPad struct {
	buttons   []bool
	axes      []float64
	inBrowser bool
	// centred marks the axes that have been seen at rest, and triggers those that were pushed when first seen.
	centred, triggers [ebiten.StandardGamepadAxisMax + 1]bool
	seen              bool
}

// The order in which most such pads number their buttons.
var (
	usualButtons = []ebiten.StandardGamepadButton{
		ebiten.StandardGamepadButtonRightBottom, ebiten.StandardGamepadButtonRightRight,
		ebiten.StandardGamepadButtonRightLeft, ebiten.StandardGamepadButtonRightTop,
		ebiten.StandardGamepadButtonFrontTopLeft, ebiten.StandardGamepadButtonFrontTopRight,
		ebiten.StandardGamepadButtonFrontBottomLeft, ebiten.StandardGamepadButtonFrontBottomRight,
		ebiten.StandardGamepadButtonCenterLeft, ebiten.StandardGamepadButtonCenterRight,
	}
	// Outside a browser, Ebitengine gives a hat as four more buttons after the real ones.
	hatButtons = []ebiten.StandardGamepadButton{
		ebiten.StandardGamepadButtonLeftTop, ebiten.StandardGamepadButtonLeftRight,
		ebiten.StandardGamepadButtonLeftBottom, ebiten.StandardGamepadButtonLeftLeft,
	}
	browserArrows = []ebiten.StandardGamepadButton{
		ebiten.StandardGamepadButtonLeftTop, ebiten.StandardGamepadButtonLeftBottom,
		ebiten.StandardGamepadButtonLeftLeft, ebiten.StandardGamepadButtonLeftRight,
	}
)

const firstBrowserArrow = 12

func (p *unmappedPad) guess() (s padState) {
	assign := func(first int, standard []ebiten.StandardGamepadButton) {
		for i, button := range standard {
			s.buttons[button] = strength(first+i < len(p.buttons) && p.buttons[first+i])
		}
	}
	assign(0, usualButtons)
	if hat := len(p.buttons) - len(hatButtons); p.inBrowser {
		assign(firstBrowserArrow, browserArrows)
	} else if hat >= len(usualButtons) {
		assign(hat, hatButtons)
	}
	// A trigger or a throttle rests at one end, and as a stick would be held for ever. The first two axes are always a stick.
	for i, value := range p.axes[:min(len(p.axes), len(s.axes))] {
		atRest := math.Abs(value) < 0.5
		p.triggers[i] = p.triggers[i] || !p.seen && !atRest && i >= 2
		if p.centred[i] = p.centred[i] || atRest; p.centred[i] && !p.triggers[i] {
			s.axes[i] = value
		}
	}
	p.seen = true
	return s
}
