package content

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/png"

	"github.com/tapir/tapir/internal/text/textfile"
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

// decodePicture looks at the size first, since a tiny file can claim a huge picture.
func (b *builder) decodePicture(sprite *Sprite, file string) error {
	data, err := textfile.ReadBytes(b.Files, file, maxMediaBytes)
	if err != nil {
		return err
	}
	if !bytes.HasPrefix(data, []byte("\x89PNG")) {
		return errors.New("this is not a PNG picture")
	}
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return fmt.Errorf("this picture is damaged: %w", err)
	}
	if config.Width > maxSide || config.Height > maxSide {
		return fmt.Errorf("this picture is %d by %d pixels: the limit is %d a side", config.Width, config.Height, maxSide)
	}
	if b.allPixels+config.Width*config.Height > maxPixels {
		return fmt.Errorf("with this picture, the game passes its limit of %d million pixels", maxPixels/1_000_000)
	}
	b.allPixels += config.Width * config.Height
	sprite.digest = sha256.Sum256(data)
	if sprite.Image = b.cache.images[sprite.digest]; sprite.Image != nil {
		return nil
	}
	if sprite.Image, err = png.Decode(bytes.NewReader(data)); err != nil {
		return fmt.Errorf("this picture is damaged: %w", err)
	}
	b.cache.images[sprite.digest] = sprite.Image
	return nil
}

func (b *builder) readSheet(sprite *Sprite, picture string, table *Value) {
	var animations []entry
	before := len(b.log.Problems)
	b.table(table, keys{
		"frame_size": into(&sprite.FrameSize, b.pixels),
		"animations": into(&animations, b.entries),
	})
	whole, frame := sprite.Image.Bounds().Size(), sprite.FrameSize
	sprite.Frames = int32(whole.X / frame.X * (whole.Y / frame.Y))
	if whole.X%frame.X != 0 || whole.Y%frame.Y != 0 {
		b.log.Errorf(table.byKey["frame_size"].At, "frames of %d by %d do not fill %s, which is %d by %d",
			frame.X, frame.Y, b.Files.Shown(picture), whole.X, whole.Y)
	}
	if len(b.log.Problems) > before {
		sprite.Frames = maxSide * maxSide // unknown, so let any frame pass
	}
	sprite.animations = map[string]*Animation{}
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
