package spatial

import (
	"cmp"
	"math/bits"
	"slices"
)

// joinedAtOnce is how many shapes make one part of a join.
const joinedAtOnce = 256

// Join finds what each shape of a set overlaps in that same set. It asks in the order of
// the cells, so that it reads the set from end to end and not at random. Begin it, do
// each of its parts on any goroutine, and End it. The zero value is ready.
type Join struct {
	shapes  *Shapes
	effort  int
	workers []*joiner
	// pairs is in order of asker. One whose ID is None stands for a shape that is too much work for a batch.
	pairs, spare []Pair
}

type joiner struct {
	Batch
	found []Pair
	_     [64]byte // keeps two workers off one cache line
}

// Begin returns the number of parts.
func (j *Join) Begin(g *Shapes, effort, workers int) int {
	j.shapes, j.effort = g, effort
	for len(j.workers) < workers {
		j.workers = append(j.workers, new(joiner))
	}
	for _, w := range j.workers {
		w.found = w.found[:0]
	}
	return (g.Len() + joinedAtOnce - 1) / joinedAtOnce
}

// Do does a part. No two goroutines may have the same worker number at once.
func (j *Join) Do(worker, part int) {
	g, w := j.shapes, j.workers[worker]
	askers := g.sorted[part*joinedAtOnce : min((part+1)*joinedAtOnce, g.Len())]
	w.Asked = Resize(w.Asked, len(askers))
	for i := range askers {
		g.expand(&w.Asked[i], &askers[i].placed)
	}
	for _, pair := range w.findUsual(g, j.effort, part*joinedAtOnce) {
		w.found = append(w.found, Pair{askers[pair.Asker].id, pair.ID})
	}
	for _, asker := range w.unusual {
		w.found = append(w.found, Pair{askers[asker].id, None})
	}
}

// End puts the pairs in order, by a radix sort that keeps each asker's as they were found.
func (j *Join) End() {
	const digitBits = 9
	first := j.workers[0]
	for _, w := range j.workers[1:] {
		first.found = append(first.found, w.found...)
	}
	j.spare = Take(j.shapes.Arena, j.spare, len(first.found))
	from, to := first.found, j.spare
	for shift := 0; shift < bits.Len(uint(j.shapes.Len())); shift += digitBits {
		var starts [1 << digitBits]int32
		digit := func(p Pair) int32 { return p.Asker >> (shift & 31) & (1<<digitBits - 1) }
		for _, p := range from {
			starts[digit(p)]++
		}
		countsToStarts(starts[:], 0)
		for _, p := range from {
			to[starts[digit(p)]] = p
			starts[digit(p)]++
		}
		from, to = to, from
	}
	j.pairs = from
}

// Overlapping is [Batch.Overlapping] for the set's own shapes from one id up to another,
// and leaves out each one itself. Askers go by their ids.
func (j *Join) Overlapping(b *Batch, from, to int32, most int) (pairs []Pair, cutShort int32) {
	place := func(asker int32) int {
		i, _ := slices.BinarySearchFunc(j.pairs, asker, func(p Pair, asker int32) int { return cmp.Compare(p.Asker, asker) })
		return i
	}
	b.pairs, cutShort = b.pairs[:0], None
	for _, pair := range j.pairs[place(from):place(to)] {
		if pair.ID != None {
			b.pairs = append(b.pairs, pair)
		} else if shape := j.shapes.Shape(pair.Asker); !b.askAlone(j.shapes, &shape, pair.Asker, pair.Asker, j.effort, most) {
			cutShort = pair.Asker
		}
	}
	return b.pairs, cutShort
}
