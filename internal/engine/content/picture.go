package content

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"

	"github.com/tapir/tapir/internal/formats/aseprite"
	"github.com/tapir/tapir/internal/formats/imagefile"
	"github.com/tapir/tapir/internal/text/textfile"
)

// TicksPerSecond converts the times that editors give to frames.
const TicksPerSecond = 60

// maxTagSteps bounds the frames that all the tags of one Aseprite file show.
const maxTagSteps = 1 << 18

// decodePicture reads a sprite's file.
func (b *builder) decodePicture(sprite *Sprite, file string) error {
	data, err := textfile.ReadBytes(b.Files, file, maxMediaBytes)
	if err != nil {
		return err
	}
	sprite.digest = sha256.Sum256(data)
	switch extension := extensionOf(file); {
	case extension == ".png" && !bytes.HasPrefix(data, []byte("\x89PNG")):
		return errors.New("this is not a PNG picture")
	case extension == ".aseprite" || extension == ".ase" || aseprite.Is(data):
		return b.decodeAseprite(sprite, data)
	}
	still, err := imagefile.Open(data)
	if err == nil {
		sprite.Image, err = b.takeImage(sprite.digest, still.Size, maxSide, still.Decode)
	}
	return err
}

// takeImage counts a picture toward the game's limit, and only then decodes it, unless an earlier load has.
func (b *builder) takeImage(key digest, size image.Point, side int, decode func() (image.Image, error)) (image.Image, error) {
	if size.X > side || size.Y > side {
		return nil, fmt.Errorf("this picture is %d by %d pixels: the limit is %d a side", size.X, size.Y, side)
	}
	if b.allPixels+size.X*size.Y > maxPixels {
		return nil, fmt.Errorf("with this picture, the game passes its limit of %d million pixels", maxPixels/1_000_000)
	}
	b.allPixels += size.X * size.Y
	if b.cache.images[key] == nil {
		decoded, err := decode()
		if err != nil {
			return nil, err
		}
		b.cache.images[key] = decoded
	}
	return b.cache.images[key], nil
}

// decodeAseprite lays a file's frames out in rows, and makes animations of its tags.
func (b *builder) decodeAseprite(sprite *Sprite, data []byte) error {
	file, err := aseprite.Parse(data)
	if err != nil {
		return err
	}
	frames, size := len(file.Frames), file.Size
	columns := max(maxSide/size.X, 1)
	rows := (frames + columns - 1) / columns
	if frames > 1 && (size.X > maxSide || rows > maxSide/size.Y) {
		return fmt.Errorf("its %d frames of %d by %d pixels do not fit in a picture of %d a side, which is the limit", frames, size.X, size.Y, maxSide)
	}
	whole := image.Pt((frames+rows-1)/rows*size.X, rows*size.Y)
	sprite.FrameSize, sprite.Frames = size, int32(frames)
	sprite.Image, err = b.takeImage(sprite.digest, whole, maxSide, func() (image.Image, error) {
		sheet := image.NewNRGBA(image.Rectangle{Max: whole})
		sprite.Image = sheet
		for frame := range frames {
			if err := file.Draw(frame, sheet.SubImage(sprite.Frame(int32(frame))).(*image.NRGBA)); err != nil {
				return nil, err
			}
		}
		return sheet, nil
	})
	if err != nil {
		return err
	}
	sprite.animations, err = animationsOf(file)
	return err
}

func animationsOf(file *aseprite.File) (map[string]*Animation, error) {
	animations, room := map[string]*Animation{}, maxTagSteps
	for _, tag := range file.Tags {
		if tag.Name == "" || animations[tag.Name] != nil {
			continue // as in the editor, a name means the first tag that has it
		}
		frames := tag.Frames(room)
		if room -= len(frames); frames == nil {
			return nil, fmt.Errorf("with the tag `%s` and its repeats, the tags show too many frames: the limit is %d", tag.Name, maxTagSteps)
		}
		animation, end := &Animation{Loop: tag.Repeat == 0}, uint32(0)
		for _, frame := range frames {
			end += uint32(max((file.Frames[frame].Milliseconds*TicksPerSecond+500)/1000, 1))
			animation.Frames, animation.ends = append(animation.Frames, int32(frame)), append(animation.ends, end)
		}
		animations[tag.Name] = animation
	}
	return animations, nil
}
