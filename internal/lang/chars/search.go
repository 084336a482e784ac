package chars

// twoWay is the search of Crochemore and Perrin: linear time and no memory. It splits
// part where it is least periodic, matches the right half forward, then the left half.
func twoWay(s, part string) int {
	if len(part) > len(s) {
		return -1
	}
	split, period := greatestSuffix(part, false)
	if other, otherPeriod := greatestSuffix(part, true); other > split {
		split, period = other, otherPeriod
	}
	// After a shift by the period of a periodic part, its first overlap bytes match already.
	overlap := len(part) - period
	if part[:split] != part[period:period+split] {
		period, overlap = max(split, len(part)-split)+1, 0
	}
	for at, matched := 0, 0; at+len(part) <= len(s); {
		i := max(split, matched)
		for i < len(part) && part[i] == s[at+i] {
			i++
		}
		switch {
		case i < len(part):
			at, matched = at+i-split+1, 0
		case matched >= split || part[matched:split] == s[at+matched:at+split]:
			return at
		default:
			at, matched = at+period, overlap
		}
	}
	return -1
}

// greatestSuffix returns the start and the period of the suffix of s that sorts
// last, by the order of bytes or by its reverse.
func greatestSuffix(s string, reversed bool) (start, period int) {
	period = 1
	for rival, agreed := 1, 0; rival+agreed < len(s); {
		switch a, b := s[rival+agreed], s[start+agreed]; {
		case a == b && agreed+1 < period:
			agreed++
		case a == b:
			rival, agreed = rival+period, 0
		case a < b != reversed:
			rival, agreed = rival+agreed+1, 0
			period = rival - start
		default:
			start, rival, agreed, period = rival, rival+1, 0, 1
		}
	}
	return start, period
}
