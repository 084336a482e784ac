package library

import (
	"fmt"
	"image/color"
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
)

type (
	look   = components.LookData
	sprite = components.SpriteData
)

func lookExterns() externSet {
	text := onOwn(components.Text, setText)
	text.accepts = acceptText
	return externSet{
		"set_sprite":     onOwn(components.Sprite, setSprite),
		"animate":        onOwn(components.Sprite, animate),
		"animation_done": onOwn(components.Sprite, animationDone),
		"set_frame":      onOwn(components.Sprite, setFrame),
		"set_visible":    setter(components.Look, func(l *look, a *arguments) { l.Visible = a.bool(0) }),
		"set_flip":       setter(components.Look, func(l *look, a *arguments) { l.FlipX, l.FlipY = a.bool(0), a.bool(1) }),
		"set_stretch":    setter(components.Look, func(l *look, a *arguments) { l.Scale = a.vec(0) }),
		"set_rotation":   setter(components.Look, func(l *look, a *arguments) { l.Rotation = a.fix(0) }),
		"set_flash":      setter(components.Look, func(l *look, a *arguments) { l.Flash = a.bool(0) }),
		"set_layer":      setter(components.Look, func(l *look, a *arguments) { l.Layer = a.int(0) }),
		"set_opacity":    setter(components.Look, func(l *look, a *arguments) { l.Tint.A = uint8(unit(a.fix(0)).Mul(math.MaxUint8)) }),
		"set_tint": setter(components.Look, func(l *look, a *arguments) {
			part := func(at int) uint8 { return uint8(min(max(a.int(at), 0), math.MaxUint8)) }
			l.Tint = color.NRGBA{R: part(0), G: part(1), B: part(2), A: part(3)}
		}),
		"set_text": text,
	}
}

func setSprite(c call, own *sprite) error {
	name := c.args().text(0)
	if name != "" && c.Content().Sprites[name] == nil {
		return errUnknown("sprite", name)
	}
	*own = sprite{Name: name}
	return nil
}

func animate(c call, own *sprite) error {
	name := c.args().text(0)
	if name == own.Animation {
		return nil
	}
	if sheet := c.Content().Sprites[own.Name]; sheet == nil || sheet.Animation(name) == nil {
		return fmt.Errorf("the sprite `%s` has no animation `%.100s`", own.Name, name)
	}
	own.Animation, own.Elapsed = name, 0
	return nil
}

func animationDone(c call, own *sprite) error {
	if sheet := c.Content().Sprites[own.Name]; sheet != nil {
		a := sheet.Animation(own.Animation)
		return c.giveBool(a != nil && !a.Loop && own.Elapsed/uint32(a.Ticks) >= uint32(len(a.Frames)))
	}
	return nil
}

func setFrame(c call, own *sprite) error {
	frame := c.args().int(0)
	if sheet := c.Content().Sprites[own.Name]; sheet == nil || frame < 0 || frame >= sheet.Frames {
		return fmt.Errorf("the sprite `%s` has no frame %d", own.Name, frame)
	}
	*own = sprite{Name: own.Name, Frame: frame}
	return nil
}

// FrameOf returns the frame that a sprite shows now. A reload may have taken its frame or animation away.
func FrameOf(sheet *content.Sprite, shown *components.SpriteData) int32 {
	a := sheet.Animation(shown.Animation)
	if a == nil {
		return min(max(shown.Frame, 0), sheet.Frames-1)
	}
	// The tick that starts an animation also takes it one tick on, before it is first drawn.
	step, steps := (max(shown.Elapsed, 1)-1)/uint32(a.Ticks), uint32(len(a.Frames))
	if a.Loop {
		return a.Frames[step%steps]
	}
	return a.Frames[min(step, steps-1)]
}

func acceptText(params []types.Field) *bind.Mismatch {
	for _, param := range params {
		if t := param.Type; !t.IsScalar() && (t.HasRefs || t.Words > components.MaxText) {
			return &bind.Mismatch{Message: fmt.Sprintf("`set_text` can't show a whole `%v`", t), Help: "give it the parts that you want"}
		}
	}
	return nil
}

func setText(c call, own *components.TextData) error {
	text := c.buffer().text[:0]
	for _, param := range c.Extern.Params.Fields {
		value := c.Args.Part(param.Offset, param.Type)
		switch {
		case len(text) > components.MaxText:
		case param.Type.Kind == types.KindString:
			whole := value.Text(value.Words[0])
			text = append(text, whole[:min(len(whole), components.MaxText+1)]...)
		default:
			text = value.Append(text, param.Type)
		}
	}
	c.Steps += int64(len(text) / 8)
	c.buffer().text = text
	own.Set(text)
	return nil
}
