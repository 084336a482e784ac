package library

import (
	"fmt"
	"image/color"
	"math"

	"github.com/tapir/tapir/vm/fix"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

type (
	look   = components.LookData
	sprite = components.SpriteData
)

// tint is the library's struct color.
type tint struct{ Red, Green, Blue, Alpha int32 }

func lookFunctions() functions {
	return functions{
		"set_sprite":        does1(setSprite).needing(components.Sprite).naming(aSprite),
		"animate":           does1(animate).needing(components.Sprite).naming(anAnimation),
		"restart_animation": does0(restartAnimation).needing(components.Sprite),
		"animation_done":    returns0(animationDone).needing(components.Sprite),
		"set_frame":         does1(setFrame).needing(components.Sprite),
		"set_visible":       sets(components.Look, func(l *look, visible bool) { l.Visible = visible }),
		"set_flip":          does2(setFlip).needing(components.Look).quickly(quickFlip),
		"set_stretch":       sets(components.Look, func(l *look, scale fix.Vec) { l.Scale = scale }),
		"set_rotation":      sets(components.Look, func(l *look, angle fix.Fix) { l.Rotation = angle }),
		"set_flash":         sets(components.Look, func(l *look, on bool) { l.Flash = on }),
		"set_layer":         sets(components.Look, func(l *look, layer int32) { l.Layer = layer }),
		"set_opacity":       sets(components.Look, func(l *look, opacity fix.Fix) { l.Tint.A = uint8(unit(opacity).Mul(math.MaxUint8)) }),
		"set_tint":          sets(components.Look, setTint),
	}
}

func setFlip(c call, horizontal, vertical bool) error {
	l, err := own(c, components.Look)
	if err == nil {
		l.FlipX, l.FlipY = horizontal, vertical
	}
	return err
}

func quickFlip(_ *Runtime, _ *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
	looks, found := columnOf(callers, components.Look)
	if !found {
		return nil
	}
	return func(row int, window []int32) {
		l := looks.at(row)
		l.FlipX, l.FlipY = window[0] != 0, window[1] != 0
	}
}

func setTint(l *look, t tint) { l.Tint = t.clamped() }

func (t tint) clamped() color.NRGBA {
	clamp := func(part int32) uint8 { return uint8(min(max(part, 0), math.MaxUint8)) }
	return color.NRGBA{R: clamp(t.Red), G: clamp(t.Green), B: clamp(t.Blue), A: clamp(t.Alpha)}
}

func setSprite(c call, name string) error {
	shown, err := own(c, components.Sprite)
	if err != nil {
		return err
	}
	if name != "" && c.Content().Sprites[name] == nil {
		return c.Content().Missing(content.SpriteAssets, name)
	}
	*shown = sprite{Name: name}
	return nil
}

func animate(c call, name string) error {
	shown, err := own(c, components.Sprite)
	if err != nil || name == shown.Animation {
		return err
	}
	if sheet := c.Content().Sprites[shown.Name]; sheet == nil || sheet.Animation(name) == nil {
		return fmt.Errorf("the sprite `%s` has no animation `%.100s`", shown.Name, name)
	}
	shown.Animation, shown.Elapsed = name, 0
	return nil
}

func restartAnimation(c call) error {
	shown, err := own(c, components.Sprite)
	if err == nil {
		shown.Elapsed = 0
	}
	return err
}

func animationDone(c call) (bool, error) {
	shown, err := own(c, components.Sprite)
	if err != nil {
		return false, err
	}
	sheet := c.Content().Sprites[shown.Name]
	if sheet == nil {
		return false, nil
	}
	a := sheet.Animation(shown.Animation)
	return a != nil && !a.Loop && shown.Elapsed >= a.Length(), nil
}

func setFrame(c call, frame int32) error {
	shown, err := own(c, components.Sprite)
	if err != nil {
		return err
	}
	if sheet := c.Content().Sprites[shown.Name]; sheet == nil || frame < 0 || frame >= sheet.Frames {
		return fmt.Errorf("the sprite `%s` has no frame %d", shown.Name, frame)
	}
	*shown = sprite{Name: shown.Name, Frame: frame}
	return nil
}

// FrameOf returns the frame that a sprite shows now. A reload may have taken its frame or animation away.
func FrameOf(sheet *content.Sprite, shown *components.SpriteData) int32 {
	a := sheet.Animation(shown.Animation)
	if a == nil {
		return min(max(shown.Frame, 0), sheet.Frames-1)
	}
	// The tick that starts an animation also takes it one tick on, before it is first drawn.
	return a.FrameAt(max(shown.Elapsed, 1) - 1)
}
