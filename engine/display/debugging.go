package display

import "github.com/tapir/tapir/internal/engine/debuggee"

// debugging keeps the window alive while a debugger has stopped the game in the middle of a tick.
type debugging struct {
	target debuggee.Target
	// debugger is nil for most games.
	debugger debuggee.Debugger
	// ownsLoop is set within [Run]. A program's own loop could change the game while it is stopped, so there Update waits.
	ownsLoop bool
	// holds is set while the view is of a moment that the debugger chose, in frame.
	holds bool
	frame int64
}

func (d *Display) meetDebugger() {
	b := &d.debugging
	if b.target, b.debugger = debuggee.Of(d.game); b.debugger == nil {
		return
	}
	b.debugger.OnHold(func() {
		b.holds, b.frame, d.heldTicks, d.view.KeepMP3 = true, d.game.Frame(), 0, true
		d.game.View(&d.view)
		if d.speaker != nil {
			d.speaker.Silence(true)
		}
	})
}

// ownLoop returns what to call once the window has closed.
func (d *Display) ownLoop() (done func()) {
	b := &d.debugging
	if b.ownsLoop = b.debugger != nil; !b.ownsLoop {
		return func() {}
	}
	return b.debugger.Release
}
