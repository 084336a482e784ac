package spatial

import (
	"math"

	"github.com/tapir/tapir/vm/fix"
)

// Sides is a set of a box's sides.
type Sides uint8

// The sides of a box.
const (
	Left Sides = 1 << iota
	Right
	Top
	Bottom
)

// Body is a box that solids stop, and what became of it in a tick. Bodies do
// not stop one another, so each can be moved on any core.
type Body struct {
	Box
	// Position moves with the box, and stays within the range of a fix.
	Position, Velocity Point
	// ID is that of the obstacle which the body is itself, if any.
	ID int32
	// While Dropping, one-way solids whose top is at Ledge let it through.
	Dropping bool
	Ledge    int64

	// Carried is how far solids took it, and Moved how far its velocity then did.
	Carried, Moved Point
	// Blocked has the sides on which its own movement was stopped, and Flush those that a solid now lies against.
	Blocked, Flush Sides
	// Crushed is whether a solid pushed it into another.
	Crushed bool
}

// Place makes the body the box around a shape, with a position.
func (b *Body) Place(s *Shape, position fix.Vec) {
	x, y := s.reach()
	b.set(s.x-x, s.y-y, s.x+x, s.y+y)
	b.Position[X], b.Position[Y] = int64(position.X), int64(position.Y)
}

// firstStretch is how far a body looks ahead at first. A fast one looks twice as
// far each time, so it pays for the way to the first solid and not for its speed.
const firstStretch = 32 << 8

// Move lets the solids carry and push a body, and then moves it by its velocity,
// along x and then y. If the effort runs out, the body stays where it has got to.
func (s *Search) Move(solids *Solids, b *Body) {
	x, y := clamp(b.Velocity[X], -firstStretch, firstStretch), clamp(b.Velocity[Y], -firstStretch, firstStretch)
	s.region.set(b.Min[X]+min(x, 0)-1, b.Min[Y]+min(y, 0)-1, b.Max[X]+max(x, 0)+1, b.Max[Y]+max(y, 0)+1)
	s.gatherRegion(solids)
	ledgeFalls := int64(0)
	if b.Dropping {
		ledgeFalls = s.followLedge(solids, b)
	}
	if len(solids.Moving.all) > 0 {
		s.ride(solids, b)
	}
	for a := X; a <= Y; a++ {
		if b.Velocity[a] != 0 {
			s.advance(solids, b, a)
		}
	}
	s.feel(solids, b)
	// A sinking ledge moves before the body does, and must not get under it again.
	isPast := b.Max[Y] > b.Ledge+max(ledgeFalls, 0) && b.Velocity[Y] >= ledgeFalls
	if b.Dropping && (isPast || b.Flush&Bottom != 0 || b.Velocity[Y] < 0) {
		b.Dropping = false
	}
}

// around returns the solids in a box, and perhaps more. Most bodies need only one gathering in a tick.
func (s *Search) around(solids *Solids, b Box) []Obstacle {
	if !s.region.covers(&b) {
		s.gather(solids, b)
	}
	return s.nearby
}

// heeds reports whether a solid can stop the body on an axis.
func (b *Body) heeds(o *Obstacle, a Axis) bool {
	if o.ID == b.ID && o.ID != None {
		return false
	}
	return !o.OneWay || a == Y && (!b.Dropping || o.Min[Y] != b.Ledge)
}

// shift moves the body, no further than the world's edge, and returns by how much.
func (b *Body) shift(a Axis, distance int64) int64 {
	distance = clamp(b.Position[a]+distance, math.MinInt32, math.MaxInt32) - b.Position[a]
	b.Position[a] += distance
	b.Min[a] += distance
	b.Max[a] += distance
	return distance
}

// advance moves the body by one part of its velocity, up to the first solid. It passes those that it is inside.
func (s *Search) advance(solids *Solids, b *Body, a Axis) {
	direction, wanted := sign(b.Velocity[a]), abs(b.Velocity[a])
	for passed, stretch := int64(0), min(wanted, firstStretch); ; passed, stretch = stretch, min(wanted, 2*stretch) {
		var ahead Box
		ahead.set(b.Min[X], b.Min[Y], b.Max[X], b.Max[Y])
		ahead.Min[a] += min(direction*stretch, 0)
		ahead.Max[a] += max(direction*stretch, 0)
		if !s.region.covers(&ahead) {
			s.gather(solids, ahead)
		}
		if s.Effort < 0 {
			b.Moved[a] = b.shift(a, direction*passed)
			return
		}
		free, nearby := stretch, s.nearby
		for i := range nearby {
			o := &nearby[i]
			gap := o.Min[a] - b.Max[a]
			if direction < 0 {
				gap = b.Min[a] - o.Max[a]
			}
			if gap >= 0 && gap < free && o.overlapsOn(a.other(), &b.Box) && b.heeds(o, a) && (direction > 0 || !o.OneWay) {
				free = gap
			}
		}
		if free < stretch {
			b.Blocked |= sideOf(a, direction)
			b.Velocity[a] = 0
		} else if stretch < wanted {
			continue
		}
		b.Moved[a] = b.shift(a, direction*free)
		return
	}
}

func sideOf(a Axis, direction int64) Sides {
	if direction < 0 {
		return Left << (2 * a)
	}
	return Right << (2 * a)
}

// feel notes the sides that a solid lies against.
func (s *Search) feel(solids *Solids, b *Body) {
	var skin Box
	if skin.set(b.Min[X]-1, b.Min[Y]-1, b.Max[X]+1, b.Max[Y]+1); !s.region.covers(&skin) {
		s.gather(solids, skin)
	}
	for i := range s.nearby {
		o := &s.nearby[i]
		for a := X; a <= Y; a++ {
			if !o.overlapsOn(a.other(), &b.Box) || !b.heeds(o, a) {
				continue
			}
			if o.Min[a] == b.Max[a] {
				b.Flush |= sideOf(a, 1)
			} else if o.Max[a] == b.Min[a] && !o.OneWay {
				b.Flush |= sideOf(a, -1)
			}
		}
	}
}

// followLedge keeps up with the one-way solid that the body is dropping
// through, and returns how far that has moved down. With none there, the drop is over.
func (s *Search) followLedge(solids *Solids, b *Body) int64 {
	nearby := s.around(solids, Box{Point{b.Min[X], b.Ledge}, Point{b.Max[X], b.Ledge + 1}})
	for i := range nearby {
		if o, was := &nearby[i], nearby[i].before(); o.OneWay && was.Min[Y] == b.Ledge && was.overlapsOn(X, &b.Box) {
			b.Ledge = o.Min[Y]
			return o.Shift[Y]
		}
	}
	b.Dropping = false
	return 0
}
