package spatial

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/vm/fix"
)

// firstInBox is a ray against a box in floats, which are exact enough at these sizes to keep ties.
func firstInBox(from, to Point, b Box) float64 {
	enter, leave := 0.0, math.Inf(1)
	for a := X; a <= Y; a++ {
		if from[a] == to[a] {
			if from[a] < b.Min[a] || from[a] >= b.Max[a] {
				return math.Inf(1)
			}
			continue
		}
		near, far := float64(b.Min[a]-from[a])/float64(to[a]-from[a]), float64(b.Max[a]-from[a])/float64(to[a]-from[a])
		enter, leave = max(enter, min(near, far)), min(leave, max(near, far))
	}
	if enter > leave || leave <= 0 || enter > 1 {
		return math.Inf(1)
	}
	return enter
}

func firstInCircle(from, to Point, s *Shape) float64 {
	x, y, dx, dy := float64(from[X]-s.x), float64(from[Y]-s.y), float64(to[X]-from[X]), float64(to[Y]-from[Y])
	a, b, c := dx*dx+dy*dy, x*dx+y*dy, x*x+y*y-float64(s.radius)*float64(s.radius)
	if c < 0 {
		return 0
	}
	if t := (-b - math.Sqrt(b*b-a*c)) / a; b*b > a*c && b < 0 && t <= 1 {
		return t
	}
	return math.Inf(1)
}

func TestRaysAgreeWithTryingEverything(t *testing.T) {
	search := tireless()
	for seed := range uint64(300) {
		l := randomLevel(seed)
		var targets Targets
		for id := range l.r.IntN(30) {
			targets.Add(NewShape(l.point().Vec(), fix.Vec{}, fix.Vec{}, fix.Fix(pixel+l.number(10))), int32(1000+id))
		}
		targets.Build()
		for i := range 40 {
			from, to, except := l.point(), l.point(), int32(i)
			if i%4 == 0 {
				to[i/4%2] = from[i/4%2]
			}
			first, isSolid := math.Inf(1), false
			for _, o := range l.list {
				if isSolid = isSolid || !o.OneWay && o.holds(from); !o.OneWay && o.ID != except {
					first = min(first, firstInBox(from, to, o.Box))
				}
			}
			for i := range targets.added {
				first = min(first, firstInCircle(from, to, new(targets.Shape(int32(i)))))
			}
			require.Equal(t, isSolid, search.IsSolid(&l.Solids, from), "seed %d", seed)
			hit := search.Raycast(&l.Solids, &targets, from, to, except)
			require.Equal(t, first <= 1, hit.Found, "seed %d, ray %d", seed, i)
			for a := X; a <= Y; a++ {
				require.InDelta(t, float64(from[a])+min(first, 1)*float64(to[a]-from[a]), hit.Point[a], 0.51, "seed %d, ray %d", seed, i)
			}
			if hit.ID != None && hit.ID < 1000 && hit.Normal != (fix.Vec{}) {
				b := l.Still.all[hit.ID].Box
				sides := map[fix.Vec]bool{at(-1, 0): hit.Point[X] == b.Min[X], at(1, 0): hit.Point[X] == b.Max[X], at(0, -1): hit.Point[Y] == b.Min[Y], at(0, 1): hit.Point[Y] == b.Max[Y]}
				require.True(t, sides[hit.Normal], "seed %d, ray %d: not on the side that was hit", seed, i)
			}
		}
	}
}

func TestRaysAtTheSeamsOfTiles(t *testing.T) {
	solids := Solids{Terrain: terrainOf("..#.", ".#.#", "####")}
	for name, c := range map[string]struct{ from, to, point, normal fix.Vec }{
		"down a seam":            {at(16, -5), at(16, 40), at(16, 16), at(0, -1)},
		"between two corners":    {at(24, 8), at(40, 24), at(32, 16), at(-1, 0)},
		"onto a floor's seam":    {at(32, 64), at(0, 32), at(16, 48), at(0, 1)},
		"from the floor, down":   {at(8, 32), at(8, 33), at(8, 32), at(0, -1)},
		"from inside":            {at(8, 40), at(8, 0), at(8, 40), at(0, 0)},
		"across the whole world": {at(-8_000_000, 40), at(8_000_000, 40), at(0, 40), at(-1, 0)},
	} {
		hit := tireless().Raycast(&solids, nil, PointOf(c.from), PointOf(c.to), None)
		assert.Equal(t, Hit{true, PointOf(c.point), c.normal, None}, hit, name)
	}
	assert.False(t, tireless().Raycast(&solids, nil, PointOf(at(8, 32)), PointOf(at(8, 0)), None).Found, "from the floor, up")
}

func TestSweepsAgreeWithSmallSteps(t *testing.T) {
	const steps = 600
	met := 0
	for seed := range uint64(3000) {
		l := &level{r: randomSource(seed), unit: 1}
		var ways [2]Way
		for i := range ways {
			size := Point{l.number(60), l.number(60)}.Vec()
			ways[i] = Way{Shape: NewShape(l.point().Vec(), fix.Vec{}, size, 0), Moved: l.point().Sub(l.point())}
			if l.r.IntN(2) == 0 {
				ways[i].Shape = NewShape(l.point().Vec(), fix.Vec{}, fix.Vec{}, size.X)
			}
		}
		overlapAt := func(moment Moment, margin int32) bool {
			var shapes [2]Shape
			for i, w := range ways {
				behind := (whole - moment).of(w.Moved)
				shapes[i] = w.Shape
				shapes[i].x, shapes[i].y, shapes[i].radius = w.x-behind[X], w.y-behind[Y], w.radius+margin
			}
			return shapes[0].Overlaps(&shapes[1])
		}
		m := ways[0].Meet(&ways[1])
		if m.Met {
			met++
			require.True(t, overlapAt(m.At/legs, 2), "seed %d: they are apart when they meet", seed)
		}
		for moment := Moment(0); moment < m.At/legs-whole/steps; moment += whole / steps {
			require.False(t, overlapAt(moment, 0), "seed %d: they met earlier", seed)
		}
	}
	assert.Greater(t, met, 300)
}
