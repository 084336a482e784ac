package spatial

import (
	"math/bits"
	"slices"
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
	// candidates have the place of a strip as their Asker.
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
	b.findStrips(g, min(effort, usualEffort))
	b.sift(g)
	usual := b.keepOverlapping(g)
	if cutShort = None; len(b.unusual) == 0 {
		return usual, cutShort
	}
	b.pairs = b.pairs[:0]
	for _, asker := range b.unusual {
		for ; len(usual) > 0 && usual[0].Asker < asker; usual = usual[1:] {
			b.pairs = append(b.pairs, usual[0])
		}
		var left int
		if b.ids, left = g.Overlapping(b.ids[:0], &b.Asked[asker], effort); left < 0 {
			cutShort = asker
		}
		for _, id := range b.ids[:min(len(b.ids), most)] {
			b.pairs = append(b.pairs, Pair{asker, id})
		}
	}
	b.pairs = append(b.pairs, usual...)
	return b.pairs, cutShort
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
		if g.added[i].Overlaps(s) {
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
			found[count] = Pair{int32(i), some[0].id}
			count += s.holds(&some[0], left-1)
			found[count] = Pair{int32(i), some[1].id}
			count += s.holds(&some[1], left-2)
			found[count] = Pair{int32(i), some[2].id}
			count += s.holds(&some[2], left-3)
			found[count] = Pair{int32(i), some[3].id}
			count += s.holds(&some[3], left-4)
			if left <= siftedAtOnce {
				break
			}
		}
	}
	b.candidates = found[:count]
}

// holds returns 1 if a centre is in the window and after is not negative, and otherwise 0.
func (w *window) holds(c *sortedShape, after int64) int {
	return int(^((uint64(w.width) - uint64(c.x-w.left)) | (uint64(w.height) - uint64(c.y-w.top)) | uint64(after)) >> 63)
}

// keepOverlapping turns the candidates into pairs.
func (b *Batch) keepOverlapping(g *Shapes) []Pair {
	if g.levels&(g.levels-1) != 0 {
		// Levels share buckets, and so do rows.
		b.candidates = slices.DeleteFunc(b.candidates, func(c Pair) bool { return g.added[c.ID].level() != b.strips[c.Asker].level })
	}
	pairs, strips, asked, added, count := b.candidates, b.strips, b.Asked, g.added, 0
	for _, c := range pairs {
		strip := &strips[c.Asker]
		s, o := &asked[strip.asker], &added[c.ID]
		pairs[count] = Pair{strip.asker, c.ID}
		// This is Overlaps with no branch: each difference is negative where its test passes.
		gapX := abs(s.x-o.x) - int64(s.halfWidth) - int64(o.halfWidth)
		gapY := abs(s.y-o.y) - int64(s.halfHeight) - int64(o.halfHeight)
		radius := int64(s.radius) + int64(o.radius)
		near := (max(gapX, gapY) - radius) & (abs(o.y>>(strip.level&63)-strip.row) - 1)
		gapX, gapY = gapX&^(gapX>>63), gapY&^(gapY>>63)
		distance, carry := bits.Add64(uint64(gapX*gapX), uint64(gapY*gapY), 0)
		_, within := bits.Sub64(distance, uint64(radius*radius), 0)
		count += int(uint64(near) >> 63 & (within&^carry | uint64(radius-1)>>63))
	}
	return pairs[:count]
}
