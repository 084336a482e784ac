package engine

import (
	"image"

	"github.com/tapir/tapir/vm/fix"
)

// span finds the copies of an item that may touch the screen.
func (v *View) span(item *Item, size image.Point, columns, rows uint16) (across, down tiling) {
	across = newTiling(item.Position.X, item.Anchor.X, item.Scale.X, size.X, columns)
	down = newTiling(item.Position.Y, item.Anchor.Y, item.Scale.Y, size.Y, rows)
	if item.Rotation != 0 {
		across.reach += down.reach
		down.reach = across.reach
	}
	across.clip(v.Screen.X)
	down.clip(v.Screen.Y)
	return across, down
}

// tiling is a row or a column of tiles, in raw fixed-point values.
type tiling struct {
	// The anchor of tile i is at first + i*step, and the tile reaches at most so far from it.
	first, step, reach int64
	// The tiles to draw start with from, and end before to.
	from, to int64
}

func newTiling(at, anchor, scale fix.Fix, size int, count uint16) tiling {
	const one, farthest = int64(fix.One), 1 << 16
	t := tiling{step: max(int64(scale), -int64(scale)) * int64(size), to: max(int64(count), 1)}
	share := min(max(int64(anchor), -farthest), farthest)
	t.first = int64(at) - t.step*share/one*(t.to-1)
	t.reach = t.step*max(share, one-share)/one + one
	return t
}

func (t *tiling) count() int64 { return t.to - t.from }

// clip drops the tiles that are clear of a screen of some length.
func (t *tiling) clip(length int) {
	low, high := -t.reach-t.first, int64(length)*int64(fix.One)+t.reach-t.first
	switch {
	case t.step == 0 || high < 0 || low > (t.to-1)*t.step:
		t.to = 0
	case t.to > 1:
		t.from, t.to = max(low, 0)/t.step, min(high/t.step+1, t.to)
	}
}
