package display

import (
	"image"
	"image/color"

	"github.com/hajimehoshi/ebiten/v2"
)

// maxQuads bounds a batch's memory; a longer run takes several calls.
const maxQuads = 1 << 15

// A batch draws pictures in order, with one call for each run from one atlas page.
type batch struct {
	atlas    atlas
	target   *ebiten.Image
	page     *ebiten.Image
	vertices []ebiten.Vertex
	indices  []uint32
	// calls counts the draw calls since begin.
	calls int

	// Neighbours are often the same picture, which spares a look-up.
	lastPicture picture
	lastCell    cell
}

func (b *batch) begin(target *ebiten.Image) {
	b.target, b.calls, b.lastPicture = target, 0, picture{}
}

func (b *batch) end() {
	b.flush()
	b.atlas.trim()
}

// add draws a picture with its top left at a point of a placement.
func (b *batch) add(p picture, at image.Point, place *placement, tint color.NRGBA) {
	if p.source.Empty() {
		return
	}
	if p != b.lastPicture {
		b.lastPicture, b.lastCell = p, b.atlas.find(p)
	}
	if b.lastCell.page != b.page || len(b.vertices) == 4*maxQuads {
		b.flush()
		b.page = b.lastCell.page
	}
	size, origin := b.lastCell.area.Size(), b.lastCell.area.Min
	vertex := ebiten.Vertex{
		ColorR: float32(tint.R) / 0xff, ColorG: float32(tint.G) / 0xff,
		ColorB: float32(tint.B) / 0xff, ColorA: float32(tint.A) / 0xff,
	}
	for _, corner := range [4]image.Point{{}, {X: size.X}, {Y: size.Y}, size} {
		vertex.SrcX, vertex.SrcY = float32(origin.X+corner.X), float32(origin.Y+corner.Y)
		vertex.DstX, vertex.DstY = place.apply(at.Add(corner))
		b.vertices = append(b.vertices, vertex)
	}
}

var whitePixel = picture{image: image.White, source: image.Rect(0, 0, 1, 1)}

func (b *batch) fill(area image.Rectangle, tint color.NRGBA) {
	place := placement{x: float32(area.Min.X), y: float32(area.Min.Y), xx: float32(area.Dx()), yy: float32(area.Dy())}
	b.add(whitePixel, image.Point{}, &place, tint)
}

func (b *batch) flush() {
	quads := len(b.vertices) / 4
	if quads == 0 {
		return
	}
	for n := uint32(len(b.indices) / 6 * 4); len(b.indices) < 6*quads; n += 4 {
		b.indices = append(b.indices, n, n+1, n+2, n+1, n+2, n+3)
	}
	b.target.DrawTriangles32(b.vertices, b.indices[:6*quads], b.page, nil)
	b.vertices = b.vertices[:0]
	b.calls++
}
