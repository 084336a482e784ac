package display

import (
	"fmt"
	"strings"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/tapir/tapir/engine"
)

// An average follows a duration slowly enough to be read.
type average time.Duration

func (a *average) add(d time.Duration) { *a += (average(d) - *a) / 16 }

// A meter times the phases of a tick, and the two that a display adds.
type meter struct {
	input, scripts, triggers, movement, collisions, spawns average
	view, draw                                             average
}

// lines takes in the last tick's timings, and returns the panel.
func (m *meter) lines(game *engine.Game, items, drawCalls int) []line {
	last := game.Timings()
	m.input.add(last.Input)
	m.scripts.add(last.Scripts)
	m.triggers.add(last.Triggers)
	m.movement.add(last.Movement)
	m.collisions.add(last.Collisions)
	m.spawns.add(last.Spawns)
	return []line{
		{fmt.Sprintf("%.0f ticks/s, %.0f frames/s", ebiten.ActualTPS(), ebiten.ActualFPS()), heading},
		{fmt.Sprintf("entities   %6d", game.World().Len()), dim},
		{fmt.Sprintf("drawn      %6d", items), dim},
		{fmt.Sprintf("batches    %6d", drawCalls), dim},
		m.input.line("input"),
		m.scripts.line("scripts"),
		m.triggers.line("triggers"),
		m.movement.line("movement"),
		m.collisions.line("collisions"),
		m.spawns.line("spawns"),
		m.view.line("view"),
		m.draw.line("draw"),
	}
}

// line has a bar with a mark for each millisecond, up to a whole tick.
func (a average) line(phase string) line {
	millis := time.Duration(a).Seconds() * 1000
	return line{fmt.Sprintf("%-10s %6.2f ms %s", phase, millis, strings.Repeat("|", min(int(millis), 17))), plain}
}
