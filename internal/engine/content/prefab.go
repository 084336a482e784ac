package content

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/vm/fix"
)

// DefaultLook is how an entity is drawn unless something says otherwise.
var DefaultLook = Look{
	Visible: true,
	Scale:   fix.Vec{X: fix.One, Y: fix.One},
	Anchor:  fix.Vec{X: fix.One / 2, Y: fix.One / 2},
	Tint:    color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff},
	Repeat:  image.Pt(1, 1),
}

func (b *builder) loadPrefabs() {
	b.Prefabs = map[string]*Prefab{}
	files := b.catalog(prefabsFolder, ".toml")
	for _, name := range sortedKeys(files) {
		table := b.readTop(files[name])
		prefab := &Prefab{Name: name, At: table.At, Look: DefaultLook}
		b.table(table, b.prefabKeys(prefab))
		b.checkSprite(prefab, table)
		b.Prefabs[name] = prefab
		b.addTemplate(prefab)
	}
}

func (b *builder) addTemplate(p *Prefab) {
	if b.Templates = append(b.Templates, p); len(b.Templates) == maxTemplates+1 {
		b.log.Errorf(p.At, "the game has too many prefabs and scene entries that change theirs: the limit is %d", maxTemplates).
			Helpf("give entities that are alike a prefab of their own")
	}
}

// prefabKeys reads into p, on top of what it holds.
func (b *builder) prefabKeys(p *Prefab) keys {
	return keys{
		"script": func(v *Value) {
			p.Script = lookUp(b, v, scriptsFolder, ".tapir", b.scripts)
			p.Script.Name = b.scripts[p.Script.Name]
		},
		"sprite":      func(v *Value) { p.Sprite = lookUp(b, v, spritesFolder, ".png", b.Sprites) },
		"animation":   into(&p.Animation, b.word),
		"frame":       func(v *Value) { p.Frame = b.between(v, 0, math.MaxInt32) },
		"text":        into(&p.Text, b.shownText),
		"tags":        into(&p.Tags, b.tags),
		"layer":       func(v *Value) { p.Look.Layer = b.between(v, math.MinInt32, math.MaxInt32) },
		"scale":       into(&p.Look.Scale, b.scale),
		"anchor":      into(&p.Look.Anchor, b.vector),
		"rotation":    into(&p.Look.Rotation, b.number),
		"flip_x":      into(&p.Look.FlipX, b.boolean),
		"flip_y":      into(&p.Look.FlipY, b.boolean),
		"tint":        into(&p.Look.Tint, b.color),
		"visible":     into(&p.Look.Visible, b.boolean),
		"repeat":      into(&p.Look.Repeat, b.pixels),
		"on_screen":   into(&p.Look.OnScreen, b.boolean),
		"runs_paused": into(&p.RunsPaused, b.boolean),
		"persistent":  into(&p.Persistent, b.boolean),
		"collider":    into(&p.Collider, b.collider),
		"properties":  func(v *Value) { p.Properties = b.appendProperties(slices.Clip(p.Properties), "", v) },
	}
}

// appendProperties flattens tables into paths, so that `position.x = 1` leaves y alone.
func (b *builder) appendProperties(list []Property, prefix string, table *Value) []Property {
	const maxPathBytes = 1024
	for _, e := range b.entries(table) {
		switch name := prefix + e.key; {
		case len(list) >= maxProperties:
			b.log.Errorf(e.at, "there are too many properties: the limit is %d", maxProperties)
			return list
		case len(name) > maxPathBytes:
			b.log.Errorf(e.at, "this property's path is longer than %d bytes", maxPathBytes)
		case len(e.value.entries) > 0:
			list = b.appendProperties(list, name+".", e.value)
		default:
			list = append(list, Property{Name: name, At: e.at, Value: *e.value})
		}
	}
	return list
}

func (b *builder) shownText(v *Value) string {
	text := b.text(v)
	if len(text) > MaxText {
		b.log.Errorf(v.At, "this text is %d bytes long: the limit is %d", len(text), MaxText).Helpf("split it among several entities")
	}
	return text
}

func (b *builder) tags(v *Value) []Ref {
	var tags []Ref
	for _, tag := range b.words(v) {
		switch {
		case slices.ContainsFunc(tags, func(other Ref) bool { return other.Name == tag.Name }):
		case len(tags) == MaxTags:
			b.log.Errorf(tag.At, "there are too many tags: an entity can have %d", MaxTags)
			return tags
		default:
			tags = append(tags, tag)
		}
	}
	return tags
}

func (b *builder) scale(v *Value) fix.Vec {
	if v.kind == unstable.Array || v.kind == unstable.Table {
		return b.vector(v)
	}
	both := b.number(v)
	return fix.Vec{X: both, Y: both}
}

func (b *builder) collider(v *Value) *Collider {
	c := new(Collider)
	before := len(b.log.Problems)
	b.table(v, keys{
		"size":   into(&c.Size, b.extent),
		"radius": into(&c.Radius, b.number),
		"offset": into(&c.Offset, b.vector),
	})
	isBox, isCircle := c.Size.X > 0 && c.Size.Y > 0 && c.Radius == 0, c.Radius > 0 && c.Size == fix.Vec{}
	if len(b.log.Problems) == before && !isBox && !isCircle {
		b.log.Errorf(v.At, "a collider needs either a size or a radius, above zero").
			Helpf("write `size = [8, 8]` for a box, or `radius = 4` for a circle")
	}
	return c
}

// checkSprite sees that the animation or frame that table gives is one of the
// sprite's. A scene entry that changes one of the three drops what depended on it.
func (b *builder) checkSprite(p *Prefab, table *Value) {
	newSprite, animation, frame := table.byKey["sprite"] != nil, table.byKey["animation"], table.byKey["frame"]
	if animation == nil && (newSprite || frame != nil) {
		p.Animation = Ref{}
	}
	if frame == nil && newSprite {
		p.Frame = 0
	}
	sprite := b.Sprites[p.Sprite.Name]
	if sprite == nil {
		unknownBase := table.byKey["prefab"] != nil && (p.Name == "" || p.Sprite.Name != "")
		if p.Animation.Name != "" && animation != nil && !newSprite && !unknownBase && !table.misspelt {
			b.log.Errorf(animation.At, "an animation needs a `sprite`")
		}
		return
	}
	if frame != nil && p.Frame >= sprite.Frames {
		b.log.Errorf(frame.At, "the sprite `%s` has no frame %d: its last is %d", sprite.Name, p.Frame, sprite.Frames-1)
	}
	if names := sprite.AnimationNames(); animation != nil && p.Animation.Name != "" && !slices.Contains(names, p.Animation.Name) {
		b.log.Errorf(animation.At, "the sprite `%s` has no animation `%s`", sprite.Name, p.Animation.Name).
			Suggest(b.nearest(p.Animation.Name, names))
	}
}
