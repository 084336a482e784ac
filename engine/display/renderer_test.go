package display

import (
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

func vec(x, y float64) fix.Vec { return fix.Vec{X: toFix(x), Y: toFix(y)} }

// crowd returns a view of sprites from several sheets, shuffled, with some text.
func crowd(sprites int) *engine.View {
	view := &engine.View{Screen: image.Pt(320, 180)}
	sheets := []image.Image{image.NewRGBA(image.Rect(0, 0, 64, 16)), image.NewNRGBA(image.Rect(0, 0, 64, 16))}
	for i := range sprites {
		frame := image.Rect(0, 0, 16, 16).Add(image.Pt(i%4*16, 0))
		view.Items = append(view.Items, engine.Item{Image: sheets[i%3%2], Source: frame, Scale: vec(1, 1), Flash: i%7 == 0})
	}
	view.Items[sprites/2] = engine.Item{Text: []byte("Score\n12"), Scale: vec(1, 1), Tint: plain}
	return view
}

func TestTwentyThousandSpritesAreOneBatch(t *testing.T) {
	r, view := renderer{}, crowd(20_000)
	r.draw(r.clear(view), view, engine.BottomLayer, engine.TopLayer)
	assert.Equal(t, 1, r.batch.calls)
	assert.Len(t, r.batch.atlas.pages, 1)
}

func TestCellsNeverTouch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var a atlas
	var cells []cell
	for range 300 {
		c := a.reserve(image.Pt(1+random.IntN(600), 1+random.IntN(100)))
		require.True(t, c.area.In(c.page.Bounds()))
		for _, other := range cells {
			require.False(t, other.page == c.page && other.area.Inset(-gutter).Overlaps(c.area))
		}
		cells = append(cells, c)
	}
}

func TestReplacedPicturesAreForgotten(t *testing.T) {
	var a atlas
	for range 100 {
		a.reserve(image.Pt(pageSize, pageSize))
		a.trim()
		require.LessOrEqual(t, len(a.pages), 20)
	}
}

func TestASilhouetteKeepsOnlyAlpha(t *testing.T) {
	sheet := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	sheet.Set(1, 0, color.NRGBA{R: 200, A: 255})
	frame := image.Rect(1, 0, 3, 1)
	assert.Equal(t, []byte{200, 0, 0, 255, 0, 0, 0, 0}, picture{sheet, frame, false}.pixels())
	assert.Equal(t, []byte{255, 255, 255, 255, 0, 0, 0, 0}, picture{sheet, frame, true}.pixels())
}

func TestPanelsFitAnyWindow(t *testing.T) {
	lines := []line{{text: "abcdefgh"}, {}, {text: "\x1b"}}
	wrapped, longest := wrap(lines, 5, 9)
	assert.Equal(t, "abcde\nfgh\n\n\\x1b\n", textOf(wrapped))
	assert.Equal(t, 5, longest)
	wrapped, _ = wrap(lines, -1, 2)
	assert.Equal(t, "abc\n...\n", textOf(wrapped))
}

// BenchmarkBatch measures filling the vertices, which is all of drawing that needs no window.
func BenchmarkBatch(b *testing.B) {
	r, view := renderer{}, crowd(20_000)
	r.draw(r.clear(view), view, engine.BottomLayer, engine.TopLayer)
	for b.Loop() {
		r.queue(view, engine.BottomLayer, engine.TopLayer)
		r.batch.vertices = r.batch.vertices[:0]
	}
}
