package library

import (
	"errors"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// Input is engine.Input.
type Input struct {
	Actions [content.MaxActions]fix.Fix
	Pointer fix.Vec
}

var errNotATest = errors.New("only a test can work the input")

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

func inputExterns() externSet {
	return externSet{
		"held":           actionIn(func(s *Runtime) uint64 { return s.held }),
		"pressed":        actionIn(func(s *Runtime) uint64 { return s.held &^ s.wasHeld }),
		"released":       actionIn(func(s *Runtime) uint64 { return s.wasHeld &^ s.held }),
		"any_pressed":    {run: func(c call) error { return c.giveBool(c.held&^c.wasHeld != 0) }},
		"strength":       byStrengths(func(c call, s [4]fix.Fix) error { return c.giveFix(s[0]) }),
		"axis":           byStrengths(func(c call, s [4]fix.Fix) error { return c.giveFix(s[1] - s[0]) }),
		"direction":      byStrengths(direction),
		"pointer":        {run: func(c call) error { return c.giveVec(c.Seen.Pointer.Add(c.corner)) }},
		"screen_pointer": {run: func(c call) error { return c.giveVec(c.Seen.Pointer) }},
		"press":          workAction(fix.One),
		"release":        workAction(0),
		"move_pointer":   checked(inTest, infallible(func(s *Runtime, r *request) { s.Input.Pointer = r.vec(0) })),
	}
}

func (c call) action(at int) (int, error) {
	name := c.args().text(at)
	if i, known := c.actions[name]; known {
		return i, nil
	}
	return 0, errUnknown("action", name)
}

func actionIn(set func(*Runtime) uint64) extern {
	return extern{run: func(c call) error {
		i, err := c.action(0)
		if err != nil {
			return err
		}
		return c.giveBool(set(c.Runtime)>>i&1 != 0)
	}}
}

// byStrengths makes an extern whose arguments are all actions.
func byStrengths(run func(call, [4]fix.Fix) error) extern {
	return extern{run: func(c call) error {
		var strengths [4]fix.Fix
		for at := range c.Args.Words {
			i, err := c.action(at)
			if err != nil {
				return err
			}
			strengths[at] = unit(c.Seen.Actions[i])
		}
		return run(c, strengths)
	}}
}

func unit(f fix.Fix) fix.Fix { return min(max(f, 0), fix.One) }

func direction(c call, s [4]fix.Fix) error {
	v := fix.Vec{X: s[1] - s[0], Y: s[3] - s[2]}
	if length := v.Magnitude(); length > fix.One {
		v = fix.Vec{X: v.X.Div(length), Y: v.Y.Div(length)}
	}
	return c.giveVec(v)
}

func inTest(c call) error {
	if !c.Testing {
		return errNotATest
	}
	return nil
}

func workAction(strength fix.Fix) extern {
	return checked(func(c call) error {
		if _, err := c.action(0); err != nil {
			return err
		}
		return inTest(c)
	}, infallible(func(rt *Runtime, r *request) { rt.Input.Actions[rt.actions[r.text(0)]] = strength }))
}
