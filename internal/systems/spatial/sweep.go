package spatial

import "math/bits"

// Way is a shape at the end of a tick's movement, and how it got there.
type Way struct {
	Shape
	// Carried is how far solids took it, and Moved how far it then went by itself.
	Carried, Moved Point
	// Stepwise is whether it went along x and then along y, as bodies do, and not straight.
	Stepwise bool
}

// legs is how many straight parts a way may have: carried, along x, along y.
const legs = 3

// Bounds returns a box around all that the shape passes.
func (w *Way) Bounds() Box {
	end := w.Box()
	return end.stretched(Point{}.Sub(w.Moved)).Union(end.Moved(w.behind(0)))
}

func (w *Way) isStraight() bool {
	return !w.Stepwise || w.Carried == Point{} && (w.Moved[X] == 0 || w.Moved[Y] == 0)
}

// behind returns where the shape is when a leg begins, measured from its end.
func (w *Way) behind(leg int64) Point {
	all := w.Carried.Add(w.Moved)
	switch {
	case leg == legs:
		return Point{}
	case leg == 0:
		return Point{}.Sub(all)
	case w.isStraight():
		return Point{all[X] * (leg - legs) / legs, all[Y] * (leg - legs) / legs}
	case leg == 1:
		return Point{}.Sub(w.Moved)
	default:
		return Y.along(-w.Moved[Y])
	}
}

// Meeting is how two shapes met during a tick.
type Meeting struct {
	// At orders the meetings of one way. It is 0 if they began the tick together.
	At Moment
	// Met is whether they overlapped at any time, and Stays whether they do at the end.
	Met, Stays bool
}

// Meet finds when two moving shapes first overlap.
func (w *Way) Meet(o *Way) Meeting {
	half := Point{int64(w.halfWidth) + int64(o.halfWidth), int64(w.halfHeight) + int64(o.halfHeight)}
	radius, end := int64(w.radius)+int64(o.radius), Point{w.x - o.x, w.y - o.y}
	stride, stays := int64(1), w.Overlaps(&o.Shape)
	if w.isStraight() && o.isStraight() {
		stride = legs
	}
	for leg := int64(0); leg < legs; leg += stride {
		from, to := end.Add(w.behind(leg)).Sub(o.behind(leg)), end.Add(w.behind(leg+stride)).Sub(o.behind(leg+stride))
		if at := enterRounded(from, to.Sub(from), half, radius); at < whole {
			return Meeting{Moment(leg)*whole + Moment(stride)*at, true, stays}
		}
	}
	return Meeting{legs * whole, stays, stays}
}

// MeetSolid is Meet for a body and a solid, which moves before the body does.
// With flush, lying against a side that stops the body counts too.
func (w *Way) MeetSolid(solid *Shape, oneWay, flush bool) Meeting {
	body, still := Way{Shape: w.Shape, Moved: w.Moved, Stepwise: true}, Way{Shape: *solid}
	if !flush {
		return body.Meet(&still)
	}
	body.Shape = shapeAround(w.Box())
	nudges := []Point{{0, 1}, {0, -1}, {1, 0}, {-1, 0}}
	if oneWay {
		nudges = []Point{{0, 1}, {}}
	}
	first := Meeting{At: legs * whole}
	for _, nudge := range nudges {
		still.x, still.y = solid.x-nudge[X], solid.y-nudge[Y]
		m := body.Meet(&still)
		first = Meeting{min(first.At, m.At), first.Met || m.Met, first.Stays || m.Stays}
	}
	return first
}

// enterRounded returns when a moving point is first inside a rounded box around the origin, or never.
func enterRounded(from, move, half Point, radius int64) Moment {
	first := enterBox(from, move, half.Add(Point{radius, radius}))
	switch {
	case radius == 0 || first == never:
		return first
	case half == Point{}:
		return enterCircle(from, move, radius)
	}
	first = min(enterBox(from, move, half.Add(X.along(radius))), enterBox(from, move, half.Add(Y.along(radius))))
	for _, corner := range [...]Point{half, {-half[X], half[Y]}, {half[X], -half[Y]}, {-half[X], -half[Y]}} {
		first = min(first, enterCircle(from.Sub(corner), move, radius))
	}
	return first
}

func enterBox(from, move, half Point) Moment {
	enter, leave := Moment(0), whole
	for a := X; a <= Y; a++ {
		if move[a] == 0 {
			if abs(from[a]) >= half[a] {
				return never
			}
			continue
		}
		ahead, length := -from[a]*sign(move[a]), abs(move[a])
		enter, leave = max(enter, momentOf(ahead-half[a], length)), min(leave, momentOf(ahead+half[a], length))
	}
	if enter >= leave {
		return never
	}
	return enter
}

// enterCircle is for a circle around the origin. To reach the rim at the very end counts as entering then.
func enterCircle(from, move Point, radius int64) Moment {
	// Beyond four million pixels, precision gives way so that the products fit.
	if drop := bits.Len64(uint64(max(from.Longest(), move.Longest(), radius))) - 30; drop > 0 {
		from, move, radius = Point{from[X] >> drop, from[Y] >> drop}, Point{move[X] >> drop, move[Y] >> drop}, radius>>drop
	}
	if from[X]*from[X]+from[Y]*from[Y] < radius*radius {
		return 0
	}
	toward, aside := -from[X]*move[X]-from[Y]*move[Y], uint64(abs(from[X]*move[Y]-from[Y]*move[X]))
	if toward <= 0 {
		return never
	}
	length := move[X]*move[X] + move[Y]*move[Y]
	reachHigh, reachLow := bits.Mul64(uint64(radius*radius), uint64(length))
	missHigh, missLow := bits.Mul64(aside, aside)
	low, borrow := bits.Sub64(reachLow, missLow, 0)
	high, misses := bits.Sub64(reachHigh, missHigh, borrow)
	if misses != 0 || high|low == 0 {
		return never
	}
	return momentOf(max(toward-root(high, low), 0), length)
}
