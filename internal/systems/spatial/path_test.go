package spatial

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type cell struct{ x, y int }

func (l *level) openCells() map[cell]bool {
	open := map[cell]bool{}
	for i := range l.grid.Columns * l.grid.Rows {
		c := cell{i % l.grid.Columns, i / l.grid.Columns}
		b := l.grid.cellBox(c.x, c.y)
		open[c] = true
		for _, o := range l.list {
			if !o.OneWay && o.Overlaps(&b) {
				delete(open, c)
			}
		}
	}
	return open
}

// stepLength is infinite for a step that is not allowed.
func stepLength(open map[cell]bool, from, to cell, diagonal bool) float64 {
	switch length := math.Hypot(float64(to.x-from.x), float64(to.y-from.y)); {
	case open[to] && (length == 1 || diagonal && length > 1 && length < 1.5 && open[cell{from.x, to.y}] && open[cell{to.x, from.y}]):
		return length
	default:
		return math.Inf(1)
	}
}

func flood(open map[cell]bool, start cell, diagonal bool) map[cell]float64 {
	lengths := map[cell]float64{start: 0}
	for queue := []cell{start}; len(queue) > 0; queue = queue[1:] {
		for _, step := range steps {
			next := cell{queue[0].x + step.x, queue[0].y + step.y}
			length := lengths[queue[0]] + stepLength(open, queue[0], next, diagonal)
			if old, seen := lengths[next]; !math.IsInf(length, 1) && (!seen || length < old-1e-9) {
				lengths[next], queue = length, append(queue, next)
			}
		}
	}
	return lengths
}

func TestPathsAgreeWithFloodingAsTheLevelChanges(t *testing.T) {
	search, found := tireless(), 0
	var walls Walls
	for seed := range uint64(150) {
		l := randomLevel(seed)
		for round := range 6 {
			switch {
			case round == 2:
				l.scatter(l.r.IntN(10))
			case round == 4:
				l.Terrain.Reset()
			case round > 0 && len(l.layers) > 0:
				for range 10 {
					l.Terrain.SetTile(l.r.IntN(len(l.layers)), l.r.IntN(l.grid.Columns), l.r.IntN(l.grid.Rows), ShapeID(l.r.IntN(4)))
				}
			}
			l.makeList()
			walls.Update(&l.Solids)
			open, diagonal := l.openCells(), l.r.IntN(2) == 0
			for c := range l.grid.Columns * l.grid.Rows {
				x, y := c%l.grid.Columns, c/l.grid.Columns
				require.Equal(t, open[cell{x, y}], walls.blocked[walls.index(x, y)] == 0, "seed %d, round %d", seed, round)
			}
			start := cell{l.r.IntN(l.grid.Columns), l.r.IntN(l.grid.Rows)}
			var avoid []Point
			for range l.r.IntN(2) * l.r.IntN(6) {
				x, y := l.r.IntN(l.grid.Columns+1), l.r.IntN(l.grid.Rows) // some lie outside
				avoid, open[cell{x, y}] = append(avoid, l.grid.cellBox(x, y).Min), false
			}
			lengths := flood(open, start, diagonal)
			for range 8 {
				goal := cell{l.r.IntN(l.grid.Columns), l.r.IntN(l.grid.Rows)}
				way := search.FindPath(&walls, l.grid.cellBox(start.x, start.y).Min, l.grid.cellBox(goal.x, goal.y).Max.Sub(Point{1, 1}), diagonal, avoid...)
				want, reached := lengths[goal]
				require.Equal(t, reached && open[goal], len(way) > 0, "seed %d", seed)
				if len(way) == 0 || goal == start {
					continue
				}
				here, length := start, 0.0
				for _, centre := range way {
					x, y, _ := l.grid.CellAt(centre)
					here, length = cell{x, y}, length+stepLength(open, here, cell{x, y}, diagonal)
				}
				require.Equal(t, goal, here, "seed %d", seed)
				require.InDelta(t, want, length, 1e-6, "seed %d", seed)
				found++
			}
		}
	}
	assert.Greater(t, found, 1000)
}

func TestAPileOfHugeSolidsBlocksJustWhatItCovers(t *testing.T) {
	solids := Solids{Terrain: terrainOf("....", "....", "....")}
	for range 50 {
		solids.Still.Add(Obstacle{Solid: Solid{Box: box(17, -99, 20, 130)}}, box(17, -99, 20, 130))
	}
	solids.Still.Build()
	var walls Walls
	walls.Update(&solids)
	assert.Len(t, tireless().FindPath(&walls, Point{}, PointOf(at(56, 8)), true), 7)

	solids.Still.Clear()
	solids.Still.Build()
	walls.Update(&solids)
	assert.Len(t, tireless().FindPath(&walls, Point{}, PointOf(at(56, 8)), true), 3)
}

func TestAGridWithANegativeStepIsCentredOnItsEntities(t *testing.T) {
	assert.Equal(t, NewGrid(at(-8, -40), at(16, 16), 2, 3), NewCentredGrid(at(0, 0), at(16, -16), 2, 3))
	assert.Zero(t, NewCentredGrid(at(0, 0), at(16, 0), 2, 3))
}
