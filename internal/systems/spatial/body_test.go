package spatial

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (l *level) body() Body {
	speed := func() int64 { return int64(int32(l.r.Uint32())>>l.r.IntN(32)) / l.unit * l.unit }
	b := Body{Box: l.box(20), Velocity: Point{speed(), speed()}, ID: None}
	b.Position = b.Min
	return b
}

func TestABodyStopsFlushAgainstTheFirstSolid(t *testing.T) {
	search := tireless()
	for seed := range uint64(300) {
		l := randomLevel(seed)
		for range 40 {
			b := l.body()
			want, blocked := b.Box, Sides(0)
			for a := X; a <= Y; a++ {
				direction := sign(b.Velocity[a])
				distance := abs(clamp(want.Min[a]+b.Velocity[a], math.MinInt32, math.MaxInt32) - want.Min[a])
				for _, o := range l.list {
					gap := max(direction*(o.Min[a]-want.Max[a]), direction*(o.Max[a]-want.Min[a]))
					gap -= o.Max[a] - o.Min[a] + want.Max[a] - want.Min[a]
					if gap >= 0 && gap < distance && o.overlapsOn(a.other(), &want) && (!o.OneWay || a == Y && direction > 0) {
						distance, blocked = gap, blocked|sideOf(a, direction)
					}
				}
				want = want.Moved(a.along(direction * distance))
			}
			search.Move(&l.Solids, &b)
			if b.Box != want || b.Blocked != blocked {
				t.Fatalf("seed %d: got %+v, want %v blocked on %b", seed, b, want, blocked)
			}
		}
	}
}

func TestNoBodyEndsInsideAStillSolidThatItBeganOutside(t *testing.T) {
	search, pushed, crushed := tireless(), 0, 0
	for seed := range uint64(300) {
		l := randomLevel(seed)
		for id := range 30 {
			shift := Point{l.number(64) - 32*pixel, l.number(64) - 32*pixel}
			o := Obstacle{Solid: Solid{l.box(40), id%4 == 0}, Shift: shift, ID: int32(1000 + id)}
			l.Moving.Add(o, o.Union(o.before()))
		}
		l.Moving.Build()
		for range 40 {
			b := l.body()
			before := b.Box
			search.Move(&l.Solids, &b)
			for _, o := range l.list {
				require.False(t, !o.OneWay && o.Overlaps(&b.Box) && !o.Overlaps(&before), "seed %d", seed)
			}
			for _, o := range l.Moving.all {

				was := o.before()
				if !o.OneWay && o.Overlaps(&b.Box) && !was.Overlaps(&before) {
					require.True(t, b.Crushed, "seed %d: inside a moving solid, and not crushed", seed)
				}
			}
			if b.Carried != (Point{}) {
				pushed++
			}
			if b.Crushed {
				crushed++
			}
		}
	}
	assert.Greater(t, pushed, 1000)
	assert.Greater(t, crushed, 100)
}

func TestSolidsThatMove(t *testing.T) {
	solid := func(b Box, x, y int64) Obstacle {
		shift := Point{x * pixel, y * pixel}
		return Obstacle{Solid: Solid{Box: b.Moved(shift)}, Shift: shift}
	}
	ledge := func(b Box, x, y int64) Obstacle {
		o := solid(b, x, y)
		o.OneWay = true
		return o
	}
	floor := box(-20, 8, 48, 4)
	for name, c := range map[string]struct {
		solids  []Obstacle
		x, y    int64
		flush   Sides
		crushed bool
	}{
		"carried":                     {[]Obstacle{solid(floor, 3, -2)}, 3, -2, Bottom, false},
		"carried once by two":         {[]Obstacle{solid(box(-4, 8, 8, 4), 3, 5), solid(box(4, 8, 8, 4), 3, 5)}, 3, 5, Bottom, false},
		"in a cabin":                  {[]Obstacle{solid(box(8, 0, 4, 8), 9, 9), solid(floor, 9, 9), solid(box(-4, 0, 4, 8), 9, 9)}, 9, 9, Left | Right | Bottom, false},
		"carried against a wall":      {[]Obstacle{solid(floor, 5, 0), solid(box(10, 0, 4, 8), 0, 0)}, 2, 0, Right | Bottom, false},
		"left on a still floor":       {[]Obstacle{solid(box(-4, 8, 8, 4), 0, 5), solid(box(4, 8, 8, 4), 0, 0)}, 0, 0, Bottom, false},
		"pushed from afar":            {[]Obstacle{solid(box(-500, 0, 2, 8), 1000, 0)}, 502, 0, Left, false},
		"squeezed to its size":        {[]Obstacle{solid(box(-4, 0, 4, 8), 2, 0), solid(box(10, 0, 4, 8), 0, 0)}, 2, 0, Left | Right, false},
		"crushed":                     {[]Obstacle{solid(box(-4, 0, 4, 8), 3, 0), solid(box(10, 0, 4, 8), 0, 0)}, 2, 0, Right, true},
		"crushed onto a ledge":        {[]Obstacle{solid(box(0, -4, 8, 4), 0, 3), ledge(floor, 0, 0)}, 0, 0, Bottom, true},
		"lifted by a ledge":           {[]Obstacle{ledge(box(0, 10, 8, 4), 0, -5)}, 0, -3, Bottom, false},
		"not lifted through its feet": {[]Obstacle{ledge(box(0, 7, 8, 4), 0, -5)}, 0, 0, 0, false},
		"not pushed by a ledge":       {[]Obstacle{ledge(box(-8, 0, 8, 4), 5, 0), ledge(box(0, -4, 8, 4), 0, 2)}, 0, 0, 0, false},
		"scraped off a ledge":         {[]Obstacle{ledge(floor, 0, -5), solid(box(0, -6, 8, 4), 0, 0)}, 0, -2, Top, false},
	} {
		var solids Solids
		for _, o := range c.solids {
			solids.Moving.Add(o, o.Union(o.before()))
		}
		solids.Moving.Build()
		b := Body{Box: box(0, 0, 8, 8), ID: None}
		tireless().Move(&solids, &b)
		assert.Equal(t, []any{box(c.x, c.y, 8, 8), c.flush, c.crushed}, []any{b.Box, b.Flush, b.Crushed}, name)
	}
}

func TestABodyThatRunsOutOfEffortStaysPut(t *testing.T) {
	l := randomLevel(1)
	l.scatter(50)
	b := Body{Box: box(-100, -100, 600, 600), Velocity: Point{pixel, pixel}, ID: None}
	search := Search{Effort: 10}
	search.Move(&l.Solids, &b)
	assert.Negative(t, search.Effort)
	assert.Zero(t, b.Moved)
}
