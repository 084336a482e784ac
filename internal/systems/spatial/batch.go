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
// No long calculation decides where a result is stored, since some processors
// hold back every later load until that is known. The zero value is ready.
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
	// corner and size are those of a window, with x in the low half and y in the high.
	corner, size uint64
	row          int64
	start, end   int32 // in Shapes.sorted
	asker        int32
	level        uint8
	// inside has a bit for each shape of the strip whose centre is in the window.
	inside uint64
}

const (
	// usualEffort is the most that a shape may take and still be answered with the others. A strip's bits need no more.
	usualEffort = 64
	// usualSpan leaves a sign bit in each half of a window.
	usualSpan = 1 << 29
)

// Overlapping returns what [Shapes.Overlapping] finds for each asker in turn, though
// it may leave out those after an asker's first most. cutShort is the last asker
// whose effort ran out, or [None]. The pairs last until the next call.
func (b *Batch) Overlapping(g *Shapes, effort, most int) (pairs []Pair, cutShort int32) {
	usual := b.findUsual(g, effort, -len(b.Asked))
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

// findUsual answers all but the askers that it leaves in b.unusual. If they are a run of
// g.sorted that begins at first, none finds itself; otherwise that run must lie before its start.
func (b *Batch) findUsual(g *Shapes, effort, first int) []Pair {
	b.findStrips(g, min(effort, usualEffort))
	b.sift(g, first)
	b.listCandidates()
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
			corner, size := uint64(uint32(s.x-spanX))|uint64(s.y-spanY)<<32, uint64(2*spanX)|uint64(2*spanY)<<32
			for row := top; row <= bottom && left >= 0; row++ {
				bucket := g.bucket(level, first, row)
				if bucket+columns > int(g.mask) || spanX|spanY >= usualSpan {
					left = -1
					break
				}
				start, end := starts[bucket], starts[bucket+columns]
				left -= columns + int(end-start)
				strips = append(strips, strip{})
				next := &strips[len(strips)-1]
				next.corner, next.size, next.row, next.start, next.end, next.asker, next.level = corner, size, row, start, end, int32(asker), level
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
const siftedAtOnce = 6

// sift sets the strips' bits.
func (b *Batch) sift(g *Shapes, first int) {
	strips, sorted := b.strips, g.sorted
	for i := range strips {
		s := &strips[i]
		corner, size, count := s.corner, s.size, int(s.end-s.start)
		var inside uint64
		for done := 0; ; done += siftedAtOnce {
			some := (*[siftedAtOnce]sortedShape)(sorted[int(s.start)+done:])
			bitsOfSome := some[0].within(corner, size) + 2*some[1].within(corner, size) + 4*some[2].within(corner, size) +
				8*(some[3].within(corner, size)+2*some[4].within(corner, size)+4*some[5].within(corner, size))
			if inside |= bitsOfSome << (done & 63); done+siftedAtOnce >= count {
				break
			}
		}
		itself := uint64(1) << uint(first+int(s.asker)-int(s.start))
		s.inside = inside & (1<<(count&63) - 1) &^ itself
	}
}

// within returns 1 if the centre is in a strip's window, and otherwise 0. It tests x and y at once:
// if x is inside, neither subtraction borrows from y.
func (p *placed) within(corner, size uint64) (inside uint64) {
	const signs = 1<<63 | 1<<31
	if from := (uint64(p.x) | uint64(p.y)<<32) - corner; (from|(size-from))&signs == 0 {
		inside = 1
	}
	return inside
}

// listCandidates writes down two for each strip, whether it has so many or not.
func (b *Batch) listCandidates() {
	found, count := b.candidates[:cap(b.candidates)], 0
	for i := range b.strips {
		start, inside := b.strips[i].start, b.strips[i].inside
		if len(found)-count <= usualEffort+1 {
			found = slices.Grow(found[:count], 2*usualEffort)
			found = found[:cap(found)]
		}
		for {
			second := inside & (inside - 1)
			found[count] = Pair{int32(i), start + int32(bits.TrailingZeros64(inside))}
			found[count+1] = Pair{int32(i), start + int32(bits.TrailingZeros64(second))}
			count += int((inside|-inside)>>63 + (second|-second)>>63)
			if inside = second & (second - 1); inside == 0 {
				break
			}
		}
	}
	b.candidates = found[:count]
}

// keepOverlapping turns the candidates into pairs.
func (b *Batch) keepOverlapping(g *Shapes) []Pair {
	pairs, strips, asked, sorted, sizes, count := b.candidates, b.strips, b.Asked, g.sorted, g.sizes, 0
	for i, c := range pairs {
		strip, other := &strips[c.Asker], &sorted[c.ID]
		s, size := &asked[strip.asker], &sizes[other.size]
		x, y := size.centre(&other.placed)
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
		overlaps := uint64(near) >> 63 & (within&^carry | uint64(radius-1)>>63)
		pairs[i] = Pair{strip.asker, other.id | int32(overlaps-1)} // None if it does not
	}
	for _, pair := range pairs {
		pairs[count] = pair
		count += 1 + int(pair.ID>>31)
	}
	return pairs[:count]
}
