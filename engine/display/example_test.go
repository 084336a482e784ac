package display_test

import (
	"image"
	"log"
	"os"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
)

func ExampleRun() {
	game, err := engine.Load(os.DirFS("mygame"))
	if err != nil {
		log.Fatal(err)
	}
	if err := display.Run(game, display.Options{Tools: true}); err != nil {
		log.Fatal(err)
	}
}

// cabinet is a program's own ebiten.Game, with a Tapir game in one part of its screen.
type cabinet struct{ inner *display.Display }

func (c cabinet) Update() error { return c.inner.Update() }

func (c cabinet) Draw(screen *ebiten.Image) {
	c.inner.Draw(screen.SubImage(image.Rect(80, 40, 720, 400)).(*ebiten.Image))
}

func (cabinet) Layout(int, int) (width, height int) { return 800, 600 }

func ExampleNew() {
	game, err := engine.Load(os.DirFS("mygame"))
	if err != nil {
		log.Fatal(err)
	}
	if err := ebiten.RunGame(cabinet{display.New(game, display.Options{})}); err != nil {
		log.Fatal(err)
	}
}

func ExampleOptions_draw() {
	game, err := engine.Load(os.DirFS("mygame"))
	if err != nil {
		log.Fatal(err)
	}
	sky, water := ebiten.NewImage(320, 180), ebiten.NewImage(64, 16)
	err = display.Run(game, display.Options{Draw: func(screen *ebiten.Image, d *display.Display) {
		screen.DrawImage(sky, nil)
		d.DrawLayers(screen, engine.BottomLayer, 0)

		var inWorld ebiten.DrawImageOptions
		inWorld.GeoM.Translate(400, 120)
		inWorld.GeoM.Concat(d.WorldToScreen())
		screen.DrawImage(water, &inWorld)

		d.DrawLayers(screen, 1, engine.TopLayer)
	}})
	if err != nil {
		log.Fatal(err)
	}
}

// host is a program's own ebiten.Game, with Tapir's entities among its own drawing.
type host struct {
	tapir  *display.Display
	ground *ebiten.Image
}

func (h host) Update() error { return h.tapir.Update() }

func (h host) Draw(screen *ebiten.Image) {
	screen.DrawImage(h.ground, &ebiten.DrawImageOptions{GeoM: h.tapir.WorldToScreen()})
	h.tapir.DrawLayers(screen, engine.BottomLayer, engine.TopLayer)
	h.tapir.DrawTools(screen)
}

func (host) Layout(int, int) (width, height int) { return 320, 180 }

func ExampleDisplay_DrawLayers() {
	game, err := engine.Load(os.DirFS("mygame"))
	if err != nil {
		log.Fatal(err)
	}
	if err := ebiten.RunGame(host{display.New(game, display.Options{Tools: true}), ebiten.NewImage(960, 540)}); err != nil {
		log.Fatal(err)
	}
}
