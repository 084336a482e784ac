package display

import (
	"image"
	"testing"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/stretchr/testify/assert"
)

func TestAnUnmappedPadIsReadInTheUsualOrder(t *testing.T) {
	pad := unmappedPad{buttons: make([]bool, 16), axes: []float64{0, 0, -1, 0, 1, 1}}
	assert.Zero(t, pad.guess(), "a trigger at rest is no stick")

	pad.buttons[0], pad.buttons[9], pad.buttons[13], pad.axes[0], pad.axes[2] = true, true, true, -0.75, 0
	pad.guess()
	pad.axes[2] = -1
	var want padState
	want.buttons[ebiten.StandardGamepadButtonRightBottom], want.buttons[ebiten.StandardGamepadButtonCenterRight] = 1, 1
	want.buttons[ebiten.StandardGamepadButtonLeftRight], want.axes[ebiten.StandardGamepadAxisLeftStickHorizontal] = 1, -0.75
	assert.Equal(t, want, pad.guess())

	twoButtons := unmappedPad{buttons: []bool{false, true}}
	want = padState{}
	want.buttons[ebiten.StandardGamepadButtonRightRight] = 1
	assert.Equal(t, want, twoButtons.guess())
}

func TestTheFirstFingerIsThePointer(t *testing.T) {
	var p pointer
	mouse, place := image.Pt(5, 5), func(id ebiten.TouchID) (x, y int) { return int(id), 0 }
	for _, step := range []struct {
		touches []ebiten.TouchID
		at      image.Point
		down    bool
	}{
		{nil, mouse, false},
		{[]ebiten.TouchID{7}, image.Pt(7, 0), true},
		{[]ebiten.TouchID{3, 7}, image.Pt(7, 0), true},
		{[]ebiten.TouchID{3}, image.Pt(7, 0), false},
		{[]ebiten.TouchID{3}, image.Pt(3, 0), true},
		{nil, image.Pt(3, 0), false},
		{nil, image.Pt(3, 0), false},
	} {
		p.update(mouse, step.touches, place)
		assert.Equal(t, [2]any{step.at, step.down}, [2]any{p.at, p.touching})
	}
}

func TestEachTurnOfTheWheelIsAPressAndARelease(t *testing.T) {
	var w wheel
	var seen []int
	for _, turned := range []float64{1, 120, 0, 0, -0.1, 0} {
		w.update(turned)
		seen = append(seen, w.now)
	}
	assert.Equal(t, []int{1, 0, 1, 0, -1, 0}, seen)
}
