package export

import (
	"bytes"
	"image"
	"image/png"

	"github.com/tapir/tapir/internal/engine/icon"
)

func iconPNG(picture image.Image, side int) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, icon.Square(picture, side)) // fails only for an empty picture or a failing writer
	return file.Bytes()
}
