package engine

import (
	"slices"

	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/vm/fix"
)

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

// Actions returns those of game.toml and the mods. A reload may change them.
func (g *Game) Actions() []Action {
	var actions []Action
	for _, declared := range g.lib.Content().Manifest.Actions {
		actions = append(actions, Action{declared.Name, slices.Clone(declared.Controls)})
	}
	return actions
}

// SetInput sets what every tick sees from the next on. Input is no part of a save or a snapshot.
func (g *Game) SetInput(input Input) { g.lib.Input = library.Input(input) }

// Press holds an action down from the next tick on.
func (g *Game) Press(action string) error { return g.setAction(action, fix.One) }

// Release undoes [Game.Press].
func (g *Game) Release(action string) error { return g.setAction(action, 0) }

func (g *Game) setAction(name string, strength fix.Fix) error {
	i, err := g.lib.Action(name)
	if err == nil {
		g.lib.Input.Actions[i] = strength
	}
	return err
}

// MovePointer puts the pointer at a point of the screen from the next tick on.
func (g *Game) MovePointer(to fix.Vec) { g.lib.Input.Pointer = to }

// SetPointerDown holds the left mouse button, or a finger, down from the next tick
// on, or lets it go. It works clickable entities; actions are set apart from it.
func (g *Game) SetPointerDown(down bool) { g.lib.PointerDown = down }

// TypeText adds to what scripts get from `typed` in the next tick, up to 4,096 bytes.
func (g *Game) TypeText(text string) { g.lib.Type(text) }

// Held reports whether an action is down in the running tick, or was in the last. One that the game lacks never is.
func (g *Game) Held(action string) bool { return g.lib.Held(action) }
