// Package grow is for the slices that are as long as a script, which may have millions of tokens.
package grow

// Append doubles a slice that is full. Go's append adds only a quarter to a long one, and so
// leaves four times its final size in garbage.
func Append[T any](s []T, item T) []T {
	if len(s) == cap(s) {
		s = append(make([]T, 0, max(2*len(s), 8)), s...)
	}
	return append(s, item)
}
