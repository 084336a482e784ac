// Package spatial answers "what overlaps this?" and "what is closest to this?"
// from grids that are built afresh in each tick.
//
// Both grids are filled by a counting sort, so building takes time in line with
// the items and no allocation once warm, and answers depend only on the items
// and their order. Neither has a cell size to tune: [Shapes] keeps a grid for
// each size of shape, and [Points] divides a crowded cell again. Coordinates are
// raw fixed-point values widened to 64 bits, so nothing wraps at the world's edge.
package spatial

import (
	"math"
	"math/bits"

	"github.com/tapir/tapir/vm/fix"
)

// Shape is a box whose corners are rounded by a radius: a plain box has no
// radius, and a circle no box.
type Shape struct {
	x, y                          int64
	halfWidth, halfHeight, radius int32
}

// NewShape returns the shape centred on position plus offset. Negative sizes count as zero.
func NewShape(position, offset, size fix.Vec, radius fix.Fix) Shape {
	return Shape{
		x:          int64(position.X) + int64(offset.X),
		y:          int64(position.Y) + int64(offset.Y),
		halfWidth:  int32(max(size.X, 0)) / 2,
		halfHeight: int32(max(size.Y, 0)) / 2,
		radius:     int32(max(radius, 0)),
	}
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

// squared returns x² + y² for parts below 2³², or the largest uint64 if that is less.
func squared(x, y int64) uint64 {
	sum, carry := bits.Add64(uint64(x*x), uint64(y*y), 0)
	if carry != 0 {
		return math.MaxUint64
	}
	return sum
}
