package components

import (
	"image/color"
	"unicode/utf8"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// LookData tells how an entity's sprite and text are drawn. Start from [DefaultLook].
type LookData struct {
	Visible      bool `tapir:"visible"`
	FlipX, FlipY bool
	// Flash draws the sprite as a white silhouette.
	Flash bool
	// OnScreen makes the position one on the screen, whatever the camera does.
	OnScreen bool
	// Across and Down tell how many times the sprite is repeated, as tiles.
	Across, Down uint16
	Tint         color.NRGBA
	// Layer orders entities from back to front.
	Layer int32
	Scale fix.Vec
	// Anchor is the point that stands at the position, from (0, 0) at the top left to (1, 1).
	Anchor fix.Vec
	// Rotation is clockwise, in turns.
	Rotation fix.Fix
}

// DefaultLook returns the look of an entity that has none: visible, centred and unchanged.
func DefaultLook() LookData {
	return LookData{
		Visible: true,
		Across:  1,
		Down:    1,
		Tint:    color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff},
		Scale:   fix.Vec{X: fix.One, Y: fix.One},
		Anchor:  fix.Vec{X: fix.One / 2, Y: fix.One / 2},
	}
}

// SpriteData is the picture that an entity shows. One that the game lacks is not drawn.
type SpriteData struct {
	Name string
	// Animation is the one playing, or "" to show Frame.
	Animation string
	Frame     int32
	// Elapsed is the number of ticks for which the animation has played.
	Elapsed uint32
}

// MaxText is the most bytes that a [TextData] holds. Of a longer text from a script
// or a prefab, it holds the start; the engine shows the rest until that start is changed.
const MaxText = 255

// TextData is the text that an entity shows. It holds its own bytes, so that a
// score can change in every tick without allocating.
type TextData struct {
	Len   uint8
	Bytes [MaxText]byte
}

// Set replaces the text, cutting it between characters if it is over [MaxText] bytes.
func (t *TextData) Set(text []byte) {
	end := min(len(text), MaxText)
	for end > 0 && end < len(text) && !utf8.RuneStart(text[end]) {
		end--
	}
	*t = TextData{Len: uint8(end)}
	copy(t.Bytes[:], text[:end])
}

// String returns the text.
func (t *TextData) String() string { return string(t.Bytes[:t.Len]) }

// An entity has these if its prefab or its script uses them.
var (
	Look   = ecs.NewNamedComponentType[LookData]("tapir.Look")
	Sprite = ecs.NewNamedComponentType[SpriteData]("tapir.Sprite")
	Text   = ecs.NewNamedComponentType[TextData]("tapir.Text")
)

// ParallaxData is how much the camera shifts an entity on the screen, along each
// axis: by 1 as it does any other, and by 0 not at all.
type ParallaxData struct{ Factor fix.Vec }

// An entity has these if its prefab asks for them.
var (
	Parallax = ecs.NewNamedComponentType[ParallaxData]("tapir.Parallax")
	// YSort draws an entity over those of its layer that are higher up, or lack YSort.
	YSort = ecs.NewNamedComponentType[struct{}]("tapir.YSort")
	// Clickable gives an entity the events of the pointer.
	Clickable = ecs.NewNamedComponentType[struct{}]("tapir.Clickable")
)
