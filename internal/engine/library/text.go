package library

import (
	"fmt"
	"image/color"
	"math"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

// What measuring a byte of text counts for, in the built-in font and in one of the game's.
const builtInFontSteps, ownFontSteps = 2, 16

type textStyle = components.TextStyleData

var aFont = &nameKind{noun: "font", assets: content.FontAssets, inGame: func(g *content.Game) []string { return append(keysOf(g.Fonts), "") }}

func textFunctions() functions {
	return functions{
		"set_text":       does1(setText).needing(components.Text).accepting(acceptText),
		"set_text_shown": sets(components.TextStyle, func(s *textStyle, count int32) { s.Partial, s.Shown = count >= 0, max(count, 0) }),
		"text_size":      returns1(textSize),
		"set_font":       does1(setFont).needing(components.TextStyle).naming(aFont),
		"set_font_size":  sets(components.TextStyle, func(s *textStyle, size int32) { s.Size = min(max(size, 0), font.MaxSize) }),
		"set_text_tint":  sets(components.TextStyle, func(s *textStyle, t tint) { s.Tinted, s.Tint = true, t.clamped() }),
		"set_text_scale": sets(components.TextStyle, func(s *textStyle, scale fix.Fix) { s.Scale = scale }),
		"set_wrap":       sets(components.TextStyle, func(s *textStyle, width int32) { s.Wrap = min(max(width, 0), content.MaxWrap) }),
	}
}

func acceptText(params []types.Field) *bind.Mismatch {
	for _, param := range params {
		if t := param.Type; !t.IsScalar() && (t.HasRefs || t.Words > components.MaxText) {
			return &bind.Mismatch{Message: fmt.Sprintf("`set_text` can't show a whole `%v`", t), Help: "give it the parts that you want"}
		}
	}
	return nil
}

func setText(c call, values bind.Rest) error {
	shown, err := own(c, components.Text)
	if err != nil {
		return err
	}
	text := c.buffer().text[:0]
	for i := range values.Fields {
		switch value := values.At(i); {
		case len(text) > content.MaxText:
		case value.Type.Kind == types.KindString:
			whole := value.Text(value.Words[0])
			text = append(text, whole[:min(len(whole), content.MaxText+1)]...)
		default:
			text = value.Append(text, value.Type)
		}
	}
	c.Steps += int64(len(text) / 8)
	c.buffer().text = text
	shown.Set(text)
	if len(text) >= shortestStart {
		c.noteLongText(text)
	}
	return nil
}

func setFont(c call, name string) error {
	style, err := own(c, components.TextStyle)
	if err != nil {
		return err
	}
	if name != "" && c.Content().Fonts[name] == nil {
		return c.Content().Missing(content.FontAssets, name)
	}
	style.Font = name
	return nil
}

// FontStyle returns what decides the size of an entity's text. style may be nil.
func (rt *Runtime) FontStyle(style *components.TextStyleData) font.Style {
	if style == nil {
		return font.Style{}
	}
	return font.Style{Font: rt.Content().Fonts[style.Font], Size: style.Size, Wrap: min(max(style.Wrap, 0), content.MaxWrap)}
}

// AlignmentOf returns where the lines of a text stand, from 0 for the left to 1 for the right. style may be nil.
func AlignmentOf(style *components.TextStyleData, l *components.LookData) fix.Fix {
	if style == nil || style.Align == components.AlignByAnchor || style.Align > components.AlignRight {
		return l.Anchor.X
	}
	return fix.Fix(style.Align-components.AlignLeft) * fix.One / 2
}

// TextLook returns the colour and the scale of an entity's text. style may be nil.
func TextLook(style *components.TextStyleData, l *components.LookData) (color.NRGBA, fix.Vec) {
	colour, scale := l.Tint, l.Scale
	if style != nil && style.Tinted {
		colour = style.Tint
		colour.A = uint8(int(colour.A) * int(l.Tint.A) / math.MaxUint8)
	}
	if style != nil && style.Scale != 0 {
		scale = fix.Vec{X: style.Scale, Y: style.Scale}
	}
	return colour, scale
}

func textSize(c call, text string) (fix.Vec, error) {
	b := c.buffer()
	style := c.FontStyle(Optional(store.Values[textStyle](c.Table(), components.TextStyle), c.Row, nil))
	b.text = append(b.text[:0], font.Cut(text, content.MaxText)...)
	b.layout.Set(style, b.text)
	if style.Font == nil {
		c.Steps += builtInFontSteps * int64(len(b.text))
	} else {
		c.Steps += ownFontSteps * int64(len(b.text))
	}
	return sizeOf(&b.layout), nil
}

// TextSize is the library's text_size, for any entity.
func (rt *Runtime) TextSize(e ecs.Entity, text string) fix.Vec {
	var layout font.Layout
	layout.Set(rt.FontStyle(components.TextStyle.Get(rt.world.ECS, e)), []byte(font.Cut(text, content.MaxText)))
	return sizeOf(&layout)
}

func sizeOf(layout *font.Layout) fix.Vec {
	toFix := func(pixels int) fix.Fix { return fix.FromInt(int32(min(pixels, math.MaxInt32/int(fix.One)))) }
	return fix.Vec{X: toFix(layout.Size.X), Y: toFix(layout.Size.Y)}
}
