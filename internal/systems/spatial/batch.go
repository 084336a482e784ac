package spatial

import (
	"math/bits"
)

// Pair is a shape that was asked about, by its place among those, and one that overlaps it.
type Pair struct{ Asker, ID int32 }

// Batch asks [Shapes.Overlapping] about many shapes at once. One question is a chain of
// loads that miss the cache and branches that can't be predicted. So a batch takes
// each link of the chain for all its shapes in one loop, whose turns overlap.
// The zero value is ready.
type Batch struct {
	// Asked is for the caller to fill.
	Asked []Shape

	strips []strip
	// candidates have the place of a strip as their Asker, and one in Shapes.sorted as their ID.
	candidates []Pair
	// unusual has the askers that are answered one by one.
	unusual []int32
	ids     []int32
	pairs   []Pair
}

// strip is the part of one row of cells that is within a shape's reach.
type strip struct {
	window
	row        int64
	start, end int32 // in Shapes.sorted
	asker      int32
	level      uint8
}

// usualEffort is the most that a shape may take and still be answered with the others.
const usualEffort = 128

// Overlapping returns what [Shapes.Overlapping] finds for each asker in turn, though
// it may leave out those after an asker's first most. cutShort is the last asker
// whose effort ran out, or [None]. The pairs last until the next call.
func (b *Batch) Overlapping(g *Shapes, effort, most int) (pairs []Pair, cutShort int32) {
	usual := b.findUsual(g, effort)
	if cutShort = None; len(b.unusual) == 0 {
		return usual, cutShort
	}
	b.pairs = b.pairs[:0]
	for _, asker := range b.unusual {
		for ; len(usual) > 0 && usual[0].Asker < asker; usual = usual[1:] {
			b.pairs = append(b.pairs, usual[0])
		}
		if !b.askAlone(g, &b.Asked[asker], asker, None, effort, most) {
			cutShort = asker
		}
	}
	b.pairs = append(b.pairs, usual...)
	return b.pairs, cutShort
}

// askAlone appends to b.pairs, and reports whether the effort was enough.
func (b *Batch) askAlone(g *Shapes, s *Shape, asker, except int32, effort, most int) (complete bool) {
	b.ids, effort = g.Overlapping(b.ids[:0], s, effort)
	for _, id := range b.ids {
		if id != except && most > 0 {
			b.pairs = append(b.pairs, Pair{asker, id})
			most--
		}
	}
	return effort >= 0
}

// findUsual answers all but the askers that it leaves in b.unusual.
func (b *Batch) findUsual(g *Shapes, effort int) []Pair {
	b.findStrips(g, min(effort, usualEffort))
	b.sift(g)
	return b.keepOverlapping(g)
}

func (b *Batch) findStrips(g *Shapes, effort int) {
	strips, starts := b.strips[:0], g.starts
	b.unusual = b.unusual[:0]
	for asker := range b.Asked {
		s, before, left := &b.Asked[asker], len(strips), effort
		reachX, reachY := s.reach()
		for levels := g.levels; levels != 0; levels &= levels - 1 {
			level := uint8(bits.TrailingZeros64(levels)) & 63
			spanX, spanY := reachX+g.reach[level], reachY+g.reach[level]
			first, top, bottom := (s.x-spanX)>>level, (s.y-spanY)>>level, (s.y+spanY)>>level
			columns := int((s.x+spanX)>>level - first + 1)
			if int64(columns)*(bottom-top+1) > int64(len(g.added)) {
				if left -= len(g.added); left >= 0 && g.anyOverlaps(s) {
					left = -1
				}
				break
			}
			window := windowAround(s, spanX, spanY)
			for row := top; row <= bottom && left >= 0; row++ {
				bucket := g.bucket(level, first, row)
				if bucket+columns > int(g.mask) {
					left = -1
					break
				}
				start, end := starts[bucket], starts[bucket+columns]
				left -= columns + int(end-start)
				strips = append(strips, strip{})
				next := &strips[len(strips)-1]
				next.window, next.row, next.start, next.end, next.asker, next.level = window, row, start, end, int32(asker), level
			}
		}
		if left < 0 {
			strips, b.unusual = strips[:before], append(b.unusual, int32(asker))
		}
	}
	b.strips = strips
}

func (g *Shapes) anyOverlaps(s *Shape) bool {
	for i := range g.added {
		var c Shape
		if g.expand(&c, &g.added[i]); c.Overlaps(s) {
			return true
		}
	}
	return false
}

// siftedAtOnce is how many shapes of a strip are tested with no branch, whether it has so many or not.
const siftedAtOnce = 4

// sift finds the shapes of each strip whose centres are in its window.
func (b *Batch) sift(g *Shapes) {
	room := siftedAtOnce
	for i := range b.strips {
		room += int(b.strips[i].end - b.strips[i].start)
	}
	b.candidates = Resize(b.candidates, room)
	found, sorted, count := b.candidates, g.sorted, 0
	for i := range b.strips {
		s := &b.strips[i]
		for at := s.start; ; at += siftedAtOnce {
			some, left := (*[siftedAtOnce]sortedShape)(sorted[at:]), int64(s.end-at)
			found[count] = Pair{int32(i), at}
			count += s.holds(&some[0], left-1)
			found[count] = Pair{int32(i), at + 1}
			count += s.holds(&some[1], left-2)
			found[count] = Pair{int32(i), at + 2}
			count += s.holds(&some[2], left-3)
			found[count] = Pair{int32(i), at + 3}
			count += s.holds(&some[3], left-4)
			if left <= siftedAtOnce {
				break
			}
		}
	}
	b.candidates = found[:count]
}

// keepOverlapping turns the candidates into pairs.
func (b *Batch) keepOverlapping(g *Shapes) []Pair {
	pairs, strips, asked, sorted, sizes, count := b.candidates, b.strips, b.Asked, g.sorted, g.sizes, 0
	for _, c := range pairs {
		strip, other := &strips[c.Asker], &sorted[c.ID]
		s, size := &asked[strip.asker], &sizes[other.size]
		x, y := size.centre(&other.placed)
		pairs[count] = Pair{strip.asker, other.id}
		// Other rows and levels may share the strip's buckets.
		foreign := (y>>(strip.level&63) ^ strip.row) | int64(size.level^strip.level)
		// This is Overlaps with no branch: each difference is negative where its test passes.
		gapX := abs(s.x-x) - int64(s.halfWidth) - int64(size.halfWidth)
		gapY := abs(s.y-y) - int64(s.halfHeight) - int64(size.halfHeight)
		radius := int64(s.radius) + int64(size.radius)
		near := (gapX - radius) & (gapY - radius) &^ (foreign | -foreign)
		gapX, gapY = gapX&^(gapX>>63), gapY&^(gapY>>63)
		distance, carry := bits.Add64(uint64(gapX*gapX), uint64(gapY*gapY), 0)
		_, within := bits.Sub64(distance, uint64(radius*radius), 0)
		count += int(uint64(near) >> 63 & (within&^carry | uint64(radius-1)>>63))
	}
	return pairs[:count]
}
