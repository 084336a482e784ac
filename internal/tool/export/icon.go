package export

import (
	"bytes"
	"image"
	"image/png"

	"golang.org/x/image/draw"
)

// squareIcon fits a picture in the middle of a square. Pixel art is enlarged by a whole number, and stays crisp.
func squareIcon(picture image.Image, side int) *image.NRGBA {
	size := picture.Bounds().Size()
	longest := max(size.X, size.Y)
	var scaler draw.Scaler = draw.CatmullRom
	if longest <= side/2 || longest == side {
		scaler, size = draw.NearestNeighbor, size.Mul(side/longest)
	} else {
		size = image.Pt(max(1, size.X*side/longest), max(1, size.Y*side/longest))
	}
	icon := image.NewNRGBA(image.Rect(0, 0, side, side))
	corner := icon.Rect.Max.Sub(size).Div(2)
	scaler.Scale(icon, image.Rectangle{corner, corner.Add(size)}, picture, picture.Bounds(), draw.Src, nil)
	return icon
}

func iconPNG(picture image.Image, side int) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, squareIcon(picture, side)) // fails only for an empty picture or a failing writer
	return file.Bytes()
}
