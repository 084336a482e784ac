package spatial

import "slices"

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// withZeros appends n zero values.
func withZeros[T any](s []T, n int) []T {
	s = slices.Grow(s, n)[:len(s)+n]
	clear(s[len(s)-n:])
	return s
}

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
