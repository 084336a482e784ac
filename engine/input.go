package engine

import "github.com/tapir/tapir/vm/fix"

// MaxActions is the most input actions that a game and its mods can declare.
const MaxActions = 64

// Input is all that the player does in one tick. Scripts learn of a press by
// comparing it with the tick before.
type Input struct {
	// Actions tells how far each action is down, from 0 to [fix.One], in the
	// order of [Game.Actions]. From a half on, it counts as held.
	Actions [MaxActions]fix.Fix
	// Pointer is in pixels from the top left of the screen.
	Pointer fix.Vec
}

// Action is something that the player can do.
type Action struct {
	Name string
	// Controls name the keys, buttons and stick directions that do it.
	Controls []string
}
