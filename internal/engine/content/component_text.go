package content

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/text/textfile"
)

const (
	// MaxWrap is the widest that a text can be wrapped to, in pixels.
	MaxWrap = 1 << 16

	maxAllFontBytes = 256 * mebibyte
)

// TextComponent is the text that an entity shows.
var TextComponent = describe(Component[components.TextData]{
	Type: components.Text,
	keys: func(r *prefabReader, shown *components.TextData) keys {
		return keys{"text": func(v *Value) {
			text := r.text(v)
			if len(text) > MaxText {
				r.log.Warnf(v.At, "this text is %d bytes long, and is cut at the limit of %d", len(text), MaxText).Helpf("split it among several entities")
				text = font.Cut(text, MaxText)
			}
			if r.prefab.LongText = ""; len(text) > components.MaxText {
				r.prefab.LongText = text
			}
			shown.Set([]byte(text))
		}}
	},
	reloadWhole: true,
})

var _ = describe(Component[components.TextStyleData]{
	Type: components.TextStyle,
	keys: func(r *prefabReader, style *components.TextStyleData) keys {
		return keys{
			"font":       func(v *Value) { style.Font = lookUp(r.builder, v, fontsFolder, ".ttf", r.Fonts).Name },
			"font_size":  func(v *Value) { style.Size = r.between(v, 1, font.MaxSize) },
			"wrap":       func(v *Value) { style.Wrap = r.between(v, 0, MaxWrap) },
			"align":      into(&style.Align, r.alignment),
			"text_tint":  func(v *Value) { style.Tinted, style.Tint = true, r.color(v) },
			"text_scale": into(&style.Scale, r.number),
		}
	},
})

func (b *builder) alignment(v *Value) components.Align {
	names := []string{"left", "center", "right"}
	before, name := len(b.log.Problems), b.text(v)
	if i := slices.Index(names, name); i >= 0 {
		return components.AlignLeft + components.Align(i)
	}
	if len(b.log.Problems) == before {
		b.log.Errorf(v.At, "`align` must be \"left\", \"center\" or \"right\"").Suggest(b.nearest(name, names))
	}
	return components.AlignByAnchor
}

func (b *builder) loadFonts() {
	b.Fonts = map[string]*font.Font{}
	loadAssets(b, FontAssets, b.Fonts, func(_, file string) (*font.Font, error) {
		data, err := textfile.ReadBytes(b.Files, file, maxMediaBytes)
		if err != nil {
			return nil, err
		}
		if b.fontBytes += len(data); b.fontBytes > maxAllFontBytes {
			return nil, fmt.Errorf("with this font, the game passes its limit of %d MiB of fonts", maxAllFontBytes/mebibyte)
		}
		return font.Parse(data)
	})
}
