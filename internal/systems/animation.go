package systems

import "github.com/tapir/tapir/components"

// Animate takes the animations of some rows' sprites one tick on.
func Animate(rows Rows) {
	sprites := ValuesIn[components.SpriteData](rows, components.Sprite)
	for row := range sprites {
		if sprites[row].Animation != "" {
			sprites[row].Elapsed++
		}
	}
}

// Animate does so for all that are not paused.
func (w *World) Animate() {
	if w.animate == nil {
		w.animate = func(_ int, rows Rows) {
			if w.Runs(rows.Table) {
				Animate(rows)
			}
		}
	}
	w.EachRun(w.animate)
}
