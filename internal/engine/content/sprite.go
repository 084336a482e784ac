package content

import (
	"crypto/sha256"
	"image"
	"maps"
)

// PixelSprite names the built-in sprite of one white pixel.
const PixelSprite = "pixel"

const (
	defaultFrameTicks = 6
	maxFrameTicks     = 1 << 16
	maxAnimationSteps = 1 << 12
)

var whitePixel = &image.NRGBA{Pix: []byte{0xff, 0xff, 0xff, 0xff}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}

type digest = [sha256.Size]byte

// mediaCache holds the files known to be valid, so that each is decoded once however often a game is built.
type mediaCache struct {
	images map[digest]image.Image
	sounds map[digest]*Sound
}

func newMediaCache(previous *Game) *mediaCache {
	cache := &mediaCache{images: map[digest]image.Image{}, sounds: map[digest]*Sound{}}
	if previous != nil {
		maps.Copy(cache.images, previous.mapImages)
		for _, sprite := range previous.Sprites {
			cache.images[sprite.digest] = sprite.Image
		}
		for _, sound := range previous.Sounds {
			cache.sounds[sound.digest] = sound
		}
	}
	return cache
}

// AnimationNames returns the names of the sprite's animations, sorted.
func (s *Sprite) AnimationNames() []string { return sortedKeys(s.animations) }

// Animation returns one of the sprite's animations, or nil.
func (s *Sprite) Animation(name string) *Animation { return s.animations[name] }

func (b *builder) loadSprites() {
	b.Sprites = map[string]*Sprite{PixelSprite: {Name: PixelSprite, Image: whitePixel, FrameSize: image.Pt(1, 1), Frames: 1}}
	pictures := map[string]string{}
	loadAssets(b, SpriteAssets, b.Sprites, func(name, file string) (*Sprite, error) {
		sprite := &Sprite{Name: name, Frames: 1}
		if err := b.decodePicture(sprite, file); err != nil {
			return nil, err
		}
		if pictures[name] = file; sprite.FrameSize == (image.Point{}) {
			sprite.FrameSize = sprite.Image.Bounds().Size()
		}
		return sprite, nil
	})
	set, sheets := b.assets[spritesFolder], b.catalog(spritesFolder, ".toml")
	for _, name := range sortedKeys(sheets) {
		table := b.readTop(sheets[name])
		_, isOptional := set.useAt(name, table.At) // a sheet uses its picture
		own, found := spellingIn(b.Sprites, name)
		switch sprite := b.Sprites[own]; {
		case sprite != nil && pictures[sprite.Name] != "":
			b.readSheet(sprite, pictures[sprite.Name], table)
		case sprite != nil || !found && !isOptional:
			problem := b.log.Errorf(table.At, "there is no picture %s/%s.png for this file to describe", spritesFolder, name)
			if nearest := b.nearest(name, append(sortedKeys(pictures), set.names()...)); nearest != "" {
				problem.Helpf("did you mean to call this file %s.toml?", nearest)
			}
		}
	}
}

func (b *builder) readSheet(sprite *Sprite, picture string, table *Value) {
	var animations []entry
	before, own := len(b.log.Problems), *sprite
	b.table(table, keys{
		"frame_size": into(&sprite.FrameSize, b.pixels),
		"animations": into(&animations, b.entries),
	})
	whole, frame := sprite.Image.Bounds().Size(), sprite.FrameSize
	sprite.Frames = int32(whole.X / frame.X * (whole.Y / frame.Y))
	if own.Frames > 1 {
		if sprite.FrameSize, sprite.Frames = own.FrameSize, own.Frames; frame != own.FrameSize {
			b.log.Errorf(table.byKey["frame_size"].At, "%s has frames of its own, of %d by %d", b.Files.Shown(picture), own.FrameSize.X, own.FrameSize.Y)
		}
	} else if whole.X%frame.X != 0 || whole.Y%frame.Y != 0 {
		b.log.Errorf(table.byKey["frame_size"].At, "frames of %d by %d do not fill %s, which is %d by %d",
			frame.X, frame.Y, b.Files.Shown(picture), whole.X, whole.Y)
	}
	if len(b.log.Problems) > before {
		sprite.Frames = maxSide * maxSide // unknown, so let any frame pass
	}
	if sprite.animations == nil {
		sprite.animations = map[string]*Animation{}
	}
	for _, e := range animations {
		if sprite.animations[e.key] = b.animation(sprite, e); e.key == "" {
			b.log.Errorf(e.at, "a name can't be empty")
		}
	}
}

func (b *builder) animation(sprite *Sprite, e entry) *Animation {
	animation := &Animation{Ticks: defaultFrameTicks, Loop: true}
	before := len(b.log.Problems)
	b.table(e.value, keys{
		"ticks": func(v *Value) { animation.Ticks = b.between(v, 1, maxFrameTicks) },
		"loop":  into(&animation.Loop, b.boolean),
		"frames": func(v *Value) {
			for _, frame := range b.list(v, "a list of frames, as in `[0, 1, 2]`") {
				animation.Frames = append(animation.Frames, b.between(frame, 0, sprite.Frames-1))
			}
		},
	})
	if steps := len(animation.Frames); len(b.log.Problems) == before && (steps == 0 || steps > maxAnimationSteps) {
		b.log.Errorf(e.at, "an animation needs from 1 to %d `frames`", maxAnimationSteps).Helpf("write `frames = [0, 1, 2]`")
	}
	return animation
}
