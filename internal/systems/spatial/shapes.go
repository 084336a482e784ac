package spatial

import (
	"math/bits"
	"slices"
)

// finestLevel makes the smallest cell 16 pixels wide.
const finestLevel = 12

// Shapes is a set of shapes to test others against. The zero value is empty.
//
// A shape of level n is at most 2ⁿ wide and is kept only in the 2ⁿ-wide cell
// that holds its centre, so a huge one costs no more than a small one. Rows of
// cells start at hashed places in one ring of buckets, so the world has no bounds.
type Shapes struct {
	added []Shape
	// buckets has the bucket of each added shape.
	buckets []int32
	// sorted holds the shapes by bucket; bucket b goes from starts[b] to starts[b+1]. A few spare ones follow.
	sorted []sortedShape
	starts []int32
	mask   uint64
	// levels has bit n set if there is a shape of level n, and reach[n] is the longest reach among those.
	levels uint64
	reach  [40]int64
}

// sortedShape is enough to rule most shapes out, and small so that a row of cells fits a cache line or two.
type sortedShape struct {
	// x and y are the low halves of the centre.
	x, y uint32
	id   int32
}

// Clear empties the set.
func (g *Shapes) Clear() { g.added = g.added[:0] }

// Add puts a shape in the set. Its id is the number added before it.
func (g *Shapes) Add(s Shape) { g.added = append(g.added, s) }

// Resize makes it a set of so many shapes, each of which must then be given through Shape.
func (g *Shapes) Resize(count int) { g.added = Resize(g.added, count) }

// AddBox is Add for a shape that covers a box, and may cover one unit more.
func (g *Shapes) AddBox(b Box) { g.Add(shapeAround(b)) }

// Shape returns the shape with an id.
func (g *Shapes) Shape(id int32) *Shape { return &g.added[id] }

func (s *Shape) level() uint8 {
	return uint8(max(finestLevel, bits.Len64(uint64(2*max(s.reach())))))
}

// Build prepares for queries after the last Add.
func (g *Shapes) Build() {
	count := 2 << bits.Len(uint(len(g.added)))
	g.levels, g.mask = 0, uint64(count-1)
	clear(g.reach[:])
	g.starts = withZeros(g.starts[:0], count+2)
	g.sorted, g.buckets = Resize(g.sorted, len(g.added)+siftedAtOnce), Resize(g.buckets, len(g.added))
	counts := g.starts[1:]
	added, buckets, sorted := g.added, g.buckets, g.sorted
	// Neighbours mostly have the same size.
	size, level := [3]int32{-1}, uint8(0)
	for i := range added {
		s := &added[i]
		if s.halfWidth != size[0] || s.halfHeight != size[1] || s.radius != size[2] {
			size, level = [3]int32{s.halfWidth, s.halfHeight, s.radius}, s.level()
			g.levels |= 1 << (level & 63)
			g.reach[level] = max(g.reach[level], max(s.reach()))
		}
		bucket := g.bucket(level, s.x>>(level&63), s.y>>(level&63))
		buckets[i] = int32(bucket)
		counts[bucket]++
	}
	countsToStarts(counts, 0)
	for i, bucket := range buckets {
		at := counts[bucket]
		sorted[at], counts[bucket] = sortedShape{uint32(added[i].x), uint32(added[i].y), int32(i)}, at+1
	}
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
				candidates := g.sorted[g.starts[bucket]:g.starts[end]]
				found, effort = window.sift(found, candidates), effort-columns-len(candidates)
			} else {
				found, effort = g.siftByCell(found, &window, bucket, columns, effort)
			}
			// Other rows and levels may share these buckets.
			kept := from
			for _, id := range found[from:] {
				if c := &g.added[id]; c.Overlaps(s) && c.y>>level == row && c.level() == level {
					found[kept] = id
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
		candidates := g.sorted[g.starts[bucket]:g.starts[bucket+1]]
		found = w.sift(found, candidates[:min(len(candidates), effort)])
		effort -= 1 + len(candidates)
	}
	return found, effort
}

// window is a box in the low halves of coordinates, where it may wrap.
type window struct{ left, top, width, height uint32 }

func windowAround(s *Shape, spanX, spanY int64) window {
	const widest = 1<<32 - 1
	return window{uint32(s.x - spanX), uint32(s.y - spanY), uint32(min(2*spanX, widest)), uint32(min(2*spanY, widest))}
}

// sift appends the candidates whose centres are in the window. No processor
// could predict which those are, so it does not branch on them.
func (w *window) sift(found []int32, candidates []sortedShape) []int32 {
	count := len(found)
	found = slices.Grow(found, len(candidates))[:count+len(candidates)]
	for _, c := range candidates {
		found[count] = c.id
		outside := (uint64(w.width) - uint64(c.x-w.left)) | (uint64(w.height) - uint64(c.y-w.top))
		count += int(^outside >> 63)
	}
	return found[:count]
}

// scan tests every shape from a level up, for when that is less work than visiting cells.
func (g *Shapes) scan(found []int32, s *Shape, level uint8, effort int) ([]int32, int) {
	for i := range min(len(g.added), effort) {
		if c := &g.added[i]; c.Overlaps(s) && c.level() >= level {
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
