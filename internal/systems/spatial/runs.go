package spatial

import "slices"

// Resize returns n items of any value, in the memory of s if that is enough. Otherwise
// it leaves room to spare, so that a number that wavers soon stops allocating.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, n+n/16+min(n, 512))
}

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
