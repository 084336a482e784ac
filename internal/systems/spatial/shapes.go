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
// that holds its centre, so a huge one costs no more than a small one. Cells
// are hashed, so the world has no bounds.
type Shapes struct {
	added []gridShape
	// sorted holds the shapes by bucket; bucket b ends where ends[b] says.
	sorted []gridShape
	ends   []int32
	// levels has bit n set if there is a shape of level n, and reach[n] is the longest reach among those.
	levels uint64
	reach  [64]int64
}

type gridShape struct {
	Shape
	id    int32
	level uint8
}

// Clear empties the set.
func (g *Shapes) Clear() { g.added = g.added[:0] }

// Add puts a shape in the set. Its id is the number added before it.
func (g *Shapes) Add(s Shape) {
	level := max(finestLevel, bits.Len64(uint64(2*max(s.reach()))))
	g.added = append(g.added, gridShape{Shape: s, id: int32(len(g.added)), level: uint8(level)})
}

// Build prepares for queries after the last Add.
func (g *Shapes) Build() {
	g.levels, g.reach = 0, [64]int64{}
	g.ends = resize(g.ends, 2<<bits.Len(uint(len(g.added))))
	g.sorted = resize(g.sorted, len(g.added))
	clear(g.ends)
	for i := range g.added {
		s := &g.added[i]
		g.levels |= 1 << s.level
		g.reach[s.level] = max(g.reach[s.level], max(s.reach()))
		g.ends[g.bucket(s.level, s.x>>s.level, s.y>>s.level)]++
	}
	countsToStarts(g.ends, 0)
	for i := range g.added {
		s := &g.added[i]
		end := &g.ends[g.bucket(s.level, s.x>>s.level, s.y>>s.level)]
		g.sorted[*end] = *s
		*end++
	}
}

// bucket keeps the cells of a row side by side, which spares the cache.
func (g *Shapes) bucket(level uint8, column, row int64) int {
	scattered := (uint64(row)<<6 | uint64(level)) * 0x9E3779B97F4A7C15 >> 32
	return int((scattered + uint64(column)) & uint64(len(g.ends)-1))
}

// Overlapping appends the ids of the shapes that overlap s to found. It gives
// up, and reports false, rather than look at more than effort cells and shapes.
func (g *Shapes) Overlapping(found []int32, s Shape, effort int) (_ []int32, complete bool) {
	reachX, reachY := s.reach()
	for levels := g.levels; levels != 0; levels &= levels - 1 {
		level := uint8(bits.TrailingZeros64(levels))
		spanX, spanY := reachX+g.reach[level], reachY+g.reach[level]
		left, right := (s.x-spanX)>>level, (s.x+spanX)>>level
		top, bottom := (s.y-spanY)>>level, (s.y+spanY)>>level
		if (right-left+1)*(bottom-top+1) > int64(len(g.added)) {
			return g.scan(found, &s, level, effort)
		}
		for row := top; row <= bottom; row++ {
			for column := left; column <= right; column++ {
				candidates := run(g.sorted, g.ends, g.bucket(level, column, row), 0)
				for i := range min(len(candidates), effort) {
					c := &candidates[i]
					if c.level == level && c.x>>level == column && c.y>>level == row && c.Overlaps(&s) {
						found = append(found, c.id)
					}
				}
				if effort -= 1 + len(candidates); effort < 0 {
					return found, false
				}
			}
		}
	}
	return found, true
}

// scan tests every shape from a level up, for when that is less work than visiting cells.
func (g *Shapes) scan(found []int32, s *Shape, level uint8, effort int) ([]int32, bool) {
	for i := range min(len(g.added), effort) {
		if c := &g.added[i]; c.level >= level && c.Overlaps(s) {
			found = append(found, c.id)
		}
	}
	return found, len(g.added) <= effort
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// countsToStarts turns the size of each run into its start. Placing the items then leaves its end.
func countsToStarts(counts []int32, first int32) {
	for i, count := range counts {
		counts[i], first = first, first+count
	}
}

// run returns the i-th run of items, the first of which starts at first.
func run[T any](items []T, ends []int32, i int, first int32) []T {
	if i > 0 {
		first = ends[i-1]
	}
	return items[first:ends[i]]
}
