// Package icon makes a game's icon at the sizes that windows and exports need.
package icon

import (
	"image"

	"golang.org/x/image/draw"
)

// Square fits a picture in the middle of a square. Pixel art is enlarged by a whole number, and stays crisp.
func Square(picture image.Image, side int) *image.NRGBA {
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
