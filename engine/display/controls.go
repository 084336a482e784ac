package display

import (
	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// devices is the state of the keyboard, pointer and gamepads in this tick.
type devices interface {
	// poll is called once in each tick, before the others.
	poll()
	// key and mouse also report a press that began and ended since the last tick.
	key(ebiten.Key) bool
	keyTicks(ebiten.Key) int
	mouse(ebiten.MouseButton) bool
	cursor() (x, y int)
	// wheel is 1 for up, -1 for down, or 0.
	wheel() int
	typed() string
	// button and axis give the value of the gamepad that is pushed furthest.
	button(ebiten.StandardGamepadButton) float64
	axis(ebiten.StandardGamepadAxis) float64
}

// A control tells how far one key, button or stick direction is down, from 0 to 1.
type control func(devices) float64

// deadZone is how far a stick may drift without counting as pushed.
const deadZone = 0.2

var namedControls = map[string]control{
	"MouseLeft":        mouseButton(ebiten.MouseButtonLeft),
	"MouseMiddle":      mouseButton(ebiten.MouseButtonMiddle),
	"MouseRight":       mouseButton(ebiten.MouseButtonRight),
	"WheelUp":          func(d devices) float64 { return strength(d.wheel() > 0) },
	"WheelDown":        func(d devices) float64 { return strength(d.wheel() < 0) },
	"PadA":             padButton(ebiten.StandardGamepadButtonRightBottom),
	"PadB":             padButton(ebiten.StandardGamepadButtonRightRight),
	"PadX":             padButton(ebiten.StandardGamepadButtonRightLeft),
	"PadY":             padButton(ebiten.StandardGamepadButtonRightTop),
	"PadStart":         padButton(ebiten.StandardGamepadButtonCenterRight),
	"PadSelect":        padButton(ebiten.StandardGamepadButtonCenterLeft),
	"PadLeft":          padButton(ebiten.StandardGamepadButtonLeftLeft),
	"PadRight":         padButton(ebiten.StandardGamepadButtonLeftRight),
	"PadUp":            padButton(ebiten.StandardGamepadButtonLeftTop),
	"PadDown":          padButton(ebiten.StandardGamepadButtonLeftBottom),
	"PadLeftShoulder":  padButton(ebiten.StandardGamepadButtonFrontTopLeft),
	"PadRightShoulder": padButton(ebiten.StandardGamepadButtonFrontTopRight),
	"PadLeftTrigger":   padButton(ebiten.StandardGamepadButtonFrontBottomLeft),
	"PadRightTrigger":  padButton(ebiten.StandardGamepadButtonFrontBottomRight),
	"LeftStickLeft":    stick(ebiten.StandardGamepadAxisLeftStickHorizontal, -1),
	"LeftStickRight":   stick(ebiten.StandardGamepadAxisLeftStickHorizontal, 1),
	"LeftStickUp":      stick(ebiten.StandardGamepadAxisLeftStickVertical, -1),
	"LeftStickDown":    stick(ebiten.StandardGamepadAxisLeftStickVertical, 1),
	"RightStickLeft":   stick(ebiten.StandardGamepadAxisRightStickHorizontal, -1),
	"RightStickRight":  stick(ebiten.StandardGamepadAxisRightStickHorizontal, 1),
	"RightStickUp":     stick(ebiten.StandardGamepadAxisRightStickVertical, -1),
	"RightStickDown":   stick(ebiten.StandardGamepadAxisRightStickVertical, 1),
}

func mouseButton(button ebiten.MouseButton) control {
	return func(d devices) float64 { return strength(d.mouse(button)) }
}

func padButton(button ebiten.StandardGamepadButton) control {
	return func(d devices) float64 { return d.button(button) }
}

func stick(axis ebiten.StandardGamepadAxis, sign float64) control {
	return func(d devices) float64 { return max(0, d.axis(axis)*sign-deadZone) / (1 - deadZone) }
}

func strength(down bool) float64 {
	if down {
		return 1
	}
	return 0
}

// bindings turn the state of the devices into a game's actions.
type bindings struct {
	actions [][]control
	// keys are those that the game uses, which the tools leave to it.
	keys map[ebiten.Key]bool
}

func bind(actions []engine.Action) bindings {
	b := bindings{actions: make([][]control, len(actions)), keys: map[ebiten.Key]bool{}}
	for i, action := range actions {
		for _, name := range action.Controls {
			var key ebiten.Key
			if named, ok := namedControls[name]; ok {
				b.actions[i] = append(b.actions[i], named)
			} else if key.UnmarshalText([]byte(name)) == nil {
				b.keys[key] = true
				b.actions[i] = append(b.actions[i], func(d devices) float64 { return strength(d.key(key)) })
			}
		}
	}
	return b
}

// read gives each action the strength of its strongest control.
func (b bindings) read(d devices) (actions [engine.MaxActions]fix.Fix) {
	for i, controls := range b.actions {
		for _, c := range controls {
			actions[i] = max(actions[i], toFix(min(c(d), 1)))
		}
	}
	return actions
}
