package imagefile_test

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/imagefile"
	art "github.com/tapir/tapir/internal/testing/artfiles"
)

var red, blue = art.RGB(0xff0000), art.RGB(0x0000ff)

// bmp returns a file of 2 by 2 pixels.
func bmp(height int32, bits int, compression uint32, table any, pixels ...byte) []byte {
	extra := art.Pack(table)
	return art.Pack([]byte("BM"), [8]byte{}, uint32(54+len(extra)), uint32(40), int32(2), height, 1, bits, compression, [20]byte{}, extra, pixels)
}

// samples all show red at the top left, and blue at the bottom right.
func samples(t testing.TB) map[string][]byte {
	palette := []uint32{0xff0000, 0x0000ff}
	var still bytes.Buffer
	require.NoError(t, gif.Encode(&still, &image.Paletted{Pix: []byte{0, 0, 1, 1}, Stride: 2, Rect: image.Rect(0, 0, 2, 2), Palette: color.Palette{red, blue}}, nil))
	return map[string][]byte{
		"PNG":          []byte(art.Squares(1, []uint32{0xff0000, 0}, []uint32{0, 0x0000ff})),
		"GIF":          still.Bytes(),
		"1 bit":        bmp(2, 1, 0, palette, 0x40, 0, 0, 0, 0, 0, 0, 0),
		"top down":     bmp(-2, 8, 0, palette, 0, 0, 0, 0, 0, 1, 0, 0),
		"runs of 8":    bmp(2, 8, 1, palette, 2, 1, 0, 0, 0, 3, 0, 1, 1, 0, 0, 1),
		"runs of 4":    bmp(2, 4, 2, palette, 2, 0x01, 0, 0, 2, 0x00, 0, 1),
		"16 bits":      bmp(2, 16, 3, []uint32{0xf800, 0x07e0, 0x001f}, 0, 0, 0x1f, 0, 0, 0xf8, 0, 0),
		"24 bits":      bmp(2, 24, 0, []byte{}, 0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0),
		"unused alpha": bmp(2, 32, 0, []byte{}, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0),
		"Aseprite": art.Sprite{Width: 2, Height: 2, Bits: 32, Frames: []art.Frame{{Chunks: [][]byte{
			art.Plain.Chunk(), art.Cel(0, 0, 2, 2, 255, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255),
		}}, {}}}.Bytes(),
	}
}

func decode(data []byte) (image.Image, error) {
	file, err := imagefile.Open(data)
	if err != nil {
		return nil, err
	}
	return file.Decode()
}

func TestFormats(t *testing.T) {
	for name, data := range samples(t) {
		picture, err := decode(data)
		require.NoError(t, err, name)
		assert.Equal(t, image.Rect(0, 0, 2, 2), picture.Bounds(), name)
		assert.Equal(t, red, color.NRGBAModel.Convert(picture.At(0, 0)), name)
		assert.Equal(t, blue, color.NRGBAModel.Convert(picture.At(1, 1)), name)
		keyed := imagefile.WithoutColor(picture, red)
		assert.Equal(t, []color.NRGBA{{}, blue}, []color.NRGBA{keyed.NRGBAAt(0, 0), keyed.NRGBAAt(1, 1)}, name)
		_, err = decode(data[:len(data)-5])
		assert.ErrorContains(t, err, "this picture is damaged", name)
	}
	var photo bytes.Buffer
	require.NoError(t, jpeg.Encode(&photo, &image.NRGBA{Pix: []byte{200, 100, 50, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}, &jpeg.Options{Quality: 100}))
	picture, err := decode(photo.Bytes())
	require.NoError(t, err)
	assert.InDeltaSlice(t, []int{200, 100, 50, 255}, picture.(*image.RGBA).Pix, 2)
	_, err = decode([]byte("8BPS"))
	assert.ErrorContains(t, err, "this is not a PNG, JPEG")
}

func FuzzDecode(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := imagefile.Open(data)
		if err != nil || max(file.Size.X, file.Size.Y) > 256 {
			return
		}
		if picture, err := file.Decode(); err == nil {
			require.Equal(t, image.Rectangle{Max: file.Size}, picture.Bounds())
			imagefile.WithoutColor(picture, red) // looks at every pixel
		}
	})
}
