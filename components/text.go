package components

import (
	"image/color"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// Align is how the lines of a text stand under one another.
type Align uint8

// AlignByAnchor goes by the X of the entity's anchor: 0 is the left, and 1 the right.
const (
	AlignByAnchor Align = iota
	AlignLeft
	AlignCenter
	AlignRight
)

// TextStyleData tells how an entity's text is laid out and drawn. The zero value is the
// built-in font at its own size, unwrapped and all shown.
type TextStyleData struct {
	// Font is a name in fonts/. The built-in font stands in for "" and for one that the game lacks.
	Font string
	// Size is the font's size in pixels, or 0 for its default.
	Size int32
	// Wrap is the widest that a line may be, in pixels, or 0.
	Wrap  int32
	Align Align
	// If Partial is set, only the first Shown characters are drawn, where they stand in the whole text.
	Partial bool
	Shown   int32
	// If Tinted is set, the text has this colour and not that of the entity's look, whose alpha still fades it.
	Tinted bool        `save:"added"`
	Tint   color.NRGBA `save:"added"`
	// Scale, unless it is 0, takes the place of the look's for the text.
	Scale fix.Fix `save:"added"`
}

// TextStyle is on an entity whose prefab or script sets any of it.
var TextStyle = ecs.NewNamedComponentType[TextStyleData]("tapir.TextStyle")
