package library

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm/fix"
)

// A random number is a hash of the seed, the tick, whose number it is, and how
// many they have drawn in the tick. So each entity has a stream that no other
// can disturb, and there is nothing to store.

// The streams that are not an entity's. An entity's has its generation, which is not zero, in the high half.
const (
	sceneStream = iota
	shakeStream
)

func (rt *Runtime) random(stream, draw uint64) uint32 {
	return uint32(mix(mix(mix(mix(rt.Seed)+uint64(rt.world.Frame))+stream)+draw) >> 32)
}

// mix is a step of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9E3779B97F4A7C15
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

// between scales random bits to a number from low up to high, or low if there is none.
func between[N ~int32](bits uint32, low, high N) N {
	if high <= low {
		return low
	}
	return low + N(uint64(bits)*uint64(uint32(high-low))>>32)
}

// draw relies on all of an entity's tasks running before the next entity's.
func (rt *Runtime) draw(b *buffer, e ecs.Entity) uint32 {
	if b.drawer != e {
		b.drawer, b.draws = e, 0
	}
	b.draws++
	return rt.random(uint64(e.Generation)<<32|uint64(e.Index), b.draws)
}

func (rt *Runtime) drawFor(callers systems.Callers, row int) uint32 {
	return rt.draw(rt.buffers[callers.Worker(row)], callers.Table().Entities[row])
}

func randomFunctions() functions {
	return functions{
		"random":     returns0(func(c call) (fix.Fix, error) { return randomBetween(c, 0, fix.One) }).quickly(quickRandom),
		"random_int": returns2(randomBetween[int32]).quickly(quickRandomBetween),
		"random_fix": returns2(randomBetween[fix.Fix]).quickly(quickRandomBetween),
		"angle_of":   returns1(func(_ call, vector fix.Vec) (fix.Fix, error) { return angleOf(vector), nil }),
	}
}

func randomBetween[N ~int32](c call, low, high N) (N, error) {
	return between(c.draw(c.buffer(), c.Entity()), low, high), nil
}

func quickRandom(rt *Runtime, _ *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
	return func(row int, window []int32) { window[0] = int32(between(rt.drawFor(callers, row), 0, fix.One)) }
}

func quickRandomBetween(rt *Runtime, _ *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
	return func(row int, window []int32) { window[2] = between(rt.drawFor(callers, row), window[0], window[1]) }
}

// angleOf folds a vector into the first eighth of a turn, and there finds the
// angle whose heading is closest to parallel with it.
func angleOf(v fix.Vec) fix.Fix {
	x, y := max(int64(v.X), -int64(v.X)), max(int64(v.Y), -int64(v.Y))
	long, short := max(x, y), min(x, y)
	angle, least := fix.Fix(0), short*int64(fix.One)
	for a := fix.Fix(1); a <= fix.One/8; a++ {
		cross := short*int64(a.Cos()) - long*int64(a.Sin())
		if cross = max(cross, -cross); cross < least {
			angle, least = a, cross
		}
	}
	if y > x {
		angle = fix.One/4 - angle
	}
	if v.X < 0 {
		angle = fix.One/2 - angle
	}
	if v.Y < 0 {
		angle = (fix.One - angle) % fix.One
	}
	return angle
}
