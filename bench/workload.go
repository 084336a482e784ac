package main

import "github.com/tapir/tapir/vm/fix"

// fields holds an entity's values by name, with true as 1.
type fields map[string]float64

type workload struct {
	name string
	// weight divides the number of entities.
	weight int
	// period is the fewest ticks that make a fair timing.
	period int
	// inFloats and inFixedPoint give what each entity must hold after some ticks.
	// They differ because Tapir rounds to 1/256 at each step.
	inFloats, inFixedPoint func(ticks int) fields
}

var (
	pickup = workload{"pickup", 1, 1, afterTicks[plainPickup], pickupInFixedPoint}
	chase  = workload{"chase", 1, 1, afterTicks[plainChase], chaseInFixedPoint}
	fib    = workload{"fib", 100, 1, fib15, fib15}
	sleep  = workload{"sleep", 1, 600, nil, func(ticks int) fields { return fields{"beats": float64((ticks - 1) / 600)} }}
)

func fib15(int) fields { return fields{"result": 610} }

func pickupInFixedPoint(ticks int) fields {
	const turnsPerFrame = fix.Fix(5) // 0.02, truncated
	var y fix.Fix
	for frame := range int32(ticks) {
		y += fix.FromInt(frame).Mul(turnsPerFrame).Sin().Mul(fix.One / 2)
	}
	return fields{"y": y.Float64(), "visible": number(isVisible(ticks - 1))}
}

func chaseInFixedPoint(ticks int) fields {
	var (
		dice               dice
		position, velocity fix.Vec
		laps               float64
	)
	newGoal := func() fix.Vec { return fix.Vec{X: fix.FromInt(dice.roll(320)), Y: fix.FromInt(dice.roll(180))} }
	goal := newGoal()
	for range ticks {
		gap := goal.Sub(position)
		if gap.X.Mul(gap.X)+gap.Y.Mul(gap.Y) < 16*fix.One {
			goal, laps = newGoal(), laps+1
			continue
		}
		length := max(gap.X.Abs(), gap.Y.Abs()).Mul(245) + min(gap.X.Abs(), gap.Y.Abs()).Mul(101)
		wanted := fix.Vec{X: gap.X.Div(length), Y: gap.Y.Div(length)}.Scale(2 * fix.One)
		velocity = velocity.Add(wanted.Sub(velocity).Scale(fix.One / 4))
		position = position.Add(velocity)
	}
	return fields{"x": position.X.Float64(), "y": position.Y.Float64(), "laps": laps}
}

func number(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
