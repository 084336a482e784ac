package spatial

import (
	"math"
	"math/bits"

	"github.com/tapir/tapir/vm/fix"
)

// crowd is the most points that are searched one by one.
const crowd = 24

// None is the id of no point.
const None int32 = -1

// Points is a set of points in which to find the closest. The zero value is
// empty. After Build, any number of goroutines may search it.
type Points struct {
	// Arena, if set, holds the set, which must then be begun with Reserve.
	Arena *Arena

	points, spare []point
	grids         []pointGrid
	// ends and inner have an element for each cell of each grid: where its
	// points end, and the grid that divides it further, or 0.
	ends, inner []int32
}

type point struct {
	at fix.Vec
	id int32
}

// pointGrid covers the bounding box of a run of points with square cells 2^shift wide.
type pointGrid struct {
	left, top, right, bottom int64
	columns, rows            int64
	shift                    uint8
	firstPoint, firstCell    int32
	count                    int32
}

// Clear empties the set.
func (p *Points) Clear() { p.points = p.points[:0] }

// Reserve is Clear, with room for so many points.
func (p *Points) Reserve(count int) { p.points = Take(p.Arena, p.points, count)[:0] }

// Add puts a point in the set, with an id of its own that is not negative.
func (p *Points) Add(at fix.Vec, id int32) { p.points = append(p.points, point{at, id}) }

// Build prepares for searches after the last Add.
func (p *Points) Build() {
	p.grids, p.ends, p.inner = p.grids[:0], p.ends[:0], p.inner[:0]
	if len(p.points) > crowd {
		p.spare = Take(p.Arena, p.spare, len(p.points))
		p.divide(0, p.points)
	}
}

func cover(points []point) pointGrid {
	low, high := points[0].at, points[0].at
	for i := range points {
		at := points[i].at
		low.X, low.Y, high.X, high.Y = min(low.X, at.X), min(low.Y, at.Y), max(high.X, at.X), max(high.Y, at.Y)
	}
	g := pointGrid{left: int64(low.X), top: int64(low.Y), right: int64(high.X), bottom: int64(high.Y)}
	side := max(g.right-g.left, g.bottom-g.top)
	for g.shift = uint8(max(0, bits.Len64(uint64(side))-bits.Len(uint(len(points))))); ; g.shift++ {
		g.columns, g.rows = (g.right-g.left)>>g.shift+1, (g.bottom-g.top)>>g.shift+1
		if g.columns*g.rows <= int64(len(points)) {
			return g
		}
	}
}

// divide sorts a run of points into a new grid, and returns that grid's index.
// Each inner grid covers at most half the width of the one around it, which bounds the depth.
func (p *Points) divide(first int32, points []point) int32 {
	g, index := cover(points), int32(len(p.grids))
	g.firstPoint, g.firstCell, g.count = first, int32(len(p.ends)), int32(len(points))
	p.grids = append(p.grids, g)
	cells := int(g.columns * g.rows)
	p.ends, p.inner = withZeros(p.ends, cells), withZeros(p.inner, cells)
	ends := p.ends[g.firstCell:]
	if cells == 1 {
		// The points coincide. The first will do, and the second stands in when the first is left out.
		ends[0] = first + 2
		return index
	}
	crowded := g.sort(points, p.spare[:copy(p.spare, points)], ends)
	for cell := 0; crowded && cell < cells; cell++ {
		if inside := run(p.points, ends, cell, first); len(inside) > crowd {
			inner := p.divide(ends[cell]-int32(len(inside)), inside)
			p.inner[int(g.firstCell)+cell] = inner
		}
	}
	return index
}

// sort puts a copy of the grid's points back by cell, and reports whether any cell has a crowd.
func (g *pointGrid) sort(points, copied []point, ends []int32) (crowded bool) {
	// Points are never left of or above the corner, so the differences fit 32 bits.
	left, top, shift, columns := uint32(g.left), uint32(g.top), g.shift&63, uint64(g.columns)
	cellOf := func(at fix.Vec) uint64 {
		return uint64(uint32(at.Y)-top)>>shift*columns + uint64(uint32(at.X)-left)>>shift
	}
	for i := range copied {
		cell := cellOf(copied[i].at)
		ends[cell]++
		crowded = crowded || ends[cell] > crowd
	}
	countsToStarts(ends, g.firstPoint)
	for i := range copied {
		end := &ends[cellOf(copied[i].at)]
		points[*end-g.firstPoint] = copied[i]
		*end++
	}
	return crowded
}

// nearest is the state of one call of Nearest.
type nearest struct {
	*Points
	x, y         int64
	except, best int32
	// limit is the squared distance of the best point so far.
	limit  uint64
	effort int
}

// Anywhere is a reach that takes in every point.
const Anywhere fix.Fix = math.MaxInt32

// Nearest returns the id of the point closest to from and at most reach away,
// leaving out the point except. A tie always goes the same way. It also
// returns how many cells and points it looked at.
func (p *Points) Nearest(from fix.Vec, reach fix.Fix, except int32) (id int32, effort int) {
	s := nearest{Points: p, x: int64(from.X), y: int64(from.Y), except: except, best: None, limit: squared(int64(reach), 0)}
	if reach == Anywhere {
		s.limit = math.MaxUint64
	}
	switch {
	case reach < 0:
	case len(p.grids) == 0:
		s.among(p.points)
	default:
		s.within(&p.grids[0])
	}
	return s.best, s.effort
}

func (s *nearest) among(points []point) {
	s.effort += 1 + len(points)
	for _, p := range points {
		distance := squared(int64(p.at.X)-s.x, int64(p.at.Y)-s.y)
		if p.id != s.except && (distance < s.limit || distance == s.limit && (s.best == None || p.id < s.best)) {
			s.best, s.limit = p.id, distance
		}
	}
}

// within visits rings of cells around the closest one, until a ring is too far to matter.
func (s *nearest) within(g *pointGrid) {
	x, y := min(max(s.x, g.left), g.right), min(max(s.y, g.top), g.bottom)
	outsideX, outsideY := max(x-s.x, s.x-x), max(y-s.y, s.y-y)
	column, row := (x-g.left)>>g.shift, (y-g.top)>>g.shift
	lastRing := max(column, g.columns-1-column, row, g.rows-1-row)
	for ring := int64(0); ring <= lastRing; ring++ {
		gap := max(ring-1, 0) << g.shift
		if min(squared(min(outsideX+gap, math.MaxUint32), outsideY), squared(outsideX, min(outsideY+gap, math.MaxUint32))) > s.limit {
			return
		}
		for r := max(row-ring, 0); r <= min(row+ring, g.rows-1); r++ {
			if r != row-ring && r != row+ring {
				s.visit(g, column-ring, r)
				s.visit(g, column+ring, r)
				continue
			}
			for c := max(column-ring, 0); c <= min(column+ring, g.columns-1); c++ {
				s.visit(g, c, r)
			}
		}
	}
}

func (s *nearest) visit(g *pointGrid, column, row int64) {
	if column < 0 || column >= g.columns {
		return
	}
	cell := int(row*g.columns + column)
	if inner := s.inner[int(g.firstCell)+cell]; inner != 0 {
		s.within(&s.grids[inner])
	} else {
		s.among(run(s.points, s.ends[g.firstCell:], cell, g.firstPoint))
	}
}
