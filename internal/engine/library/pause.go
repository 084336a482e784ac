package library

import (
	"math"

	"github.com/tapir/tapir/internal/codec/wire"
)

// pausedInput is what paused entities last saw of the input. Every game may pause, so it is in no hash.
var pausedInput = newTopicState[heldAtPause]("held at the pause").unhashed()

type heldAtPause struct {
	paused bool
	// actions has a bit for each that was down when they last ran.
	actions uint64
}

func (h *heldAtPause) save(w *wire.Writer) { w.Uint(h.actions) }

func (h *heldAtPause) load(r *wire.Reader) { *h = heldAtPause{true, r.Uint(math.MaxUint64)} }

// notePause runs before the scripts of each tick.
func (rt *Runtime) notePause() {
	rt.heldBeforePause = 0
	if before := pausedInput.of(rt); !rt.world.Paused {
		rt.heldBeforePause, *before = before.actions, heldAtPause{}
	} else if !before.paused {
		*before = heldAtPause{true, rt.wasHeld}
	}
}

// released also tells an entity that resumes of what came up while it was paused.
func released(c call, action string) (bool, error) {
	i, err := c.action(action)
	wasHeld := c.wasHeld
	if c.heldBeforePause != 0 && !c.Table().Has(c.world.RunsPaused) && !c.IsFirstTick() {
		wasHeld |= c.heldBeforePause
	}
	return (wasHeld&^c.held)>>i&1 != 0, err
}
