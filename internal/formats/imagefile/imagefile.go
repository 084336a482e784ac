// Package imagefile reads PNG, JPEG, GIF, BMP and Aseprite files as still pictures.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"github.com/tapir/tapir/internal/formats/aseprite"
)

// File is a picture whose size is known, and which has not been decoded: a tiny file can claim a huge one.
type File struct {
	Size   image.Point
	decode func() (image.Image, error)
}

type format struct {
	magic  string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

var formats = []format{
	{"\x89PNG", png.DecodeConfig, png.Decode},
	{"\xff\xd8", jpeg.DecodeConfig, jpeg.Decode},
	{"GIF8", gif.DecodeConfig, gif.Decode},
}

// Open tells a file's format by its content, and reads its header.
func Open(data []byte) (File, error) {
	file, err := open(data)
	switch {
	case err != nil:
		return File{}, damaged(err)
	case file.decode == nil:
		return File{}, errors.New("this is not a PNG, JPEG, GIF, BMP or Aseprite picture")
	case file.Size.X <= 0 || file.Size.Y <= 0:
		return File{}, damaged(errors.New("it has no pixels"))
	}
	return file, nil
}

func open(data []byte) (File, error) {
	for _, f := range formats {
		if bytes.HasPrefix(data, []byte(f.magic)) {
			config, err := f.config(bytes.NewReader(data))
			return File{image.Pt(config.Width, config.Height), func() (image.Image, error) { return f.decode(bytes.NewReader(data)) }}, err
		}
	}
	switch {
	case aseprite.Is(data): // It starts with its length, which may spell "BM".
		sprite, err := aseprite.Parse(data)
		if err != nil {
			return File{}, err
		}
		return File{sprite.Size, func() (image.Image, error) {
			canvas := image.NewNRGBA(image.Rectangle{Max: sprite.Size})
			return canvas, sprite.Draw(0, canvas)
		}}, nil
	case bytes.HasPrefix(data, []byte("BM")):
		return openBMP(data)
	}
	return File{}, nil
}

func damaged(err error) error { return fmt.Errorf("this picture is damaged: %w", err) }

// Decode returns the picture, from 0, 0 to Size. Of an animation it gives the first frame.
func (f File) Decode() (image.Image, error) {
	decoded, err := f.decode()
	if err != nil {
		return nil, damaged(err)
	}
	whole := image.Rectangle{Max: f.Size}
	switch decoded.(type) {
	case *image.YCbCr, *image.CMYK: // slow to draw from
	default:
		if decoded.Bounds() == whole { // A GIF's frame may be smaller.
			return decoded, nil
		}
	}
	canvas := image.NewRGBA(whole)
	draw.Draw(canvas, whole, decoded, image.Point{}, draw.Src)
	return canvas, nil
}

// WithoutColor returns a copy of a picture that is transparent wherever it has one opaque colour.
func WithoutColor(picture image.Image, key color.NRGBA) *image.NRGBA {
	keyed := image.NewNRGBA(picture.Bounds())
	draw.Draw(keyed, keyed.Rect, picture, keyed.Rect.Min, draw.Src)
	for i := 0; i < len(keyed.Pix); i += 4 {
		if pixel := keyed.Pix[i : i+4]; [4]byte(pixel) == [4]byte{key.R, key.G, key.B, 0xff} {
			clear(pixel)
		}
	}
	return keyed
}

// OverWhite returns a copy whose pixels keep their opacity, but have the colour that they would over white.
func OverWhite(picture image.Image) *image.NRGBA {
	pixels := image.NewRGBA(picture.Bounds())
	draw.Draw(pixels, pixels.Rect, picture, pixels.Rect.Min, draw.Src)
	for pixel := range slices.Chunk(pixels.Pix, 4) {
		for i := range 3 {
			pixel[i] += 0xff - pixel[3]
		}
	}
	return (*image.NRGBA)(pixels)
}

// IsPartlyClear reports whether any pixel is neither opaque nor clear.
func IsPartlyClear(picture image.Image) bool {
	row := image.NewAlpha(image.Rect(0, 0, picture.Bounds().Dx(), 1))
	for at := picture.Bounds().Min; at.Y < picture.Bounds().Max.Y; at.Y++ {
		draw.Draw(row, row.Rect, picture, at, draw.Src)
		if slices.ContainsFunc(row.Pix, func(alpha uint8) bool { return alpha != 0 && alpha != 0xff }) {
			return true
		}
	}
	return false
}
