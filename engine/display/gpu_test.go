package display

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/tapir/tapir/assets"
	"github.com/tapir/tapir/engine"
)

// inWindow is set while the tests run inside Ebitengine's loop, the only place where pixels can be read.
var inWindow bool

func TestMain(m *testing.M) {
	if os.Getenv("DISPLAY") != "" {
		if err := ebiten.RunGame(testLoop{m}); err != nil {
			fmt.Fprintln(os.Stderr, err)
			if inWindow {
				os.Exit(1)
			}
		}
	}
	if !inWindow {
		m.Run()
	}
}

type testLoop struct{ m *testing.M }

func (l testLoop) Update() error {
	if inWindow = true; l.m.Run() != 0 {
		return errors.New("tests failed")
	}
	return ebiten.Termination
}

func (testLoop) Draw(*ebiten.Image)                  {}
func (testLoop) Layout(int, int) (width, height int) { return 1, 1 }

func needWindow(t *testing.T) {
	if !inWindow {
		t.Skip("needs a display: xvfb-run go test ./engine/display")
	}
}

func (b *testDisplay) onGPU() *image.RGBA {
	picture := image.NewRGBA(image.Rectangle{Max: b.view.Screen})
	target := ebiten.NewImage(picture.Rect.Dx(), picture.Rect.Dy())
	b.Draw(target)
	target.ReadPixels(picture.Pix)
	return picture
}

// differing counts the pixels that differ by more than rounding.
func differing(a, b *image.RGBA) (count int) {
	for at := 0; at < len(a.Pix); at += 4 {
		for i := at; i < at+4; i++ {
			if max(a.Pix[i], b.Pix[i])-min(a.Pix[i], b.Pix[i]) > 2 {
				count++
				break
			}
		}
	}
	return count
}

func sampleGame(t *testing.T, entities string) fstest.MapFS {
	logo, err := os.ReadFile("../../assets/sprites/logo.png")
	require.NoError(t, err)
	return fstest.MapFS{
		"game.toml":           {Data: []byte("scene = 'a'\nbackground = '#304050'")},
		"scenes/a.toml":       {Data: []byte("entity = [" + entities + "]")},
		"sprites/logo.png":    {Data: logo},
		"fonts/go.ttf":        {Data: goregular.TTF},
		"scripts/flash.tapir": {Data: []byte("set_flash(true); set_camera(fix2(170.3, 80.6));")},
	}
}

func TestTheWindowShowsWhatSoftwareDraws(t *testing.T) {
	needWindow(t)
	for name, c := range map[string]struct {
		files        fs.FS
		ticks, wrong int
	}{
		"the demo's title": {files: assets.FS(), ticks: 60},
		"scales and flips": {files: sampleGame(t, `{sprite = 'logo', scale = 1.2, repeat = [9, 9], tint = '#80ff80c0'},
			{sprite = 'logo', scale = 0.5, at = [50, 30]}, {sprite = 'logo', scale = [1.5, -3.3], at = [200.5, 90.2], flip_x = true},
			{sprite = 'logo', rotation = 0.75, scale = 2, at = [100, 90], flip_y = true}, {sprite = 'logo', script = 'flash', at = [250, 150]},
			{sprite = 'pixel', scale = [300, 9], at = [160, 170], tint = '#ff000080'}`), ticks: 1},
		"texts": {files: sampleGame(t, `{text = 'Zoë Жук 日本語 한국어 wraps here', at = [90, 40], wrap = 90, align = 'right'},
			{text = 'Smooth 日本', font = 'go', font_size = 30, at = [160, 100], tint = '#ffcc00'}, {text = 'Scaled', scale = 1.5, at = [60, 150]}`), ticks: 1},
		// A GPU moves the corners of a turned sprite by a part of a pixel, so some of its pixels take a neighbour's colour.
		"a turned sprite": {files: sampleGame(t, `{sprite = 'logo', rotation = 0.1, at = [160, 90]}`), ticks: 1, wrong: 320 * 180 / 100},
	} {
		game, err := engine.Load(c.files)
		require.NoError(t, err)
		b := newTestDisplay(t, game, Options{})
		b.hold(c.ticks)
		require.NotEmpty(t, b.view.Items, name)
		assert.LessOrEqual(t, differing(b.view.Picture(), b.onGPU()), c.wrong, name)
	}
}

func TestTheWindowHasTheHostsDrawingBetweenLayers(t *testing.T) {
	needWindow(t)
	files := sampleGame(t, `{sprite = 'pixel', scale = 20, at = [100, 100], tint = '#ff0000', script = 'pan'}, {sprite = 'pixel', scale = 4, at = [100, 100], layer = 1}`)
	files["scripts/pan.tapir"] = &fstest.MapFile{Data: []byte("set_camera(fix2(100, 100));")}
	green := color.RGBA{G: 255, A: 255}
	square := ebiten.NewImage(10, 10)
	square.Fill(green)
	b := newTestDisplay(t, load(t, files), Options{Draw: func(screen *ebiten.Image, d *Display) {
		d.DrawLayers(screen, engine.BottomLayer, 0)
		var options ebiten.DrawImageOptions
		options.GeoM.Translate(95, 95)
		options.GeoM.Concat(d.WorldToScreen())
		screen.DrawImage(square, &options)
		d.DrawLayers(screen, 1, engine.TopLayer)
	}})
	b.hold(1)
	picture := b.onGPU()
	assert.Equal(t, []color.RGBA{{255, 0, 0, 255}, green, {255, 255, 255, 255}},
		[]color.RGBA{picture.RGBAAt(154, 90), picture.RGBAAt(155, 90), picture.RGBAAt(160, 90)})
}
