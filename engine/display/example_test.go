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
