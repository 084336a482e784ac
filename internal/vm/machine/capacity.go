package machine

import "slices"

// largeLength is the length from which copying a slice is slow enough to be avoided.
const largeLength = 64 << 10

// grown is [slices.Grow], except that a large slice goes up in powers of four, as
// far as the default limit. Go would add a quarter each time, and so copy five
// times the limit for a script that runs into it.
func grown(words []int32, more int) []int32 {
	const most = defaultBytes / wordBytes
	needed := len(words) + more
	if needed <= max(cap(words), largeLength) || needed > most {
		return slices.Grow(words, more)
	}
	room := largeLength
	for room < needed {
		room *= 4
	}
	return append(make([]int32, 0, room), words...)
}

// trimmed returns s with no spare capacity if it has far more than it needs, so
// that a burst does not hold memory that no limit counts.
func trimmed[T task | int32 | channel | result](s []T, elemBytes int) []T {
	const keptBytes = 48 << 10
	if cap(s) > 4*len(s) && cap(s)*elemBytes > keptBytes {
		return append([]T(nil), s...)
	}
	return s
}
