package spatial

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/vm/fix"
)

func at(x, y int32) fix.Vec { return fix.Vec{X: fix.FromInt(x), Y: fix.FromInt(y)} }

// anyScale gives piles, clusters and the world's edges alike.
func anyScale(r *rand.Rand) func() fix.Fix {
	shifts := []int{r.IntN(32), r.IntN(32), 31}
	return func() fix.Fix { return fix.Fix(int32(r.Uint32()) >> shifts[r.IntN(len(shifts))]) }
}

func TestOverlaps(t *testing.T) {
	box := func(x, y, size int32) Shape { return NewShape(at(x, y), fix.Vec{}, at(size, size), 0) }
	circle := func(x, y, radius int32) Shape { return NewShape(at(x, y), fix.Vec{}, fix.Vec{}, fix.FromInt(radius)) }
	for name, c := range map[string]struct {
		a, b Shape
		want bool
	}{
		"boxes":               {box(0, 0, 8), box(7, 7, 8), true},
		"boxes edge to edge":  {box(0, 0, 8), box(8, 0, 8), false},
		"circles":             {circle(0, 0, 3), circle(3, 4, 3), true},
		"circles that graze":  {circle(0, 0, 3), circle(3, 4, 2), false},
		"circle off a corner": {box(0, 0, 8), circle(7, 8, 5), false},
		"circle at a side":    {box(0, 0, 8), circle(0, 8, 5), true},
		"circle inside":       {box(0, 0, 80), circle(1, 1, 1), true},
		"opposite edges":      {box(-8388608, 0, 8), box(8388607, 0, 8), false},
	} {
		require.Equal(t, c.want, c.a.Overlaps(&c.b), name)
		require.Equal(t, c.want, c.b.Overlaps(&c.a), name)
	}
}

func TestShapesAgreeWithTestingEveryPair(t *testing.T) {
	var grid Shapes
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		place, size := anyScale(r), anyScale(r)
		shapes := make([]Shape, r.IntN(150))
		grid.Clear()
		for i := range shapes {
			shapes[i] = NewShape(fix.Vec{X: place(), Y: place()}, fix.Vec{X: size()}, fix.Vec{X: size(), Y: size()}, size())
			grid.Add(shapes[i])
		}
		grid.Build()
		for _, s := range shapes {
			var want []int32
			for id := range shapes {
				if s.Overlaps(&shapes[id]) {
					want = append(want, int32(id))
				}
			}
			got, left := grid.Overlapping(nil, &s, math.MaxInt32)
			slices.Sort(got)
			require.True(t, left >= 0 && slices.Equal(want, got), "seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// Handlers start in this order, so replays rest on it.
func TestOverlapsComeByLevelRowColumnAndID(t *testing.T) {
	var grid Shapes
	for _, s := range [][3]int32{{17, 17, 8}, {15, 17, 8}, {16, 16, 40}, {17, 15, 8}, {15, 15, 8}, {14, 14, 8}} {
		grid.Add(NewShape(at(s[0], s[1]), fix.Vec{}, at(s[2], s[2]), 0))
	}
	for far := range int32(20) {
		grid.Add(NewShape(at(1000+50*far, 0), fix.Vec{}, at(8, 8), 0))
	}
	grid.Build()
	got, _ := grid.Overlapping(nil, new(grid.Shape(0)), math.MaxInt32)
	require.Equal(t, []int32{4, 5, 3, 1, 0, 2}, got)
}

func TestWithinAgreesWithLookingAtAll(t *testing.T) {
	var grid Points
	var search Search
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 2))
		place := anyScale(r)
		points := make([]fix.Vec, r.IntN(400))
		grid.Clear()
		for i := range points {
			points[i] = fix.Vec{X: place(), Y: place()}
			grid.Add(points[i], int32(i))
		}
		grid.Build()
		for except := range int32(min(len(points), 10)) {
			from, reach := points[r.IntN(len(points))], place()
			var want []Neighbour
			for id, p := range points {
				distance := squared(int64(p.X)-int64(from.X), int64(p.Y)-int64(from.Y))
				if int32(id) != except && reach >= 0 && distance <= squared(int64(reach), 0) {
					want = append(want, Neighbour{distance, int32(id)})
				}
			}
			slices.SortStableFunc(want, func(a, b Neighbour) int { return cmp.Compare(a.distance, b.distance) })
			require.True(t, slices.Equal(want, search.Within(&grid, from, reach, except)), "seed %d", seed)
		}
	}
}

func TestAPileCostsNoMoreThanTheEffortAllowed(t *testing.T) {
	var grid Shapes
	shape := NewShape(at(5, 5), fix.Vec{}, at(2, 2), 0)
	for range 10_000 {
		grid.Add(shape)
	}
	grid.Build()
	found, left := grid.Overlapping(nil, &shape, 100)
	require.Negative(t, left)
	require.Len(t, found, 100)
}

func TestPointsAgreeWithLookingAtAll(t *testing.T) {
	var grid Points
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		place, anywhere := anyScale(r), anyScale(r)
		points := make([]fix.Vec, r.IntN(400))
		grid.Clear()
		for i := range points {
			points[i] = fix.Vec{X: place(), Y: place()}
			grid.Add(points[i], int32(i))
		}
		grid.Build()
		for except := range int32(min(len(points), 30)) {
			for _, from := range []fix.Vec{points[except], {X: anywhere(), Y: anywhere()}} {
				for _, reach := range []fix.Fix{Anywhere, place()} {
					got, _ := grid.Nearest(from, reach, except)
					require.Equal(t, nearestOfAll(points, from, reach, except), got, "seed %d", seed)
				}
			}
		}
	}
}

func nearestOfAll(points []fix.Vec, from fix.Vec, reach fix.Fix, except int32) int32 {
	best, least := None, uint64(0)
	for id, p := range points {
		distance := squared(int64(p.X)-int64(from.X), int64(p.Y)-int64(from.Y))
		inReach := reach == Anywhere || reach >= 0 && distance <= squared(int64(reach), 0)
		if int32(id) != except && inReach && (best == None || distance < least) {
			best, least = int32(id), distance
		}
	}
	return best
}

func TestNeitherAPileNorAStraySlowsTheSearch(t *testing.T) {
	var grid Points
	for i := range int32(10_000) {
		grid.Add(at(i%100, i/100), 2*i)
		grid.Add(at(50, 50), 2*i+1)
	}
	grid.Add(at(8_000_000, 8_000_000), 20_000)
	grid.Build()
	id, effort := grid.Nearest(at(50, 50), Anywhere, 1)
	require.Equal(t, int32(3), id)
	require.Less(t, effort, 200)
}

func TestABatchFindsWhatSingleQuestionsDo(t *testing.T) {
	var grid Shapes
	var batch Batch
	together := 0
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		place, size := anyScale(r), anyScale(r)
		if seed%2 == 0 {
			place, size = func() fix.Fix { return fix.Fix(r.IntN(60_000)) }, func() fix.Fix { return fix.Fix(r.IntN(3000)) }
		}
		shape := func() Shape {
			return NewShape(fix.Vec{X: place(), Y: place()}, fix.Vec{X: size()}, fix.Vec{X: size(), Y: size()}, size()*fix.Fix(r.IntN(2)))
		}
		grid.Clear()
		for range r.IntN(200) {
			grid.Add(shape())
		}
		grid.Build()
		effort := []int{8, 40, math.MaxInt32}[r.IntN(3)]
		want, wantCut := []Pair{}, None
		batch.Asked = batch.Asked[:0]
		for asker := range int32(60) {
			batch.Asked = append(batch.Asked, shape())
			ids, left := grid.Overlapping(nil, &batch.Asked[asker], effort)
			for _, id := range ids {
				want = append(want, Pair{asker, id})
			}
			if left < 0 {
				wantCut = asker
			}
		}
		got, cut := batch.Overlapping(&grid, effort, math.MaxInt32)
		require.True(t, slices.Equal(want, got) && cut == wantCut, "seed %d: got %v and %d, want %v and %d", seed, got, cut, want, wantCut)
		together += len(batch.Asked) - len(batch.unusual)
	}
	require.Greater(t, together, 5000, "the test must reach the batch's own loops")
}

func TestAJoinFindsWhatSingleQuestionsDo(t *testing.T) {
	var arena Arena
	var join Join
	var batch Batch
	grid := Shapes{Arena: &arena}
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 2))
		count, sizes, effort := r.IntN(1500), 1+r.IntN(3), []int{12, math.MaxInt32}[r.IntN(2)]
		arena.Reset()
		grid.Resize(count, sizes)
		for size := range sizes {
			grid.PutSize(size, NewShape(fix.Vec{}, fix.Vec{X: math.MaxInt32}, at(r.Int32N(30), r.Int32N(8)), fix.Fix(r.IntN(2000))))
		}
		for id := range count {
			side := []int32{4, 500}[min(r.IntN(8), 1)] // some lie in a pile
			grid.Put(id, r.IntN(sizes), at(r.Int32N(side), r.Int32N(side)))
		}
		grid.Build()
		for part := range join.Begin(&grid, effort, 2) {
			join.Do(part%2, part)
		}
		join.End()
		from := r.Int32N(int32(count)/2 + 1)
		want, wantCut := []Pair{}, None
		for asker := from; asker < int32(count); asker++ {
			ids, left := grid.Overlapping(nil, new(grid.Shape(asker)), effort)
			for _, id := range slices.DeleteFunc(ids, func(id int32) bool { return id == asker }) {
				want = append(want, Pair{asker, id})
			}
			if left < 0 {
				wantCut = asker
			}
		}
		got, cut := join.Overlapping(&batch, from, int32(count), math.MaxInt32)
		require.True(t, slices.Equal(want, got) && cut == wantCut, "seed %d: %d pairs and %d, not %d and %d", seed, len(got), cut, len(want), wantCut)
	}
}
