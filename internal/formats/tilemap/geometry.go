package tilemap

import (
	"image"
	"math"
)

// Places in a map decide where entities start, so every platform must compute
// the same bits. Each product here is therefore rounded by a conversion, which
// keeps the compiler from fusing it with a sum.

// Point is a place or a size, in pixels.
type Point struct{ X, Y float64 }

var half = Point{0.5, 0.5}

// PointOf converts a point of whole pixels.
func PointOf(p image.Point) Point { return Point{float64(p.X), float64(p.Y)} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times multiplies part by part.
func (p Point) Times(q Point) Point { return Point{float64(p.X * q.X), float64(p.Y * q.Y)} }

// Round returns the nearest whole pixel, and of two the later.
func (p Point) Round() Point { return Point{math.Floor(p.X + 0.5), math.Floor(p.Y + 0.5)} }

// Floor returns the pixel that p lies in, or the nearest that an int32 can hold with room to spare.
func (p Point) Floor() image.Point {
	floor := func(v float64) int { return int(math.Floor(min(max(v, -1<<29), 1<<29))) }
	return image.Pt(floor(p.X), floor(p.Y))
}

// Box is an upright rectangle.
type Box struct{ Min, Max Point }

// Unit is the square from 0, 0 to 1, 1.
var Unit = Box{Max: Point{1, 1}}

// BoxOf converts a rectangle of whole pixels.
func BoxOf(r image.Rectangle) Box { return Box{PointOf(r.Min), PointOf(r.Max)} }

// Around returns the least box that holds some points, of which there is at least one.
func Around(points ...Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points[1:] {
		b = Box{Point{min(b.Min.X, p.X), min(b.Min.Y, p.Y)}, Point{max(b.Max.X, p.X), max(b.Max.Y, p.Y)}}
	}
	return b
}

// Size returns the width and the height.
func (b Box) Size() Point { return b.Max.Sub(b.Min) }

// Reach returns how far it goes from 0, 0 along either axis.
func (b Box) Reach() float64 { return max(-b.Min.X, -b.Min.Y, b.Max.X, b.Max.Y) }

// Centre returns the middle.
func (b Box) Centre() Point { return b.Min.Add(b.Max).Times(half) }

// Add moves the box.
func (b Box) Add(p Point) Box { return Box{b.Min.Add(p), b.Max.Add(p)} }

// Intersect returns what two boxes share. If that is nothing, its size is not above zero.
func (b Box) Intersect(c Box) Box {
	return Box{Point{max(b.Min.X, c.Min.X), max(b.Min.Y, c.Min.Y)}, Point{min(b.Max.X, c.Max.X), min(b.Max.Y, c.Max.Y)}}
}

// Overlaps reports whether two boxes share more than an edge.
func (b Box) Overlaps(c Box) bool {
	return b.Min.X < c.Max.X && c.Min.X < b.Max.X && b.Min.Y < c.Max.Y && c.Min.Y < b.Max.Y
}

// Matrix takes x, y to m[0]x + m[1]y + m[2], m[3]x + m[4]y + m[5].
type Matrix [6]float64

// Identity changes nothing.
var Identity = Matrix{1, 0, 0, 0, 1, 0}

// Onto returns the matrix that takes Unit to a box.
func Onto(b Box) Matrix { return Matrix{b.Max.X - b.Min.X, 0, b.Min.X, 0, b.Max.Y - b.Min.Y, b.Min.Y} }

// Rotation turns clockwise about 0, 0. Right angles are exact.
func Rotation(degrees float64) Matrix {
	quarters := math.Floor(degrees/90 + 0.5)
	angle := float64((degrees - float64(quarters*90)) * (math.Pi / 180))
	// math.Sincos differs between platforms in its last bit. Within an eighth of a turn, the series soon ends.
	sin, cos, term := 0.0, 0.0, 1.0
	for n := 0.0; n < 20; n += 2 {
		cos += term
		term = float64(term*angle) / (n + 1)
		sin += term
		term = -float64(term*angle) / (n + 2)
	}
	for range int(math.Mod(quarters, 4)+4) % 4 {
		sin, cos = cos, -sin
	}
	return Matrix{cos, -sin, 0, sin, cos, 0}
}

// Apply returns where m takes a point.
func (m Matrix) Apply(p Point) Point {
	return Point{float64(m[0]*p.X) + float64(m[1]*p.Y) + m[2], float64(m[3]*p.X) + float64(m[4]*p.Y) + m[5]}
}

// Then returns the matrix that does m, and then next.
func (m Matrix) Then(next Matrix) Matrix {
	corner := next.Apply(Point{m[2], m[5]})
	next[2], next[5] = 0, 0
	across, down := next.Apply(Point{m[0], m[3]}), next.Apply(Point{m[1], m[4]})
	return Matrix{across.X, down.X, corner.X, across.Y, down.Y, corner.Y}
}

// Add returns the matrix that does m, and then moves by p.
func (m Matrix) Add(p Point) Matrix {
	m[2], m[5] = m[2]+p.X, m[5]+p.Y
	return m
}

// Around returns the least upright box that holds what m makes of a box.
func (m Matrix) Around(b Box) Box {
	span := func(across, down, shift float64) (least, most float64) {
		left, right, top, bottom := float64(across*b.Min.X), float64(across*b.Max.X), float64(down*b.Min.Y), float64(down*b.Max.Y)
		if left > right {
			left, right = right, left
		}
		if top > bottom {
			top, bottom = bottom, top
		}
		return left + top + shift, right + bottom + shift
	}
	var around Box
	around.Min.X, around.Max.X = span(m[0], m[1], m[2])
	around.Min.Y, around.Max.Y = span(m[3], m[4], m[5])
	return around
}
