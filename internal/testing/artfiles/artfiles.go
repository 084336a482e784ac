// Package artfiles makes pictures and sprites for tests, and serves files to the readers of maps.
package artfiles

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io/fs"
	"path"

	"github.com/tapir/tapir/internal/formats/imagefile"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
)

// RGB returns the opaque colour 0xrrggbb.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Squares returns a PNG file of rows of squares, each of one colour.
func Squares(side int, rows ...[]uint32) string {
	picture := image.NewNRGBA(image.Rect(0, 0, len(rows[0])*side, len(rows)*side))
	for y, row := range rows {
		for x, hex := range row {
			draw.Draw(picture, image.Rect(x*side, y*side, (x+1)*side, (y+1)*side), image.NewUniform(RGB(hex)), image.Point{}, draw.Src)
		}
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a buffer takes all
	return file.String()
}

// Files holds files by path, and implements [tilemap.Files].
type Files map[string]string

// Loader returns a loader of the files, with a log of its own.
func (f Files) Loader() *tilemap.Loader { return &tilemap.Loader{Files: f, Log: new(source.Log)} }

// Resolve joins the paths.
func (f Files) Resolve(holder, written string) (string, error) {
	return path.Join(path.Dir(holder), written), nil
}

// Find fails for a file that is not there.
func (f Files) Find(name string) error {
	if _, found := f[name]; !found {
		return fs.ErrNotExist
	}
	return nil
}

// Text decodes a text file.
func (f Files) Text(name string) (*source.File, error) {
	return source.NewFile(name, textfile.Decode([]byte(f[name]))), f.Find(name)
}

// Picture decodes a small picture.
func (f Files) Picture(file tilemap.PictureFile) (image.Image, error) {
	if err := f.Find(file.Path); file.Path != "" && err != nil {
		return nil, err
	}
	picture, err := imagefile.Open([]byte(f[file.Path] + file.Data))
	if err != nil {
		return nil, err
	}
	if max(picture.Size.X, picture.Size.Y) > 256 {
		return nil, errors.New("the picture is too large for a test")
	}
	return picture.Decode()
}

// Pack writes values in little-endian order: an int as 16 bits, and a string after its length.
func Pack(values ...any) []byte {
	var data []byte
	for _, value := range values {
		switch value := value.(type) {
		case int:
			data = binary.LittleEndian.AppendUint16(data, uint16(value))
		case string:
			data = append(binary.LittleEndian.AppendUint16(data, uint16(len(value))), value...)
		default:
			data, _ = binary.Append(data, binary.LittleEndian, value) // a test that passes another type fails on its result
		}
	}
	return data
}

// Deflate compresses as zlib does.
func Deflate(data []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data) // a buffer takes all
	_ = w.Close()
	return packed.Bytes()
}
