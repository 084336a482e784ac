package main

import (
	"math"
	"math/rand/v2"
)

// This file is the game in game/ written by hand, with no scripts and no engine: the limit for that game.

type vec struct{ x, y float32 }

func (a vec) add(b vec) vec             { return vec{a.x + b.x, a.y + b.y} }
func (a vec) sub(b vec) vec             { return vec{a.x - b.x, a.y - b.y} }
func (a vec) times(k float32) vec       { return vec{a.x * k, a.y * k} }
func (a vec) squared() float32          { return a.x*a.x + a.y*a.y }
func (a vec) lerp(b vec, t float32) vec { return a.add(b.sub(a).times(t)) }

func (a vec) unit() vec {
	if a == (vec{}) {
		return a
	}
	return a.times(1 / float32(math.Sqrt(float64(a.squared()))))
}

func heading(turns float64) vec {
	sin, cos := math.Sincos(turns * 2 * math.Pi)
	return vec{float32(cos), float32(sin)}
}

type point struct {
	vec
	id int32
}

// grid holds points sorted by cell, so that a row of cells is one run.
type grid struct {
	cell   float32
	side   int
	starts []int32
	points []point
}

func newGrid(world, cell float32) *grid {
	side := int(world/cell) + 1
	return &grid{cell: cell, side: side, starts: make([]int32, side*side+2)}
}

func (g *grid) index(v float32) int { return min(max(int(v/g.cell), 0), g.side-1) }

func (g *grid) fill(at []vec) {
	clear(g.starts)
	g.points = append(g.points[:0], make([]point, len(at))...)
	for _, p := range at {
		g.starts[g.index(p.y)*g.side+g.index(p.x)+2]++
	}
	for i := 2; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	for i, p := range at {
		next := &g.starts[g.index(p.y)*g.side+g.index(p.x)+1]
		g.points[*next] = point{p, int32(i)}
		*next++
	}
}

func (g *grid) around(p vec, cells int, visit func([]point)) {
	x, y := g.index(p.x), g.index(p.y)
	for row := max(y-cells, 0); row <= min(y+cells, g.side-1); row++ {
		visit(g.points[g.starts[row*g.side+max(x-cells, 0)]:g.starts[row*g.side+min(x+cells, g.side-1)+1]])
	}
}

func (g *grid) nearest(p vec) (found vec) {
	best := float32(math.Inf(1))
	for cells := 1; ; cells *= 2 {
		g.around(p, cells, func(run []point) {
			for _, q := range run {
				if d := q.sub(p).squared(); d < best {
					best, found = d, q.vec
				}
			}
		})
		if reach := float32(cells) * g.cell; best <= reach*reach || cells > g.side {
			return found
		}
	}
}

type grunt struct {
	velocity, home, goal, shove vec
	hp, delay, left, flash      int16
	flip                        bool
}

type bolt struct {
	at, velocity vec
	age          int
}

type world struct {
	random          *rand.Rand
	at, turrets     []vec
	grunts          []grunt
	bolts           []bolt
	crowd, towers   *grid
	score, overlaps int
}

func (w *world) born(home vec) grunt {
	return grunt{home: home, hp: 3, delay: int16(w.random.IntN(30))}
}

func (w *world) tick(frame int) {
	for i := range w.grunts {
		g := &w.grunts[i]
		g.flash = max(g.flash-1, 0)
		if g.delay > 0 {
			g.delay--
			continue
		}
		if g.left == 0 {
			g.left, g.goal = 30, w.towers.nearest(w.at[i]).lerp(g.home, 0.75).add(heading(w.random.Float64()).times(20))
		}
		g.left--
		g.velocity = g.velocity.lerp(g.goal.sub(w.at[i]).unit().times(0.75), 0.125).add(g.shove)
		g.shove, g.flip, w.at[i] = vec{}, g.velocity.x < 0, w.at[i].add(g.velocity)
		if g.hp <= 0 {
			w.score++
			w.at[i], *g = g.home, w.born(g.home)
		}
	}
	w.crowd.fill(w.at)
	for i := frame % 20; i < len(w.turrets); i += 20 {
		gap := w.crowd.nearest(w.turrets[i]).sub(w.turrets[i])
		angle := math.Atan2(float64(gap.y), float64(gap.x)) / (2 * math.Pi)
		for k := -1.0; k < 2; k++ {
			w.bolts = append(w.bolts, bolt{at: w.turrets[i], velocity: heading(angle + k*0.03).times(3)})
		}
	}
	for _, p := range w.crowd.points {
		w.crowd.around(p.vec, 1, func(run []point) {
			for _, q := range run {
				if gap := p.sub(q.vec); gap.squared() < 64 && q.id != p.id {
					w.grunts[p.id].shove = w.grunts[p.id].shove.add(gap.unit().times(0.125))
					w.overlaps++
				}
			}
		})
	}
	flying := w.bolts[:0]
	for _, b := range w.bolts {
		b.at, b.age = b.at.add(b.velocity), b.age+1
		w.crowd.around(b.at, 1, func(run []point) {
			for _, q := range run {
				if b.at.sub(q.vec).squared() < 36 {
					w.grunts[q.id].hp, w.grunts[q.id].flash, b.age = w.grunts[q.id].hp-1, 3, 40
				}
			}
		})
		if b.age < 40 {
			flying = append(flying, b)
		}
	}
	w.bolts = flying
}

func newWorld(grunts int) *world {
	side := float32(math.Sqrt(float64(grunts) * 250))
	w := &world{random: rand.New(rand.NewPCG(1, 2)), crowd: newGrid(side, 8), towers: newGrid(side, 100)}
	spot := func() vec { return vec{w.random.Float32() * side, w.random.Float32() * side} }
	for i := range grunts {
		w.at = append(w.at, spot())
		w.grunts = append(w.grunts, w.born(w.at[i]))
	}
	for range grunts / 50 {
		w.turrets = append(w.turrets, spot())
	}
	w.towers.fill(w.turrets)
	return w
}
