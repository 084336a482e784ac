package spatial

import "math"

// before returns where the solid was when the tick began.
func (o *Obstacle) before() Box { return o.Moved(Point{}.Sub(o.Shift)) }

// ride lets the solids that have moved carry and push a body.
//
// They all move at once, along x and then along y. On each axis, every solid in
// line with the body bounds how far it can end up going. So their order does
// not matter, and a lift that is made of several solids acts as one.
func (s *Search) ride(solids *Solids, b *Body) {
	var floor Obstacle
	isNear, isCarried := false, false
	nearby := s.around(solids, b.Grown(1))
	for i := range nearby {
		o := &nearby[i]
		if o.Shift == (Point{}) {
			continue
		}
		isNear = true
		// Of two that it stands on, it stays on the one that ends up higher.
		if was := o.before(); was.Min[Y] == b.Max[Y] && was.overlapsOn(X, &b.Box) && b.heeds(o, Y) && (!isCarried || o.Shift[Y] < floor.Shift[Y]) {
			floor, isCarried = *o, true
		}
	}
	if !isNear {
		return
	}
	s.shove(solids, b, X, floor.Shift[X])
	if !floor.overlapsOn(X, &b.Box) {
		floor.Shift[Y] = 0 // a wall has swept it off
	}
	s.shove(solids, b, Y, floor.Shift[Y])
}

// leeway is the least and the most that a body can move along an axis.
type leeway struct{ least, most int64 }

var unbounded = leeway{math.MinInt64, math.MaxInt64}

// shove moves the body along an axis as it is carried, and as far as solids allow or force.
func (s *Search) shove(solids *Solids, b *Body, a Axis, carried int64) {
	// The first look finds what pushes it, and the second what it is pushed toward.
	distance, looked := carried, b.Grown(1)
	var crushed bool
	for range 2 {
		looked = looked.Union(b.Box.Moved(a.along(distance)))
		distance, crushed = b.yield(s.around(solids, looked), a, carried)
	}
	if s.Effort >= 0 {
		b.Carried[a], b.Crushed = b.shift(a, distance), b.Crushed || crushed
	}
}

// yield returns how far the body goes among some solids, and whether they leave it no room.
func (b *Body) yield(nearby []Obstacle, a Axis, carried int64) (distance int64, crushed bool) {
	all, still, ledge := unbounded, unbounded, unbounded.most
	for i := range nearby {
		o := &nearby[i]
		was := o.before()
		if a == Y {
			was = was.Moved(X.along(o.Shift[X]))
		}
		if o.Waiting || !was.overlapsOn(a.other(), &b.Box) || !b.heeds(o, a) {
			continue
		}
		room := unbounded
		switch {
		case was.Min[a] >= b.Max[a]:
			room.most = o.Min[a] - b.Max[a]
		case was.Max[a] <= b.Min[a] && !o.OneWay:
			room.least = o.Max[a] - b.Min[a]
		}
		if o.OneWay {
			ledge = min(ledge, room.most)
		} else {
			all = leeway{max(all.least, room.least), min(all.most, room.most)}
		}
		if o.Shift[a] == 0 {
			still = leeway{max(still.least, room.least), min(still.most, room.most)}
		}
	}
	// A one-way solid that lifts a body against a ceiling goes on through it, and crushes nothing.
	crushed = all.least > all.most || all.least > max(ledge, 0)
	return clamp(max(min(carried, all.most, ledge), all.least), still.least, still.most), crushed
}
