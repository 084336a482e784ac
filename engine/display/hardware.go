package display

import (
	"image"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
)

// hardware is the player's real devices.
type hardware struct {
	gamepads
	pointer pointer
	scroll  wheel
	touches []ebiten.TouchID
	letters []rune
}

func (h *hardware) poll() {
	h.gamepads.poll()
	h.touches = ebiten.AppendTouchIDs(h.touches[:0])
	h.pointer.update(image.Pt(ebiten.CursorPosition()), h.touches, ebiten.TouchPosition)
	_, turned := ebiten.Wheel()
	h.scroll.update(turned)
	h.letters = ebiten.AppendInputChars(h.letters[:0])
}

func (*hardware) key(key ebiten.Key) bool { return ebiten.IsKeyPressed(key) }

func (*hardware) keyTicks(key ebiten.Key) int {
	if inpututil.IsKeyJustPressed(key) {
		return 1 // even if it is up again already
	}
	return inpututil.KeyPressDuration(key)
}

func (h *hardware) mouse(button ebiten.MouseButton) bool {
	return ebiten.IsMouseButtonPressed(button) || button == ebiten.MouseButtonLeft && h.pointer.touching
}

func (h *hardware) cursor() (x, y int) { return h.pointer.at.X, h.pointer.at.Y }

func (h *hardware) wheel() int { return h.scroll.now }

func (h *hardware) typed() string { return string(h.letters) }

// A pointer is the mouse or a finger, whichever moved last. It stays where a
// finger was lifted, so that a tap ends on the button that it began on.
type pointer struct {
	at, mouse image.Point
	touching  bool
	finger    ebiten.TouchID
}

func (p *pointer) update(mouse image.Point, touches []ebiten.TouchID, positionOf func(ebiten.TouchID) (x, y int)) {
	switch {
	case p.touching:
		p.touching = slices.Contains(touches, p.finger) // another finger takes over only after a release
	case len(touches) > 0:
		p.touching, p.finger = true, touches[0]
	case mouse != p.mouse:
		p.at = mouse
	}
	if p.mouse = mouse; p.touching {
		p.at = image.Pt(positionOf(p.finger))
	}
}

// A wheel makes each turn a press of one tick with a release after it, so that scripts can
// count them. How far it turned is left out: each system measures that in its own unit.
type wheel struct{ now, next int }

func (w *wheel) update(turned float64) {
	if turned > 0 {
		w.next = 1
	} else if turned < 0 {
		w.next = -1
	}
	if w.now != 0 {
		w.now = 0
	} else {
		w.now, w.next = w.next, 0
	}
}
