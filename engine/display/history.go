package display

import (
	"errors"
	"slices"

	"github.com/tapir/tapir/engine"
)

const (
	ticksPerSecond = 60
	rewindTicks    = 10 * ticksPerSecond
	rewindBytes    = 128 << 20
)

// A history holds the last ten seconds of a game in at most rewindBytes. Where
// the world is too large for a snapshot of every tick, it takes fewer, and the
// rewind goes in jumps at the same speed.
type history struct {
	// past starts with the oldest; spare ones wait to be used again.
	past, spare []*keptSnapshot
	// bytes is the memory of both.
	bytes int
	// pendingTicks counts ticks of rewinding not yet shown.
	pendingTicks int64
	failed       bool
}

// A keptSnapshot keeps the memory of the largest world it has held.
type keptSnapshot struct {
	engine.Snapshot
	peak int
}

// record is called before each tick. It fails only once.
func (h *history) record(game *engine.Game) error {
	h.pendingTicks = 0
	if h.failed || !h.needsSnapshot(game.Frame()) {
		return nil
	}
	now := h.reuse(game.Frame())
	if err := game.Snapshot(&now.Snapshot); err != nil {
		h.failed = true
		return err
	}
	now.peak = max(now.peak, now.Size())
	h.past = append(h.past, now)
	h.bytes += now.peak
	for h.bytes > rewindBytes && len(h.past) > 1 {
		h.takeSpareOrOldest()
	}
	return nil
}

func (h *history) needsSnapshot(frame int64) bool {
	if len(h.past) == 0 {
		return true
	}
	last := h.past[len(h.past)-1]
	fitting := max(1, rewindBytes/max(1, last.Size())-1)
	return (frame-last.Frame())*int64(fitting) >= rewindTicks
}

// reuse returns a keptSnapshot to overwrite, whose size is not counted. It lets go of
// one that is far too large for today's world.
func (h *history) reuse(frame int64) *keptSnapshot {
	if len(h.spare) > 0 || len(h.past) > 1 && frame-h.past[1].Frame() >= rewindTicks-1 {
		old := h.takeSpareOrOldest()
		if len(h.past) > 0 && old.peak <= 4*h.past[len(h.past)-1].Size() {
			return old
		}
	}
	return new(keptSnapshot)
}

func (h *history) takeSpareOrOldest() *keptSnapshot {
	from := &h.spare
	if len(h.spare) == 0 {
		from = &h.past
	}
	taken := (*from)[0]
	*from = slices.Delete(*from, 0, 1)
	h.bytes -= taken.peak
	return taken
}

// rewind goes one tick back, as nearly as there is a snapshot for.
func (h *history) rewind(game *engine.Game) error {
	if len(h.past) == 0 {
		return nil
	}
	last := h.past[len(h.past)-1]
	if h.pendingTicks++; h.pendingTicks < game.Frame()-last.Frame() {
		return nil
	}
	h.pendingTicks, h.past, h.spare = 0, h.past[:len(h.past)-1], append(h.spare, last)
	err := game.Restore(&last.Snapshot)
	if errors.Is(err, engine.ErrStaleSnapshot) { // the program has reloaded the game itself
		h.forget()
		return nil
	}
	return err
}

// ticksKept returns how many ticks can be rewound.
func (h *history) ticksKept(game *engine.Game) int64 {
	if len(h.past) == 0 {
		return 0
	}
	return game.Frame() - h.past[0].Frame()
}

func (h *history) forget() { *h = history{} }
