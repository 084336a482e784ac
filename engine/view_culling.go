package engine

import (
	"image"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/vm/fix"
)

// What is off the screen is dropped before anything is sorted or listed. That test reads
// every entity's position and look: Go code may write any of them at any time, so an
// index would cost more to keep than it saves.

// shownEntity is one that may be on the screen.
type shownEntity struct {
	key        library.DrawKey
	table, row int32
}

func largestFrame(game *content.Game) (largest image.Point) {
	for _, sheet := range game.Sprites {
		largest = image.Pt(max(largest.X, sheet.FrameSize.X), max(largest.Y, sheet.FrameSize.Y))
	}
	return largest
}

// findShown lists the entities of one of the view's tables that may touch the screen.
func (g *Game) findShown(v *View, table int, largestFrame image.Point) {
	d, sheets := &v.tables[table], sheetFinder{all: g.lib.Content().Sprites}
	onlySprites := d.Texts == nil && d.Parallax == nil
	for row := 0; row < len(d.Positions); row++ {
		if onlySprites {
			if row = v.skipFar(d, row, largestFrame); row == len(d.Positions) {
				break
			}
		}
		look := d.Look(row)
		if !look.Visible || look.Tint.A == 0 || d.Entities[row].Generation == 0 {
			continue
		}
		if at := v.projection.ToScreen(d, row); !v.surelyShows(at) {
			if size, isKnown := roughSize(d, row, &sheets); isKnown && v.distance(at) > reach(look, size) {
				continue
			}
		}
		v.shown = append(v.shown, shownEntity{g.lib.DrawKey(d, row), int32(table), int32(row)})
	}
}

// surelyShows reports whether a position is on the screen itself, which spares working out a size.
func (v *View) surelyShows(at fix.Vec) bool { return v.distance(at) <= 0 }

// skipFar returns the first row, from one on, that would touch the screen with a frame of some size.
// Neighbours mostly look alike, so it works out how far they reach only where the look changes.
func (v *View) skipFar(d *library.Drawables, row int, frame image.Point) int {
	positions, looks, corner := d.Positions, d.Looks, v.Corner
	for row < len(positions) && !d.Look(row).OnScreen && !v.surelyShows(positions[row].Sub(corner)) {
		alike := *d.Look(row)
		far := reach(&alike, frame)
		for ; row < len(positions) && (looks == nil || reachesAlike(&looks[row], &alike)); row++ {
			if v.distance(positions[row].Sub(corner)) <= far {
				return row
			}
		}
	}
	return row
}

func reachesAlike(a, b *components.LookData) bool {
	return a.Scale == b.Scale && a.Anchor == b.Anchor && a.Across == b.Across && a.Down == b.Down && a.OnScreen == b.OnScreen
}

// roughSize is at least that of a row's frame and of its text. It is not known of a text that must be laid out first.
func roughSize(d *library.Drawables, row int, sheets *sheetFinder) (size image.Point, isKnown bool) {
	if d.Sprites != nil {
		if sheet := sheets.find(d.Sprites[row].Name); sheet != nil {
			size = sheet.FrameSize
		}
	}
	if d.Texts == nil || d.Texts[row].Len == 0 {
		return size, true
	}
	side := int(d.Texts[row].Len) * largestLetter
	return image.Pt(max(size.X, side), max(size.Y, side)), d.Styles == nil && !library.MayBeLong(&d.Texts[row])
}

// distance is how far a point of the screen's plane is outside the screen, as a raw fixed-point value.
func (v *View) distance(at fix.Vec) int64 {
	x, y := int64(at.X), int64(at.Y)
	return max(-x, -y, x-int64(v.Screen.X)*int64(fix.One), y-int64(v.Screen.Y)*int64(fix.One))
}

// reach is how far from its position a picture can be at any rotation, as a raw fixed-point value.
func reach(look *components.LookData, size image.Point) int64 {
	along := func(scale, anchor fix.Fix, length int, count uint16) float64 {
		share := max(int64(anchor), int64(fix.One)-int64(anchor))
		return float64(max(int64(scale), -int64(scale))*share) * float64(length) * float64(max(count, 1)) / float64(fix.One)
	}
	total := along(look.Scale.X, look.Anchor.X, size.X, look.Across) + along(look.Scale.Y, look.Anchor.Y, size.Y, look.Down)
	// The slack covers rounding, and a camera that stands between pixels.
	const slack, farthest = 3 * int64(fix.One), 1 << 40
	if total > farthest {
		return farthest
	}
	return int64(total) + slack
}
