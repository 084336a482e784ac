package machine

import "slices"

// largeLength is the length from which copying a slice is slow enough to be avoided.
const largeLength = 64 << 10

// keptBytes is the size up to which a slice keeps its capacity, however little it needs.
const keptBytes = 48 << 10

// grown is [slices.Grow], except that a large slice goes up in powers of four, as
// far as the default limit, and by half after that. Go would add a quarter each
// time, and so copy five times the limit for a script that runs into it.
func grown[T int32 | byte](s []T, more int) []T {
	needed := len(s) + more
	if needed <= max(cap(s), largeLength) {
		return slices.Grow(s, more)
	}
	room := largeLength
	for room < needed {
		room *= 4
	}
	if room*sizeOf[T]() > defaultBytes {
		room = needed + needed/2
	}
	return append(make([]T, 0, room), s...)
}

// trimmed returns s with no spare capacity if it has far more than it needs, so
// that a burst does not hold memory that no limit counts.
func trimmed[T task | int32 | channel | result](s []T, elemBytes int) []T {
	if cap(s) > 4*len(s) && cap(s)*elemBytes > keptBytes {
		return append([]T(nil), s...)
	}
	return s
}

// shortened returns s[:length] after a sweep that leaves needed elements in use. It keeps
// room for as many as s had, since a script that made so much garbage will do so again,
// and adds a share of that room to spare, so that the host's limits see it.
func shortened[T int32 | byte | heapString | collection](tr *tracer, s []T, length, needed int, spare *int64) []T {
	const mostElemBytes, share = 32, 8 // sizes that are the same on every platform
	elemBytes, expected := sizeOf[T](), len(s)
	if elemBytes > wordBytes {
		elemBytes = mostElemBytes
	}
	if tr.freesAll {
		expected = needed
	}
	*spare += int64(max((expected-needed)*elemBytes-keptBytes, 0) / share)
	if cap(s) > 8*expected && cap(s)*elemBytes > keptBytes {
		return append(make([]T, 0, needed), s[:length]...)
	}
	return s[:length]
}

// takeSlot returns the index of a free slot, or of a new one.
func takeSlot[T heapString | collection](slots *[]T, free *[]int32) int32 {
	if last := len(*free) - 1; last >= 0 {
		slot := (*free)[last]
		*free = (*free)[:last]
		return slot
	}
	if len(*slots) == cap(*slots) {
		*slots = slices.Grow(*slots, len(*slots)+1)
	}
	*slots = (*slots)[:len(*slots)+1]
	return int32(len(*slots) - 1)
}

// listFreeSlots returns how many slots reach to the last one in use, and lists
// the free ones among them so that takeSlot takes the lowest first.
func listFreeSlots(free *[]int32, inUse []bool) (length int) {
	list := (*free)[:0]
	for slot, isUsed := range slices.Backward(inUse) {
		if isUsed {
			length = max(length, slot+1)
		} else if length > 0 {
			list = append(list, int32(slot))
		}
	}
	if cap(list) > 8*len(inUse) {
		list = trimmed(list, wordBytes)
	}
	*free = list
	return length
}
