package spatial

import (
	"math"

	"github.com/tapir/tapir/vm/fix"
)

// Shape is a box whose corners are rounded by a radius: a plain box has no
// radius, and a circle no box.
type Shape struct {
	x, y                          int64
	halfWidth, halfHeight, radius int32
}

// NewShape returns the shape centred on position plus offset. Negative sizes count as zero.
func NewShape(position, offset, size fix.Vec, radius fix.Fix) (s Shape) {
	s.Set(position, offset, size, radius)
	return s
}

// Set is [NewShape] in place.
func (s *Shape) Set(position, offset, size fix.Vec, radius fix.Fix) {
	s.x, s.y = int64(position.X)+int64(offset.X), int64(position.Y)+int64(offset.Y)
	s.halfWidth, s.halfHeight, s.radius = int32(max(size.X, 0))>>1, int32(max(size.Y, 0))>>1, int32(max(radius, 0))
}

// shapeAround returns a shape that covers a box, and at most one unit more.
func shapeAround(b Box) Shape {
	half := func(a Axis) int32 { return int32(min((b.Max[a]-b.Min[a]+1)/2, math.MaxInt32)) }
	return Shape{x: (b.Min[X] + b.Max[X]) >> 1, y: (b.Min[Y] + b.Max[Y]) >> 1, halfWidth: half(X), halfHeight: half(Y)}
}

// Box returns the smallest box around the shape.
func (s *Shape) Box() Box {
	x, y := s.reach()
	return Box{Point{s.x - x, s.y - y}, Point{s.x + x, s.y + y}}
}

// Holds reports whether a point is in the shape. A box holds its left and top edges, and a circle its rim.
func (s *Shape) Holds(p Point) bool {
	if s.radius == 0 {
		box := s.Box()
		return box.holds(p)
	}
	gapX, gapY := abs(p[X]-s.x)-int64(s.halfWidth), abs(p[Y]-s.y)-int64(s.halfHeight)
	return max(gapX, gapY) <= int64(s.radius) && squared(max(gapX, 0), max(gapY, 0)) <= squared(int64(s.radius), 0)
}

// reach returns how far the shape extends from its centre, across and down.
func (s *Shape) reach() (x, y int64) {
	return int64(s.halfWidth) + int64(s.radius), int64(s.halfHeight) + int64(s.radius)
}

// Overlaps reports whether two shapes share more than an edge.
func (s *Shape) Overlaps(o *Shape) bool {
	gapX := max(s.x-o.x, o.x-s.x) - int64(s.halfWidth) - int64(o.halfWidth)
	gapY := max(s.y-o.y, o.y-s.y) - int64(s.halfHeight) - int64(o.halfHeight)
	radius := int64(s.radius) + int64(o.radius)
	if gapX >= radius || gapY >= radius {
		return false
	}
	return radius == 0 || squared(max(gapX, 0), max(gapY, 0)) < squared(radius, 0)
}
