package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// tiledYard returns a game on a square map of 16-pixel tiles, with some entities.
func tiledYard(side int, isWall func(x, y int) bool, entities string) fstest.MapFS {
	cells := make([]string, side*side)
	for i := range cells {
		if cells[i] = "0"; isWall(i%side, i/side) {
			cells[i] = "1"
		}
	}
	return yard("", "scenes/yard.toml", "entity = ["+entities+"]\n[[map]]\nfile = 'maps/yard.tmx'\nsolid = ['Walls']\nhide = ['Walls']",
		"maps/yard.tmx", fmt.Sprintf(`<map version="1.10" orientation="orthogonal" width="%d" height="%[1]d" tilewidth="16" tileheight="16">
			<tileset firstgid="1" name="walls" tilewidth="16" tileheight="16" tilecount="1" columns="1"><image source="walls.png" width="16" height="16"/></tileset>
			<layer name="Walls" width="%[1]d" height="%[1]d"><data encoding="csv">%s</data></layer></map>`, side, strings.Join(cells, ",")),
		"scripts/own.tapir", `property velocity: fix2;
			var pace = random_fix(-2, 2);
			loop {
				if on_left_wall() || on_right_wall() { pace = -pace; }
				velocity = fix2(pace, velocity.y + 0.25);
				if on_floor() { velocity.y = -4; }
				wait;
			}`)
}

// rooms is a map of rooms of ten tiles by ten.
func rooms(x, y int) bool { return x%10 == 0 || y%10 == 9 || x%10 == 9 && y%10 > 5 }

func loaded(b *testing.B, files fstest.MapFS, options ...engine.Option) *engine.Game {
	game, err := engine.Load(files, options...)
	require.NoError(b, err)
	return game
}

// compare runs two things in turns. It reports what each of count items costs in the first, and how many times the second's cost that is.
func compare(b *testing.B, count int, ratio string, measured, peer func()) {
	var own, other time.Duration
	measured()
	peer()
	b.ReportAllocs()
	for b.Loop() {
		start := time.Now()
		measured()
		middle := time.Now()
		peer()
		own, other = own+middle.Sub(start), other+time.Since(middle)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(own)/float64(b.N*count), "ns/each")
	b.ReportMetric(float64(own)/float64(other), ratio)
}

func BenchmarkBodiesOnAMap(b *testing.B) {
	const bodies = 10_000
	crowd := func(side, workers int) *engine.Game {
		entities := fmt.Sprintf("{ prefab = 'hero', script = 'own', count = %d, area = [%d, %[2]d] }", bodies, side*16)
		game := loaded(b, tiledYard(side, rooms, entities), engine.Workers(workers))
		for range 60 {
			game.Step()
		}
		return game
	}
	b.Run("1000x1000", func(b *testing.B) { compare(b, bodies, "x-100x100", crowd(1000, 1).Step, crowd(100, 1).Step) })
	b.Run("two-cores", func(b *testing.B) { compare(b, bodies, "x-one-core", crowd(1000, 2).Step, crowd(1000, 1).Step) })
}

// BenchmarkQuestions asks the same of two worlds that are as dense, one a hundred times the size of the other.
func BenchmarkQuestions(b *testing.B) {
	const questions = 1000
	var spaces [2]*engine.Space
	for i, side := range []int{1000, 100} {
		entities := fmt.Sprintf("{ prefab = 'post', count = %d, area = [%d, %[2]d] }", side*side/10, side*16)
		spaces[i] = loaded(b, tiledYard(side, rooms, entities)).Space()
	}
	var found []ecs.Entity
	for _, c := range []struct {
		name string
		ask  func(*engine.Space, fix.Vec)
	}{
		{"within", func(s *engine.Space, p fix.Vec) {
			found = s.Within(found[:0], "post", p, fix.FromInt(80), ecs.Entity{})
		}},
		{"raycast", func(s *engine.Space, p fix.Vec) { s.Raycast(p, p.Add(pixelAt(30_000, 9_000)), "post", ecs.Entity{}) }},
	} {
		asking := func(s *engine.Space) func() {
			return func() {
				for i := range int32(questions) {
					c.ask(s, pixelAt(100+i*37%1300, 100+i*101%1300))
				}
			}
		}
		b.Run(c.name, func(b *testing.B) { compare(b, questions, "x-small-world", asking(spaces[0]), asking(spaces[1])) })
	}
}

func BenchmarkPathAcrossAMaze(b *testing.B) {
	const side = 256
	walls := maze(side)
	space := loaded(b, tiledYard(side, func(x, y int) bool { return walls[y*side+x] }, "")).Space()
	plain := plainSearch{walls: walls, side: side, length: make([]int32, side*side), from: make([]int32, side*side)}
	var way []fix.Vec
	compare(b, 1, "x-plain-go",
		func() { way, _ = space.FindPath(way[:0], pixelAt(16, 16), pixelAt(16*(side-3), 16*(side-3)), false) },
		func() { plain.run(side+1, (side-3)*(side+1)) })
	require.NotEmpty(b, way)
	require.Len(b, way, len(plain.way))
}

// maze returns the walls of one with a single way between any two cells, and a wall all round.
func maze(side int) []bool {
	walls, r := make([]bool, side*side), rand.New(rand.NewPCG(1, 2))
	for i := range walls {
		walls[i] = true
	}
	var dig func(x, y int)
	dig = func(x, y int) {
		walls[y*side+x] = false
		for _, turn := range r.Perm(4) {
			dx, dy := []int{1, -1, 0, 0}[turn], []int{0, 0, 1, -1}[turn]
			if toX, toY := x+2*dx, y+2*dy; min(toX, toY) > 0 && max(toX, toY) < side-1 && walls[toY*side+toX] {
				walls[(y+dy)*side+x+dx] = false
				dig(toX, toY)
			}
		}
	}
	dig(1, 1)
	return walls
}

// plainSearch is A* as one would write it for this maze alone: flat arrays, a heap of integers, no allocation.
type plainSearch struct {
	walls             []bool
	side              int32
	length, from, way []int32
	heap              []int64
}

func (p *plainSearch) run(start, goal int32) {
	for i := range p.length {
		p.length[i] = math.MaxInt32
	}
	p.length[start], p.heap, p.way = 0, append(p.heap[:0], int64(start)), p.way[:0]
	goalX, goalY := goal%p.side, goal/p.side
	for cell := p.pop(); cell != goal; cell = p.pop() {
		for _, next := range [4]int32{cell + 1, cell - 1, cell + p.side, cell - p.side} {
			if length := p.length[cell] + 1; !p.walls[next] && length < p.length[next] {
				p.length[next], p.from[next] = length, cell
				x, y := next%p.side-goalX, next/p.side-goalY
				p.push(int64(length+max(x, -x)+max(y, -y))<<32 | int64(next))
			}
		}
	}
	for cell := goal; cell != start; cell = p.from[cell] {
		p.way = append(p.way, cell)
	}
}

func (p *plainSearch) push(key int64) {
	p.heap = append(p.heap, key)
	for i := len(p.heap) - 1; i > 0 && p.heap[i] < p.heap[(i-1)/2]; i = (i - 1) / 2 {
		p.heap[i], p.heap[(i-1)/2] = p.heap[(i-1)/2], p.heap[i]
	}
}

func (p *plainSearch) pop() int32 {
	best, last := p.heap[0], len(p.heap)-1
	p.heap[0], p.heap = p.heap[last], p.heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && p.heap[child+1] < p.heap[child] {
			child++
		}
		if p.heap[i] <= p.heap[child] {
			break
		}
		p.heap[i], p.heap[child] = p.heap[child], p.heap[i]
	}
	return int32(best)
}
