package spatial

import (
	"math"

	"github.com/tapir/tapir/vm/fix"
)

// Axis is a direction along which to measure or move.
type Axis uint8

// The axes. Y grows downward.
const (
	X Axis = iota
	Y
)

func (a Axis) other() Axis { return a ^ 1 }

// along returns a distance on the axis as a point.
func (a Axis) along(distance int64) (p Point) {
	p[a&1] = distance
	return p
}

// Point is a place or a distance by [Axis], in raw fixed-point units.
type Point [2]int64

// PointOf widens a vector.
func PointOf(v fix.Vec) Point { return Point{int64(v.X), int64(v.Y)} }

// Vec narrows a point, stopping at the world's edge.
func (p Point) Vec() fix.Vec {
	return fix.Vec{X: fix.Fix(clamp(p[X], math.MinInt32, math.MaxInt32)), Y: fix.Fix(clamp(p[Y], math.MinInt32, math.MaxInt32))}
}

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p[X] + q[X], p[Y] + q[Y]} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p[X] - q[X], p[Y] - q[Y]} }

// Longest returns the size of the larger part.
func (p Point) Longest() int64 { return max(abs(p[X]), abs(p[Y])) }

// Box is a rectangle from its top left to its bottom right.
type Box struct{ Min, Max Point }

// BoxAt returns the box with a top left corner and a size.
func BoxAt(corner, size fix.Vec) Box {
	return Box{PointOf(corner), PointOf(corner).Add(PointOf(size))}
}

// Moved returns the box shifted by a distance.
func (b Box) Moved(by Point) Box { return Box{b.Min.Add(by), b.Max.Add(by)} }

// Union returns the smallest box that holds both.
func (b Box) Union(o Box) Box {
	return Box{Point{min(b.Min[X], o.Min[X]), min(b.Min[Y], o.Min[Y])}, Point{max(b.Max[X], o.Max[X]), max(b.Max[Y], o.Max[Y])}}
}

// Grown returns the box with a margin on every side.
func (b Box) Grown(margin int64) Box {
	return Box{b.Min.Sub(Point{margin, margin}), b.Max.Add(Point{margin, margin})}
}

// Overlaps reports whether two boxes share more than an edge.
func (b *Box) Overlaps(o *Box) bool { return b.overlapsOn(X, o) && b.overlapsOn(Y, o) }

func (b *Box) overlapsOn(a Axis, o *Box) bool {
	return b.Min[a&1] < o.Max[a&1] && o.Min[a&1] < b.Max[a&1]
}

func (b *Box) holds(p Point) bool {
	return b.Min[X] <= p[X] && p[X] < b.Max[X] && b.Min[Y] <= p[Y] && p[Y] < b.Max[Y]
}

func (b *Box) covers(o *Box) bool {
	return b.Min[X] <= o.Min[X] && b.Min[Y] <= o.Min[Y] && o.Max[X] <= b.Max[X] && o.Max[Y] <= b.Max[Y]
}

// stretched returns all that the box covers while it moves.
func (b *Box) stretched(by Point) Box {
	return Box{Point{b.Min[X] + min(by[X], 0), b.Min[Y] + min(by[Y], 0)}, Point{b.Max[X] + max(by[X], 0), b.Max[Y] + max(by[Y], 0)}}
}

// set is an assignment. Go copies arrays through memory in wide moves, which
// stall on parts that were just written, so the hot paths go part by part.
func (b *Box) set(left, top, right, bottom int64) {
	b.Min[X], b.Min[Y], b.Max[X], b.Max[Y] = left, top, right, bottom
}

// boxOf returns the box of one unit that a point stands for.
func boxOf(p Point) Box { return Box{p, p.Add(Point{1, 1})} }

func (b *Box) isEmpty() bool { return b.Min[X] >= b.Max[X] || b.Min[Y] >= b.Max[Y] }

// Grid is a rectangle of equal cells. The zero Grid has none.
type Grid struct {
	// Corner is the top left of the first cell, and Cell the size of each.
	Corner, Cell  Point
	Columns, Rows int
}

// NewGrid returns the grid with a top left corner. It has no cells unless their size is above zero.
func NewGrid(corner, cell fix.Vec, columns, rows int) Grid {
	if cell.X <= 0 || cell.Y <= 0 || columns <= 0 || rows <= 0 {
		return Grid{}
	}
	return Grid{PointOf(corner), PointOf(cell), columns, rows}
}

// NewCentredGrid returns the grid whose cells are centred on first plus
// multiples of step, as a scene's [[grid]] places its entities. A step may be negative.
func NewCentredGrid(first, step fix.Vec, columns, rows int) Grid {
	g := NewGrid(first, fix.Vec{X: step.X.Abs(), Y: step.Y.Abs()}, columns, rows)
	if g.Columns > 0 {
		g.Corner[X] += min(int64(step.X), 0)*int64(columns-1) - g.Cell[X]/2
		g.Corner[Y] += min(int64(step.Y), 0)*int64(rows-1) - g.Cell[Y]/2
	}
	return g
}

// CellAt returns the cell that holds a point. A cell holds its left and top edges.
func (g *Grid) CellAt(p Point) (column, row int, inside bool) {
	cells := g.cellsOver(boxOf(p))
	return cells.left, cells.top, cells.left < cells.right && cells.top < cells.bottom
}

// cellRange is some columns and rows, without the right and bottom ones.
type cellRange struct{ left, top, right, bottom int }

func (r cellRange) count() int { return (r.right - r.left) * (r.bottom - r.top) }

// cellsOver returns the cells that a box overlaps.
func (g *Grid) cellsOver(b Box) (r cellRange) {
	r.left, r.right = cellSpan(b.Min[X]-g.Corner[X], b.Max[X]-g.Corner[X], g.Cell[X], g.Columns)
	r.top, r.bottom = cellSpan(b.Min[Y]-g.Corner[Y], b.Max[Y]-g.Corner[Y], g.Cell[Y], g.Rows)
	return r
}

func cellSpan(from, to, size int64, count int) (first, end int) {
	length := size * int64(count)
	if to <= 0 || from >= length || count == 0 {
		return 0, 0
	}
	return int(max(from, 0) / size), int((min(to, length)-1)/size) + 1
}

func (g *Grid) cellBox(column, row int) Box {
	corner := g.Corner.Add(Point{int64(column) * g.Cell[X], int64(row) * g.Cell[Y]})
	return Box{corner, corner.Add(g.Cell)}
}
