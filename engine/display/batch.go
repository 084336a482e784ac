package display

import (
	"image"
	"image/color"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/engine/paint"
)

// maxQuads bounds a batch's memory; a longer run takes several calls.
const maxQuads = 1 << 15

// A batch draws pictures in order, with one call for each run from one atlas page.
type batch struct {
	atlas  atlas
	target *ebiten.Image
	// origin is the point of target at which quads have their 0, 0.
	origin   image.Point
	page     *ebiten.Image
	vertices []ebiten.Vertex
	indices  []uint32
	// calls counts the draw calls.
	calls int

	// Neighbours are often the same picture, which spares a look-up.
	lastPicture picture
	lastCell    cell
}

func (b *batch) begin(target *ebiten.Image) {
	b.target, b.lastPicture = target, picture{}
}

func (b *batch) end() {
	b.flush()
	b.atlas.trim()
}

func (b *batch) add(q *engine.Quad) {
	if q.Source.Empty() {
		return
	}
	if p := (picture{q.Image, q.Source, q.Flash}); p != b.lastPicture {
		b.lastPicture, b.lastCell = p, b.atlas.find(p)
	}
	if b.lastCell.page != b.page || len(b.vertices) == 4*maxQuads {
		b.flush()
		b.page = b.lastCell.page
	}
	area := b.lastCell.area
	left, top, right, bottom := float32(area.Min.X)+paint.Nudge, float32(area.Min.Y)+paint.Nudge, float32(area.Max.X), float32(area.Max.Y)
	width, height := float32(area.Dx()), float32(area.Dy())
	red, green, blue, alpha := float32(q.Tint.R)/0xff, float32(q.Tint.G)/0xff, float32(q.Tint.B)/0xff, float32(q.Tint.A)/0xff
	x, y := q.X+float32(b.origin.X), q.Y+float32(b.origin.Y)
	corner := func(u, v, sourceX, sourceY float32) ebiten.Vertex {
		return ebiten.Vertex{
			DstX: x + u*q.XX + v*q.YX, DstY: y + u*q.XY + v*q.YY, SrcX: sourceX, SrcY: sourceY,
			ColorR: red, ColorG: green, ColorB: blue, ColorA: alpha,
		}
	}
	b.vertices = append(b.vertices, corner(0, 0, left, top), corner(width, 0, right, top), corner(0, height, left, bottom), corner(width, height, right, bottom))
}

func (b *batch) fill(area image.Rectangle, tint color.NRGBA) {
	b.add(&engine.Quad{
		Image: image.White, Source: image.Rect(0, 0, 1, 1), Tint: tint,
		X: float32(area.Min.X), Y: float32(area.Min.Y), XX: float32(area.Dx()), YY: float32(area.Dy()),
	})
}

// write draws one line of a panel. A control character leaves a gap.
func (b *batch) write(face *font.Mono, line string, at image.Point, tint color.NRGBA) {
	for _, letter := range line {
		if letter > ' ' {
			glyph := face.Glyph(letter)
			corner := at.Add(glyph.Rect.Min)
			b.add(&engine.Quad{Image: glyph, Source: glyph.Rect, X: float32(corner.X), Y: float32(corner.Y), XX: 1, YY: 1, Tint: tint})
		}
		at.X += face.Advance
	}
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
