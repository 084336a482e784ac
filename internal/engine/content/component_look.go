package content

import (
	"math"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/vm/fix"
)

// LookComponent tells how an entity's sprite and text are drawn.
var LookComponent = describe(Component[components.LookData]{
	Type:    components.Look,
	Default: components.DefaultLook(),
	keys: func(r *prefabReader, look *components.LookData) keys {
		return keys{
			"layer":     func(v *Value) { look.Layer = r.between(v, math.MinInt32, math.MaxInt32) },
			"scale":     into(&look.Scale, r.scale),
			"anchor":    into(&look.Anchor, r.vector),
			"rotation":  into(&look.Rotation, r.number),
			"flip_x":    into(&look.FlipX, r.boolean),
			"flip_y":    into(&look.FlipY, r.boolean),
			"tint":      into(&look.Tint, r.color),
			"visible":   into(&look.Visible, r.boolean),
			"on_screen": into(&look.OnScreen, r.boolean),
			"repeat": func(v *Value) {
				times := r.pixels(v)
				look.Across, look.Down = uint16(times.X), uint16(times.Y)
			},
		}
	},
})

var (
	_ = describe(Component[components.ParallaxData]{
		Type:    components.Parallax,
		Default: components.ParallaxData{Factor: fix.Vec{X: fix.One, Y: fix.One}},
		keys: func(r *prefabReader, p *components.ParallaxData) keys {
			return keys{"parallax": into(&p.Factor, r.scale)}
		},
	})
	_ = describeFlag(components.YSort, "y_sort")
)

// Clickable marks an entity that gets the events of the pointer.
var Clickable = describeFlag(components.Clickable, "clickable")

// SpriteComponent is the picture that an entity shows.
var SpriteComponent = describe(Component[components.SpriteData]{
	Type: components.Sprite,
	keys: func(r *prefabReader, shown *components.SpriteData) keys {
		return keys{
			"sprite":    func(v *Value) { shown.Name = lookUp(r.builder, v, spritesFolder, ".png", r.Sprites).Name },
			"animation": into(&shown.Animation, r.text),
			"frame":     func(v *Value) { shown.Frame = r.between(v, 0, math.MaxInt32) },
		}
	},
	check:       checkSprite,
	wanted:      func(shown components.SpriteData) bool { return shown.Name != "" },
	reloadWhole: true,
})

func (b *builder) scale(v *Value) fix.Vec {
	if v.kind == unstable.Array || v.kind == unstable.Table {
		return b.vector(v)
	}
	both := b.number(v)
	return fix.Vec{X: both, Y: both}
}

// checkSprite sees that the animation or frame that is given is one of the
// sprite's. A scene entry that changes one of the three drops what depended on it.
func checkSprite(r *prefabReader, shown *components.SpriteData) {
	table := r.source
	newSprite, animation, frame := table.byKey["sprite"] != nil, table.byKey["animation"], table.byKey["frame"]
	if animation == nil && (newSprite || frame != nil) {
		shown.Animation = ""
	}
	if frame == nil && newSprite {
		shown.Frame = 0
	}
	sprite := r.Sprites[shown.Name]
	if sprite == nil {
		unknownBase := table.byKey["prefab"] != nil && (r.prefab.Name == "" || shown.Name != "")
		if shown.Animation != "" && animation != nil && !newSprite && !unknownBase && !table.misspelt {
			r.log.Errorf(animation.At, "an animation needs a `sprite`")
		}
		return
	}
	if frame != nil && shown.Frame >= sprite.Frames {
		r.log.Errorf(frame.At, "the sprite `%s` has no frame %d: its last is %d", sprite.Name, shown.Frame, sprite.Frames-1)
	}
	if names := sprite.AnimationNames(); animation != nil && shown.Animation != "" && !slices.Contains(names, shown.Animation) {
		r.log.Errorf(animation.At, "the sprite `%s` has no animation `%s`", sprite.Name, shown.Animation).
			Suggest(r.nearest(shown.Animation, names))
	}
}
