package display

import (
	"image"
	"testing"
	"testing/fstest"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/engine"
)

func TestTheFirstWindowFitsTheMonitor(t *testing.T) {
	for _, c := range [][3]image.Point{
		{{320, 180}, {1920, 1080}, {960, 540}},
		{{320, 180}, {}, {960, 540}},
		{{320, 180}, {800, 600}, {640, 360}},
		{{1920, 1080}, {3840, 2160}, {1920, 1080}},
		{{2000, 1000}, {1000, 1000}, {900, 450}},
		{{500, 2000}, {1000, 1000}, {225, 900}},
	} {
		assert.Equal(t, c[2], windowSize(c[0], c[1]), "a screen of %v on a monitor of %v", c[0], c[1])
	}
}

func withScript(script string) fstest.MapFS {
	return fstest.MapFS{
		"game.toml":       {Data: []byte("scene = 'a'")},
		"scenes/a.toml":   {Data: []byte("entity = [{script = 'a', text = 'unset', on_screen = true}]")},
		"scripts/a.tapir": {Data: []byte(script)},
	}
}

func TestASceneIsNotShownBeforeItsScriptsHaveRun(t *testing.T) {
	b := newTestDisplay(t, load(t, withScript(`set_text(frame()); wait; change_scene("a");`)), Options{})
	assert.Empty(t, b.shown().Items)
	var texts []string
	for range 5 {
		b.hold(1)
		texts = append(texts, string(b.shown().Items[0].Text))
	}
	assert.NotContains(t, texts, "unset")

	restless := newTestDisplay(t, load(t, withScript(`change_scene("a");`)), Options{})
	restless.hold(maxHeldTicks)
	assert.NotEmpty(t, restless.shown().Items)
}

func TestThePointerFollowsWhereTheHostDraws(t *testing.T) {
	files := withScript(`loop { set_shared("x", screen_pointer().x.floor()); if typed() == "é" { add_shared("typed", 1); } wait; }`)
	part := func(b *testDisplay) *ebiten.Image {
		return b.surface.SubImage(image.Rect(20, 0, 660, 360)).(*ebiten.Image)
	}
	allLayers := func(screen *ebiten.Image, d *Display) { d.DrawLayers(screen, engine.BottomLayer, engine.TopLayer) }
	for want, draw := range map[int32]func(*testDisplay){
		120: func(*testDisplay) {},
		100: func(b *testDisplay) { allLayers(part(b), b.Display) },
		50:  func(b *testDisplay) { b.Draw(part(b)) },
	} {
		b := newTestDisplay(t, load(t, files), Options{Draw: allLayers})
		draw(b)
		b.fake.pointer, b.fake.letters = image.Pt(120, 0), "é"
		b.hold(1)
		assert.Equal(t, want, b.game.Shared("x"))
		assert.EqualValues(t, 1, b.game.Shared("typed"))
	}
}
