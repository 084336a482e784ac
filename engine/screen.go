package engine

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/vm/fix"
)

// Camera returns the point of the world at the middle of the screen, without any shake.
func (g *Game) Camera() fix.Vec { return g.lib.Camera() }

// TextSize returns the width and height that a text takes in an entity's font and wrap,
// before any scale. The zero Entity has the built-in font.
func (g *Game) TextSize(e ecs.Entity, text string) fix.Vec { return g.lib.TextSize(e, text) }
