package display

import (
	"bytes"
	"image"
	"image/color"
	"unicode/utf8"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display/internal/font"
)

// A renderer draws views at the game's own resolution.
type renderer struct {
	batch  batch
	face   *font.Face
	screen *ebiten.Image
}

// render returns an image that lasts until the next call.
func (r *renderer) render(view *engine.View) *ebiten.Image {
	if r.screen == nil || r.screen.Bounds().Size() != view.Screen {
		r.screen = ebiten.NewImage(view.Screen.X, view.Screen.Y)
	}
	r.screen.Fill(view.Background)
	r.batch.begin(r.screen)
	r.queue(view.Items)
	r.batch.end()
	return r.screen
}

func (r *renderer) queue(items []engine.Item) {
	for i := range items {
		item := &items[i]
		size := r.size(item)
		place := placeItem(item, size)
		if item.Image != nil {
			r.sprite(item, &place)
		} else {
			r.text(item, &place, size.X)
		}
	}
}

// size returns an item's size before it is scaled.
func (r *renderer) size(item *engine.Item) image.Point {
	if item.Image != nil {
		return item.Source.Size()
	}
	size := image.Pt(0, font.CapHeight-r.face.LineHeight)
	for line := range bytes.Lines(item.Text) {
		size = image.Pt(max(size.X, r.lineWidth(line)), size.Y+r.face.LineHeight)
	}
	return size
}

func (r *renderer) lineWidth(line []byte) int {
	return utf8.RuneCount(bytes.TrimSuffix(line, []byte("\n")))*r.face.Advance - 1
}

func (r *renderer) sprite(item *engine.Item, place *placement) {
	tint := item.Tint
	if item.Flash {
		tint = color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: tint.A}
	}
	r.batch.add(picture{item.Image, item.Source, item.Flash}, image.Point{}, place, tint)
}

// text gives light letters a shadow, so that they can be read on any ground.
func (r *renderer) text(item *engine.Item, place *placement, width int) {
	isLight := max(item.Tint.R, item.Tint.G, item.Tint.B) >= 0x80
	top := 0
	for line := range bytes.Lines(item.Text) {
		start := image.Pt(int(float32(width-r.lineWidth(line))*toFloat(item.Anchor.X)), top)
		if isLight {
			r.batch.write(r.face, string(line), start.Add(image.Pt(1, 1)), place, color.NRGBA{A: item.Tint.A / 4 * 3})
		}
		r.batch.write(r.face, string(line), start, place, item.Tint)
		top += r.face.LineHeight
	}
}

// write draws one line. A control character leaves a gap.
func (b *batch) write(face *font.Face, line string, at image.Point, place *placement, tint color.NRGBA) {
	for _, letter := range line {
		if letter > ' ' {
			glyph := face.Glyph(letter)
			b.add(picture{image: glyph, source: glyph.Rect}, at.Add(glyph.Rect.Min), place, tint)
		}
		at.X += face.Advance
	}
}
