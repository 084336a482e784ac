// Existing is a plain Ebitengine game, with float64 positions and its own drawing,
// whose enemies are scripted. scripts.go joins it to Tapir. Run it
// from the top of the module, and edit scripts/enemy.tapir while it runs:
//
//	go run ./examples/existing
//
// The arrows move, F5 saves and F9 loads.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"image/color"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/ebitenutil"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
	"github.com/hajimehoshi/ebiten/v2/vector"

	"github.com/tapir/tapir/attach"
)

const width, height = 320, 240

type point struct{ X, Y float64 }

type enemy struct {
	At    point   `tapir:"position"`
	Size  float64 `tapir:"size"`
	Angry bool    `tapir:"angry"`

	script      attach.Script
	SavedScript []byte
}

// state is what a saved game holds.
type state struct {
	Player  point
	Bites   int
	Enemies []*enemy
}

type game struct {
	state
	scripts  *attach.Scripts[*enemy]
	saveFile string
}

func newGame(scriptFolder, saveFile string) (*game, error) {
	g := &game{state: state{Player: point{width / 2, height / 2}}, saveFile: saveFile}
	for i := range 5 {
		sin, cos := math.Sincos(float64(i) * 2 * math.Pi / 5)
		g.Enemies = append(g.Enemies, &enemy{At: point{width/2 + 130*cos, height/2 + 100*sin}, Size: 4 + float64(i)})
	}
	return g, g.startScripts(scriptFolder)
}

func (g *game) Update() error {
	g.Player.X += 1.5 * axis(ebiten.KeyLeft, ebiten.KeyRight)
	g.Player.Y += 1.5 * axis(ebiten.KeyUp, ebiten.KeyDown)
	report(g.scripts.Tick(slices.Values(g.Enemies)))
	if inpututil.IsKeyJustPressed(ebiten.KeyF5) {
		report(g.save())
	}
	if inpututil.IsKeyJustPressed(ebiten.KeyF9) {
		report(g.load())
	}
	return nil
}

func axis(negative, positive ebiten.Key) (sum float64) {
	if ebiten.IsKeyPressed(negative) {
		sum--
	}
	if ebiten.IsKeyPressed(positive) {
		sum++
	}
	return sum
}

func report(err error) {
	if err != nil {
		log.Print(err)
	}
}

func (g *game) save() error {
	scriptErr := g.eachEnemy(g.saveScript)
	data, err := json.Marshal(g.state)
	if err = errors.Join(scriptErr, err); err != nil {
		return err
	}
	return os.WriteFile(g.saveFile, data, 0o600)
}

func (g *game) load() error {
	data, err := os.ReadFile(g.saveFile)
	if err != nil {
		return err
	}
	var loaded state
	if err := json.Unmarshal(data, &loaded); err != nil {
		return fmt.Errorf("%s: %w", g.saveFile, err)
	}
	g.state = loaded
	return g.eachEnemy(g.loadScript)
}

func (g *game) eachEnemy(do func(*enemy) error) error {
	for _, e := range g.Enemies {
		if err := do(e); err != nil {
			return err
		}
	}
	return nil
}

func (g *game) Draw(screen *ebiten.Image) {
	screen.Fill(color.RGBA{24, 28, 40, 255})
	vector.FillCircle(screen, float32(g.Player.X), float32(g.Player.Y), 6, color.White, true)
	for _, e := range g.Enemies {
		shade := color.RGBA{90, 160, 220, 255}
		if e.Angry {
			shade = color.RGBA{240, 90, 70, 255}
		}
		vector.FillCircle(screen, float32(e.At.X), float32(e.At.Y), float32(e.Size), shade, true)
	}
	ebitenutil.DebugPrint(screen, fmt.Sprint("Bites: ", g.Bites, "   F5 saves, F9 loads"))
}

func (g *game) Layout(int, int) (int, int) { return width, height }

func main() {
	folder := flag.String("scripts", "examples/existing/scripts", "the `folder` of scripts")
	saveFile := flag.String("save", filepath.Join(os.TempDir(), "existing.json"), "the `file` that F5 writes")
	flag.Parse()
	g, err := newGame(*folder, *saveFile)
	if err == nil {
		ebiten.SetWindowSize(2*width, 2*height)
		err = ebiten.RunGame(g)
	}
	if err != nil {
		log.Fatal(err)
	}
}
