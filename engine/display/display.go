// Package display shows a game in an Ebitengine window, plays its sounds and
// feeds it the player's input.
//
//	game, err := engine.Load(os.DirFS("mygame"))
//	if err == nil {
//		err = display.Run(game, display.Options{})
//	}
//
// A [Display] is an ebiten.Game, so a program that has its own can call its
// Update and Draw from there instead, or [Display.DrawLayers] among its own
// drawing, or draw nothing of it at all. Drawing only reads the world: a game runs
// alike with a display and without.
package display

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/text/printable"
)

// Options adjust a [Display]. The zero Options give the game and nothing else.
type Options struct {
	// Tools shows faults and skipped mods over the game, and adds the keys that F1
	// lists: inspector, timings, pause, single step, rewind, quick-save and
	// quick-load. A key that the game has bound to an action is left to the game.
	Tools bool
	// Timings starts with the time of each phase of the tick on show.
	Timings bool
	// QuickSave is the file for the quick-save, whose folder is made when needed.
	// If it is empty, the save is kept in memory.
	QuickSave string
	// Watcher, if not nil, has the game reloaded whenever it reports a change.
	// Errors show over the game, which runs on.
	Watcher *engine.Watcher
	// Step, if not nil, is called in place of reading the player's input and
	// stepping the game, as for a replay. Its error is returned from Update.
	// Rewind and quick-load are then off.
	Step func() error
	// Quit, once closed, makes Update return ebiten.Termination, which ends [Run].
	Quit <-chan struct{}
	// Log, if not nil, gets a copy of the notices and errors shown over the game.
	Log io.Writer
	// Silent plays no sound and leaves the audio device alone.
	Silent bool
	// Draw, if not nil, draws the game's screen, at the game's own size, once the background
	// is filled. It calls [Display.DrawLayers], with its own drawing under, between and over.
	Draw func(screen *ebiten.Image, d *Display)
}

// ErrNoWindow is wrapped by the error of a [Run] that could not open its window.
var ErrNoWindow = errors.New("can't open a window")

// Display is the ebiten.Game for one [engine.Game].
//
// Sound goes to the program's audio.Context if it has made one by the first
// Update; none can be made later. Otherwise Display opens the audio device
// itself, and is silent if there is none.
type Display struct {
	game     *engine.Game
	options  Options
	devices  devices
	bindings bindings
	view     engine.View
	viewport viewport
	renderer renderer
	speaker  *speaker
	tools    tools
	overlay  overlay
	started  bool
	// held is the last view of the scene before, which has been shown for heldTicks in place of view.
	held      engine.View
	heldTicks int
	// drawing is set during Options.Draw.
	drawing   bool
	debugging debugging
}

// New returns a display of game. It opens no window.
func New(game *engine.Game, options Options) *Display {
	d := &Display{
		game:     game,
		options:  options,
		devices:  &hardware{},
		bindings: bind(game.Actions()),
		viewport: viewport{scale: 1},
	}
	d.tools.showTimings = options.Timings
	d.tools.messages.log = options.Log
	d.firstView()
	d.meetDebugger()
	return d
}

// Run plays game in a resizable window until the player closes it or a script
// quits, and then waits for what was stored or saved to be written. Call it once,
// from the main goroutine.
func Run(game *engine.Game, options Options) error {
	d := New(game, options)
	size := windowSize(d.view.Screen, monitorSize())
	ebiten.SetWindowTitle(printable.Line(d.view.Title))
	setIcon(game.Icon())
	ebiten.SetWindowSize(size.X, size.Y)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	done := d.ownLoop()
	err := ebiten.RunGame(d)
	done()
	if err != nil && !d.started {
		return fmt.Errorf("%w: %w", ErrNoWindow, err)
	}
	return cmp.Or(err, game.Flush())
}

// Update steps the game once, unless the tools have paused it or are rewinding it.
// It returns ebiten.Termination if a script quits.
func (d *Display) Update() error {
	d.started = true
	select {
	case <-d.options.Quit:
		return ebiten.Termination
	default:
	}
	if d.debugging.ownsLoop {
		return d.debugging.debugger.Update(d.update)
	}
	return d.update()
}

func (d *Display) update() error {
	defer func() { d.debugging.holds = false }()
	if d.options.Watcher != nil && d.options.Watcher.Changed() {
		d.reload()
	}
	d.devices.poll()
	runs := !d.options.Tools || d.useTools()
	if runs {
		if err := d.stepAndObey(); err != nil {
			return err
		}
	}
	start := time.Now()
	d.updateView()
	d.tools.meter.view.add(time.Since(start))
	d.playSounds(runs)
	d.tools.messages.tick()
	return nil
}

func (d *Display) step() error {
	if d.options.Step != nil {
		return d.options.Step()
	}
	d.game.SetInput(engine.Input{
		Actions: d.bindings.read(d.devices),
		Pointer: d.viewport.toScreen(d.devices.cursor()),
	})
	d.game.SetPointerDown(d.devices.mouse(ebiten.MouseButtonLeft))
	d.game.TypeText(d.devices.typed())
	d.game.Step()
	return nil
}

func (d *Display) playSounds(running bool) {
	if d.options.Silent {
		return
	}
	if d.speaker == nil {
		d.speaker = openSpeaker()
	}
	d.speaker.Silence(!running || d.tools.muted)
	music, sounds := d.game.Volumes()
	d.speaker.SetVolumes(float32(music.Float64()), float32(sounds.Float64()))
	d.speaker.Loop(d.view.Music)
	if running {
		for _, started := range d.view.Sounds {
			d.speaker.Play(started.Sound, float32(started.Volume.Float64()))
		}
	}
	for _, err := range d.speaker.Failures() {
		d.tools.messages.notify(err.Error())
	}
}

// Layout asks for a screen with as many pixels as the window has.
func (d *Display) Layout(outsideWidth, outsideHeight int) (width, height int) {
	scale := 1.0
	if monitor := ebiten.Monitor(); monitor != nil {
		scale = monitor.DeviceScaleFactor()
	}
	return max(1, int(math.Ceil(float64(outsideWidth)*scale))), max(1, int(math.Ceil(float64(outsideHeight)*scale)))
}
