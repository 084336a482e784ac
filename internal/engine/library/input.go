package library

import (
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// Input is engine.Input.
type Input struct {
	Actions [content.MaxActions]fix.Fix
	Pointer fix.Vec
}

func (rt *Runtime) takeInput() {
	rt.Seen, rt.wasHeld, rt.held = rt.Input, rt.held, 0
	for i := range len(rt.actions) {
		if rt.Seen.Actions[i] >= fix.One/2 {
			rt.held |= 1 << i
		}
	}
}

// Action returns the place of an action in [Input.Actions].
func (rt *Runtime) Action(name string) (int, error) {
	if i, known := rt.actions[name]; known {
		return i, nil
	}
	return 0, errNoSuch("action", name, keysOf(rt.actions))
}

// Held reports whether an action is down in the running tick, or was in the last.
func (rt *Runtime) Held(action string) bool {
	i, known := rt.actions[action]
	return known && rt.held>>i&1 != 0
}

func inputFunctions() functions {
	return functions{
		"held":           actionIn(func(rt *Runtime) uint64 { return rt.held }),
		"pressed":        actionIn(func(rt *Runtime) uint64 { return rt.held &^ rt.wasHeld }),
		"released":       returns1(released).naming(anAction),
		"any_pressed":    returns0(func(c call) (bool, error) { return c.held&^c.wasHeld != 0, nil }),
		"strength":       returns1(strength).naming(anAction),
		"axis":           returns2(axis).naming(anAction, anAction),
		"direction":      returns4(direction).naming(anAction, anAction, anAction, anAction),
		"pointer":        returns0(func(c call) (fix.Vec, error) { return c.Seen.Pointer.Add(c.corner), nil }),
		"typed":          returns0(typed),
		"screen_pointer": returns0(func(c call) (fix.Vec, error) { return c.Seen.Pointer, nil }),
	}
}

func (c call) action(name string) (int, error) {
	if i, known := c.actions[name]; known {
		return i, nil
	}
	return 0, errUnknown("action", name)
}

// actionIn makes a function that looks an action up in a set of bits.
func actionIn(set func(*Runtime) uint64) function {
	return returns1(func(c call, action string) (bool, error) {
		i, err := c.action(action)
		return set(c.Runtime)>>i&1 != 0, err
	}).naming(anAction)
}

// unit clamps to the range from 0 to 1.
func unit(f fix.Fix) fix.Fix { return min(max(f, 0), fix.One) }

func strength(c call, action string) (fix.Fix, error) {
	i, err := c.action(action)
	return unit(c.Seen.Actions[i]), err
}

func axis(c call, negative, positive string) (fix.Fix, error) {
	back, err := strength(c, negative)
	if err != nil {
		return 0, err
	}
	forth, err := strength(c, positive)
	return forth - back, err
}

func direction(c call, left, right, up, down string) (v fix.Vec, err error) {
	if v.X, err = axis(c, left, right); err != nil {
		return v, err
	}
	v.Y, err = axis(c, up, down)
	if length := v.Magnitude(); length > fix.One {
		v = fix.Vec{X: v.X.Div(length), Y: v.Y.Div(length)}
	}
	return v, err
}
