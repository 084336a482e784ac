package spatial

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/vm/fix"
)

// Neighbour is a point that [Search.Within] found.
type Neighbour struct {
	distance uint64
	ID       int32
}

// Within returns the points that are at most reach away, but for the point
// except: nearest first, and by id where they are as near.
func (s *Search) Within(p *Points, from fix.Vec, reach fix.Fix, except int32) []Neighbour {
	s.neighbours = s.neighbours[:0]
	c := circle{PointOf(from), int64(reach), except}
	switch {
	case reach < 0:
	case len(p.grids) == 0:
		s.keepInside(&c, p.points)
	default:
		s.withinGrid(p, &p.grids[0], &c)
	}
	slices.SortFunc(s.neighbours, func(a, b Neighbour) int {
		if a.distance != b.distance {
			return cmp.Compare(a.distance, b.distance)
		}
		return cmp.Compare(a.ID, b.ID)
	})
	return s.neighbours
}

type circle struct {
	centre Point
	radius int64
	except int32
}

func (s *Search) keepInside(c *circle, points []point) {
	s.Effort -= 1 + len(points)
	for _, p := range points {
		if distance := squared(int64(p.at.X)-c.centre[X], int64(p.at.Y)-c.centre[Y]); distance <= uint64(c.radius*c.radius) && p.id != c.except {
			s.neighbours = append(s.neighbours, Neighbour{distance, p.id})
		}
	}
}

func (s *Search) withinGrid(p *Points, g *pointGrid, c *circle) {
	left, right := max(c.centre[X]-c.radius, g.left), min(c.centre[X]+c.radius, g.right)
	top, bottom := max(c.centre[Y]-c.radius, g.top), min(c.centre[Y]+c.radius, g.bottom)
	switch {
	case left > right || top > bottom:
		return
	case g.columns*g.rows == 1:
		s.keepInside(c, p.points[g.firstPoint:][:g.count])
		return
	}
	for row := (top - g.top) >> g.shift; row <= (bottom-g.top)>>g.shift; row++ {
		for column := (left - g.left) >> g.shift; column <= (right-g.left)>>g.shift; column++ {
			cell := int(row*g.columns + column)
			if inner := p.inner[int(g.firstCell)+cell]; inner != 0 {
				s.withinGrid(p, &p.grids[inner], c)
			} else {
				s.keepInside(c, run(p.points, p.ends[g.firstCell:], cell, g.firstPoint))
			}
		}
	}
}
