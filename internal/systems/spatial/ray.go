package spatial

import (
	"math/bits"

	"github.com/tapir/tapir/vm/fix"
)

// Hit is where a ray ends.
type Hit struct {
	Found bool
	Point Point
	// Normal is one long and points out of what was hit. It is zero if the ray began inside.
	Normal fix.Vec
	// ID is that of the obstacle or target that was hit, or None for the terrain.
	ID int32
}

// Targets is shapes that stop a ray, with the caller's id for each.
type Targets struct {
	Shapes
	IDs    []int32
	bounds Box
}

// Clear empties the set.
func (t *Targets) Clear() {
	t.Shapes.Clear()
	t.IDs, t.bounds = t.IDs[:0], Box{}
}

// Add puts a shape in the set.
func (t *Targets) Add(s Shape, id int32) {
	t.Shapes.Add(s)
	t.IDs, t.bounds = append(t.IDs, id), t.bounds.Union(s.Box())
}

type ray struct {
	from, move Point
	except     int32
	hit        Hit
	at         Moment
	// onCorner is whether the hit is on two sides of a box at once.
	onCorner bool
}

// Raycast returns the first solid that is not one-way, or else target, between two
// points. It leaves out whatever has the id except. targets may be nil.
//
// A ray that runs along the left or top edge of a box is inside it, as for
// IsSolid, and a corner stops one too, so that none slips between two tiles.
func (s *Search) Raycast(solids *Solids, targets *Targets, from, to Point, except int32) Hit {
	r := ray{from: from, move: to.Sub(from), except: except, at: never, hit: Hit{Point: to, ID: None}}
	if t := solids.Terrain; t != nil {
		for i := range t.layers {
			s.castAtTiles(&r, &t.layers[i])
		}
		s.castAtShapes(&r, &t.looseIndex, t.looseBounds, func(id int32) { r.trySolid(&t.loose[id], None) })
	}
	for _, set := range [...]*Obstacles{&solids.Still, &solids.Moving} {
		s.castAtShapes(&r, &set.index, set.bounds, func(id int32) { r.trySolid(&set.all[id].Solid, set.all[id].ID) })
	}
	if targets != nil {
		s.castAtShapes(&r, &targets.Shapes, targets.bounds, func(id int32) { r.tryShape(targets.Shape(id), targets.IDs[id]) })
	}
	// On the seam between two tiles of a floor, the side that shows is the top.
	if r.onCorner && s.IsSolid(solids, r.hit.Point.Add(Point{min(-sign(r.move[X]), 0), min(sign(r.move[Y]), 0)})) {
		r.hit.Normal = fix.Vec{Y: fix.Fix(-sign(r.move[Y])) * fix.One}
	}
	return r.hit
}

func (s *Search) castAtTiles(r *ray, l *layer) {
	if l.Cells == nil {
		return
	}
	for pieces := r.cut(l.bounds(), 3*min(l.Cell[X], l.Cell[Y])); pieces.next(r) && s.Effort >= 0; {
		s.nearby = s.nearby[:0]
		s.gatherTiles(l, &pieces.box)
		for i := range s.nearby {
			r.trySolid(&s.nearby[i].Solid, None)
		}
	}
}

func (s *Search) castAtShapes(r *ray, shapes *Shapes, bounds Box, try func(id int32)) {
	if shapes.levels == 0 {
		return
	}
	pieces := r.cut(bounds, 2<<bits.TrailingZeros64(shapes.levels))
	// Once the walk has cost as much as trying every shape would, that is done instead.
	for spare := s.Effort - len(shapes.added); pieces.next(r) && s.Effort >= 0; {
		if s.Effort <= spare {
			for id := range shapes.added {
				try(int32(id))
			}
			s.Effort -= len(shapes.added)
			return
		}
		for _, id := range s.near(shapes, pieces.box) {
			try(id)
		}
	}
}

// pieces goes along a ray in short boxes, so that a cast costs by what lies near it.
type pieces struct {
	at, end, stride Moment
	box             Box
}

// cut returns the pieces of the ray within some bounds.
func (r *ray) cut(bounds Box, length int64) pieces {
	bounds = bounds.Grown(1)
	enter, leave := r.cross(&bounds)
	longest := max(r.move.Longest(), 1)
	return pieces{at: max(enter[X], enter[Y], 0), end: min(leave, whole), stride: momentOf(length, longest)}
}

// next reports whether there is another piece before what the ray has hit so far.
func (p *pieces) next(r *ray) bool {
	if p.at > min(p.end, r.at) {
		return false
	}
	from, to := r.from.Add(p.at.of(r.move)), r.from.Add(min(p.at+p.stride, p.end).of(r.move))
	p.box = Box{from, from}.Union(Box{to, to}).Grown(2)
	p.at += p.stride + 1
	return true
}

// cross returns when the ray comes between a box's sides on each axis, and when it first leaves either pair.
func (r *ray) cross(b *Box) (enter [2]Moment, leave Moment) {
	leave = never
	for a := X; a <= Y; a++ {
		switch near, far := b.Min[a]-r.from[a], b.Max[a]-r.from[a]; {
		case r.move[a] > 0:
			enter[a], leave = momentOf(near, r.move[a]), min(leave, momentOf(far, r.move[a]))
		case r.move[a] < 0:
			enter[a], leave = momentOf(-far, -r.move[a]), min(leave, momentOf(-near, -r.move[a]))
		case near <= 0 && far > 0:
			enter[a] = -1
		default:
			enter[a] = never
		}
	}
	return enter, leave
}

// isBeaten reports whether a hit is no better than the one so far. Of two at
// once, the terrain or else the lower id wins, in whatever order they are tried.
func (r *ray) isBeaten(at Moment, id int32) bool {
	return at > whole || id == r.except && id != None || at > r.at || at == r.at && id >= r.hit.ID
}

func (r *ray) trySolid(solid *Solid, id int32) {
	if !solid.OneWay {
		r.tryBox(&solid.Box, id)
	}
}

func (r *ray) tryBox(b *Box, id int32) {
	enter, leave := r.cross(b)
	last := max(enter[X], enter[Y])
	if last > leave || leave <= 0 || r.isBeaten(max(last, 0), id) {
		return
	}
	r.at, r.onCorner = max(last, 0), last >= 0 && enter[X] == enter[Y]
	r.hit = Hit{Found: true, Point: r.from, ID: id}
	if last < 0 {
		return
	}
	a := X
	if enter[Y] > enter[X] {
		a = Y
	}
	p := r.from.Add(last.of(r.move))
	r.hit.Point = Point{clamp(p[X], b.Min[X], b.Max[X]), clamp(p[Y], b.Min[Y], b.Max[Y])}
	r.hit.Normal = a.along(-sign(r.move[a]) * int64(fix.One)).Vec()
}

func (r *ray) tryShape(s Shape, id int32) {
	if s.radius == 0 {
		box := s.Box()
		r.tryBox(&box, id)
		return
	}
	from, half, radius := r.from.Sub(Point{s.x, s.y}), Point{int64(s.halfWidth), int64(s.halfHeight)}, int64(s.radius)
	at := enterCircle(from, r.move, radius)
	if half != (Point{}) {
		at = enterRounded(from, r.move, half, radius)
	}
	if r.isBeaten(at, id) {
		return
	}
	r.at, r.onCorner = at, false
	r.hit = Hit{Found: true, Point: r.from.Add(at.of(r.move)), ID: id}
	out := from.Add(at.of(r.move))
	out = out.Sub(Point{clamp(out[X], -half[X], half[X]), clamp(out[Y], -half[Y], half[Y])})
	if at > 0 || squared(out[X], out[Y]) >= squared(radius, 0) {
		r.hit.Normal = Point{out[X] * int64(fix.One) / radius, out[Y] * int64(fix.One) / radius}.Vec()
	}
}
