package spatial

import (
	"math/bits"
	"slices"

	"github.com/tapir/tapir/vm/fix"
)

// finestLevel makes the smallest cell 16 pixels wide.
const finestLevel = 12

// Shapes is a set of shapes to test others against. The zero value is empty.
//
// A shape of level n is at most 2ⁿ wide and is kept only in the 2ⁿ-wide cell
// that holds its centre, so a huge one costs no more than a small one. Rows of
// cells start at hashed places in one ring of buckets, so the world has no bounds.
type Shapes struct {
	// Arena, if set, holds the set, which must then be filled through Resize.
	Arena *Arena

	added []placed
	// Neighbours mostly have the same size, so they share an entry here.
	sizes []shapeSize
	// sorted holds the shapes by bucket; bucket b goes from starts[b] to starts[b+1]. A few spare ones follow.
	sorted []sortedShape
	starts []int32
	mask   uint64
	// levels has bit n set if there is a shape of level n, and reach[n] is the longest reach among those.
	levels uint64
	reach  [40]int64
}

// placed is a shape in few bytes: a large set costs by the memory that it touches.
type placed struct {
	// x and y are the low halves of the centre.
	x, y uint32
	size int32
}

type shapeSize struct {
	// The centre of each shape of this size is less than 2³¹ from that of this one.
	Shape
	level uint8
}

type sortedShape struct {
	placed
	id int32
}

// centre returns that of a shape of this size.
func (s *shapeSize) centre(p *placed) (x, y int64) {
	return s.x + int64(int32(p.x-uint32(s.x))), s.y + int64(int32(p.y-uint32(s.y)))
}

func (g *Shapes) expand(s *Shape, p *placed) (level uint8) {
	size := &g.sizes[p.size]
	s.x, s.y = size.centre(p)
	s.halfWidth, s.halfHeight, s.radius = size.halfWidth, size.halfHeight, size.radius
	return size.level
}

// Clear empties the set.
func (g *Shapes) Clear() { g.added, g.sizes = g.added[:0], g.sizes[:0] }

// Add puts a shape in the set. Its id is the number added before it.
func (g *Shapes) Add(s Shape) {
	p, same := placed{uint32(s.x), uint32(s.y), int32(len(g.sizes) - 1)}, Shape{}
	if p.size >= 0 {
		g.expand(&same, &p)
	}
	if p.size < 0 || same != s {
		g.sizes = append(g.sizes, shapeSize{s, s.level()})
		p.size++
	}
	g.added = append(g.added, p)
}

// AddBox is Add for a shape that covers a box, and may cover one unit more.
func (g *Shapes) AddBox(b Box) { g.Add(shapeAround(b)) }

// Resize makes it a set of so many shapes and sizes. Any goroutines may then give each with Put and PutSize.
func (g *Shapes) Resize(shapes, sizes int) {
	g.added, g.sizes = Take(g.Arena, g.added, shapes), Take(g.Arena, g.sizes, sizes)
}

// PutSize gives a size, as the shape that something at the origin would have.
func (g *Shapes) PutSize(size int, s Shape) { g.sizes[size] = shapeSize{s, s.level()} }

// Put gives a shape as one of the sizes, moved to a position.
func (g *Shapes) Put(id, size int, position fix.Vec) {
	p, s := &g.added[id], &g.sizes[size]
	p.x, p.y, p.size = uint32(s.x)+uint32(position.X), uint32(s.y)+uint32(position.Y), int32(size)
}

// Len returns the number of shapes.
func (g *Shapes) Len() int { return len(g.added) }

// Shape returns the shape with an id.
func (g *Shapes) Shape(id int32) (s Shape) {
	g.expand(&s, &g.added[id])
	return s
}

func (s *Shape) level() uint8 {
	return uint8(max(finestLevel, bits.Len64(uint64(2*max(s.reach())))))
}

// Build prepares for queries after the last Add.
func (g *Shapes) Build() {
	count := 2 << bits.Len(uint(len(g.added)))
	g.levels, g.mask = 0, uint64(count-1)
	clear(g.reach[:])
	for i := range g.sizes {
		s := &g.sizes[i]
		g.levels |= 1 << (s.level & 63)
		g.reach[s.level] = max(g.reach[s.level], max(s.reach()))
	}
	g.starts, g.sorted = Take(g.Arena, g.starts, count+2), Take(g.Arena, g.sorted, len(g.added)+siftedAtOnce)
	clear(g.starts)
	counts := g.starts[1:]
	// Working out buckets apart from using them lets more of the cache misses overlap.
	var buckets [256]int32
	for some := range slices.Chunk(g.added, len(buckets)) {
		for _, bucket := range g.bucketsOf(some, &buckets) {
			counts[bucket]++
		}
	}
	countsToStarts(counts, 0)
	id, sorted := int32(0), g.sorted
	for some := range slices.Chunk(g.added, len(buckets)) {
		for i, bucket := range g.bucketsOf(some, &buckets) {
			to := &sorted[counts[bucket]]
			to.placed, to.id = some[i], id
			counts[bucket]++
			id++
		}
	}
}

func (g *Shapes) bucketsOf(some []placed, buckets *[256]int32) []int32 {
	for i := range some {
		size := &g.sizes[some[i].size]
		x, y := size.centre(&some[i])
		buckets[uint8(i)] = int32(g.bucket(size.level, x>>(size.level&63), y>>(size.level&63)))
	}
	return buckets[:len(some)]
}

func (g *Shapes) bucket(level uint8, column, row int64) int {
	scattered := (uint64(row)<<6 | uint64(level)) * 0x9E3779B97F4A7C15 >> 32
	return int((scattered + uint64(column)) & g.mask)
}

// Overlapping appends the ids of the shapes that overlap s to found: by level,
// row, column and id. Each cell and shape that it looks at takes one from effort.
// It returns what is left, and has given up if that is below zero.
func (g *Shapes) Overlapping(found []int32, s *Shape, effort int) (_ []int32, left int) {
	reachX, reachY := s.reach()
	for levels := g.levels; levels != 0 && effort >= 0; levels &= levels - 1 {
		level := uint8(bits.TrailingZeros64(levels)) & 63
		spanX, spanY := reachX+g.reach[level], reachY+g.reach[level]
		first, top, bottom := (s.x-spanX)>>level, (s.y-spanY)>>level, (s.y+spanY)>>level
		columns := int((s.x+spanX)>>level - first + 1)
		if int64(columns)*(bottom-top+1) > int64(len(g.added)) {
			return g.scan(found, s, level, effort)
		}
		window := windowAround(s, spanX, spanY)
		for row := top; row <= bottom && effort >= 0; row++ {
			from, bucket := len(found), g.bucket(level, first, row)
			if end := bucket + columns; end <= int(g.mask) && columns+int(g.starts[end]-g.starts[bucket]) <= effort {
				found, effort = g.sift(found, &window, g.starts[bucket], g.starts[end]), effort-columns-int(g.starts[end]-g.starts[bucket])
			} else {
				found, effort = g.siftByCell(found, &window, bucket, columns, effort)
			}
			// Other rows and levels may share these buckets.
			kept := from
			for _, place := range found[from:] {
				var c Shape
				if each := &g.sorted[place]; g.expand(&c, &each.placed) == level && c.y>>level == row && c.Overlaps(s) {
					found[kept] = each.id
					kept++
				}
			}
			found = found[:kept]
		}
	}
	return found, effort
}

// siftByCell is for a row that wraps round the ring, or in which the effort runs out.
func (g *Shapes) siftByCell(found []int32, w *window, bucket, columns, effort int) ([]int32, int) {
	for ; columns > 0 && effort >= 0; columns, bucket = columns-1, (bucket+1)&int(g.mask) {
		start, count := g.starts[bucket], int(g.starts[bucket+1]-g.starts[bucket])
		found = g.sift(found, w, start, start+int32(min(count, effort)))
		effort -= 1 + count
	}
	return found, effort
}

// window is a box in the low halves of coordinates, where it may wrap.
type window struct{ left, top, width, height uint32 }

func windowAround(s *Shape, spanX, spanY int64) window {
	const widest = 1<<32 - 1
	return window{uint32(s.x - spanX), uint32(s.y - spanY), uint32(min(2*spanX, widest)), uint32(min(2*spanY, widest))}
}

// sift appends the places, in a run of sorted, whose centres are in a window. No
// processor could predict which those are, so it does not branch on them.
func (g *Shapes) sift(found []int32, w *window, start, end int32) []int32 {
	count, candidates := len(found), g.sorted[start:end]
	found = slices.Grow(found, len(candidates))[:count+len(candidates)]
	for i := range candidates {
		found[count] = start + int32(i)
		outside := (uint64(w.width) - uint64(candidates[i].x-w.left)) | (uint64(w.height) - uint64(candidates[i].y-w.top))
		count += int(^outside >> 63)
	}
	return found[:count]
}

// scan tests every shape from a level up, for when that is less work than visiting cells.
func (g *Shapes) scan(found []int32, s *Shape, level uint8, effort int) ([]int32, int) {
	for i := range min(len(g.added), effort) {
		var c Shape
		if g.expand(&c, &g.added[i]) >= level && c.Overlaps(s) {
			found = append(found, int32(i))
		}
	}
	return found, effort - len(g.added)
}

// Near is Overlapping for a box. It may also find shapes that are one unit away.
func (g *Shapes) Near(found []int32, b Box, effort int) (_ []int32, left int) {
	if g.levels == 0 {
		return found, effort
	}
	s := shapeAround(b)
	return g.Overlapping(found, &s, effort)
}
