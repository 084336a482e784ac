package display

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
)

// tools is the state of all that [Options.Tools] adds.
type tools struct {
	showHelp, showTimings, showInspector bool
	paused, stepOnce, rewinding, muted   bool

	history   history
	inspector inspector
	meter     meter
	messages  messages
	// quickSave is used where there is no file for it.
	quickSave []byte
}

const rewindKey = ebiten.KeyBackspace

// A toolKey does something when it goes down, and if it repeats, while it is held.
type toolKey struct {
	key     ebiten.Key
	help    string
	repeats bool
	use     func(*Display)
}

var toolKeys = []toolKey{
	{ebiten.KeyF1, "these keys", false, func(d *Display) { toggle(&d.tools.showHelp) }},
	{ebiten.KeyF2, "inspect the entity under the pointer", false, func(d *Display) { toggle(&d.tools.showInspector) }},
	{ebiten.KeyPageDown, "inspect the next script, seen or not", true, func(d *Display) { d.inspectNext(1) }},
	{ebiten.KeyPageUp, "inspect the one before", true, func(d *Display) { d.inspectNext(-1) }},
	{ebiten.KeyF3, "time each phase of the tick", false, func(d *Display) { toggle(&d.tools.showTimings) }},
	{ebiten.KeyF4, "hide or show errors", false, func(d *Display) { toggle(&d.tools.messages.hidden) }},
	{ebiten.KeyF6, "pause", false, func(d *Display) { toggle(&d.tools.paused) }},
	{ebiten.KeyF7, "step one tick", true, func(d *Display) { d.tools.paused, d.tools.stepOnce = true, true }},
	{ebiten.KeyF5, "quick-save", false, (*Display).quickSave},
	{ebiten.KeyF9, "quick-load", false, (*Display).quickLoad},
	{ebiten.KeyF8, "mute", false, func(d *Display) { toggle(&d.tools.muted) }},
	{ebiten.KeyF11, "full screen", false, func(*Display) { ebiten.SetFullscreen(!ebiten.IsFullscreen()) }},
}

func toggle(flag *bool) { *flag = !*flag }

func (k toolKey) firesAt(ticksHeld int) bool {
	const delay, interval = 20, 4
	return ticksHeld == 1 || k.repeats && ticksHeld > delay && ticksHeld%interval == 0
}

// useTools obeys the tools' keys, and reports whether the game is to step.
func (d *Display) useTools() (runs bool) {
	t := &d.tools
	for _, k := range toolKeys {
		if !d.bindings.keys[k.key] && k.firesAt(d.devices.keyTicks(k.key)) {
			k.use(d)
		}
	}
	t.messages.watch(d.game)

	isLive := d.options.Step == nil
	t.rewinding = isLive && !d.bindings.keys[rewindKey] && d.devices.key(rewindKey)
	runs, t.stepOnce = !t.rewinding && (!t.paused || t.stepOnce), false
	var err error
	if t.rewinding {
		err = t.history.rewind(d.game)
	} else if runs && isLive {
		err = t.history.record(d.game)
	}
	if err != nil {
		t.messages.notify("can't rewind: " + err.Error())
	}
	return runs
}

func (d *Display) reload() {
	report, err := d.game.Reload()
	d.tools.messages.reloaded(err)
	if err != nil {
		return
	}
	d.bindings = bind(d.game.Actions())
	d.tools.history.forget()
	d.tools.messages.logWarnings(d.game.Warnings())
	d.tools.messages.notify("Reloaded\n" + report.String())
}

func (d *Display) quickSave() {
	if err := d.writeQuickSave(); err != nil {
		d.tools.messages.notify("Not saved: " + err.Error())
		return
	}
	d.tools.messages.notify("Saved")
}

func (d *Display) writeQuickSave() error {
	path := d.options.QuickSave
	if path == "" {
		var save bytes.Buffer
		if err := d.game.Save(&save); err != nil {
			return err
		}
		d.tools.quickSave = save.Bytes()
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return d.game.SaveFile(path)
}

func (d *Display) quickLoad() {
	report, err := d.readQuickSave()
	switch {
	case errors.Is(err, fs.ErrNotExist):
		d.tools.messages.notify(fmt.Sprintf("Nothing to load: %v saves", ebiten.KeyF5))
	case err != nil:
		d.tools.messages.notify("Not loaded: " + err.Error())
	default:
		d.tools.history.forget()
		d.tools.messages.notify("Loaded\n" + report.String())
	}
}

func (d *Display) readQuickSave() (engine.Report, error) {
	switch {
	case d.options.Step != nil:
		return engine.Report{}, errors.New("a replay is running")
	case d.options.QuickSave != "":
		return d.game.LoadFile(d.options.QuickSave)
	case d.tools.quickSave == nil:
		return engine.Report{}, fs.ErrNotExist
	}
	return d.game.Load(bytes.NewReader(d.tools.quickSave))
}

func (d *Display) helpLines() []line {
	var lines []line
	add := func(key ebiten.Key, help string) {
		if !d.bindings.keys[key] {
			lines = append(lines, line{fmt.Sprintf("%-10v %s", key, help), plain})
		}
	}
	add(rewindKey, "hold to rewind")
	for _, k := range toolKeys {
		add(k.key, k.help)
	}
	return lines
}

func (d *Display) statusLines() []line {
	switch t := &d.tools; {
	case d.debugging.holds:
		return []line{{fmt.Sprintf("Debugger: tick %d", d.debugging.frame), heading}}
	case t.rewinding:
		return []line{{fmt.Sprintf("<< Rewind: %.1f s left", float64(t.history.ticksKept(d.game))/ticksPerSecond), heading}}
	case t.paused:
		return []line{{fmt.Sprintf("Paused before tick %d   F7: step   F6: go on", d.game.Frame()), heading}}
	}
	return nil
}

// DrawTools draws the panels and errors of [Options.Tools], each in a corner of target.
// [Display.Draw] does so itself; this is for a program that does not call that.
func (d *Display) DrawTools(target *ebiten.Image) {
	t, o := &d.tools, &d.overlay
	o.begin(target)
	if t.showInspector && !d.debugging.holds {
		d.drawInspector()
	}
	var left []line
	if t.showTimings {
		left = t.meter.lines(d.game, len(d.view.Items), d.renderer.batch.calls)
	}
	if t.showHelp {
		left = append(left, d.helpLines()...)
	}
	o.panel(topLeft, left)
	o.panel(bottomLeft, append(t.messages.lines(), d.statusLines()...))
	o.batch.end()
	d.renderer.batch.calls = 0
}
