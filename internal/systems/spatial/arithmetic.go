package spatial

import (
	"math"
	"math/bits"
)

func clamp(v, low, high int64) int64 { return min(max(v, low), high) }

// abs is written so that Go never makes a branch of it.
func abs(v int64) int64 { return (v ^ v>>63) - v>>63 }

func sign(v int64) int64 { return clamp(v, -1, 1) }

// squared returns x² + y² for parts below 2³², or the largest uint64 if that is less.
func squared(x, y int64) uint64 {
	sum, carry := bits.Add64(uint64(x*x), uint64(y*y), 0)
	if carry != 0 {
		return math.MaxUint64
	}
	return sum
}

// Moment is how far along a move something happens, from 0 to whole. It is fine
// enough to keep apart any two units on the longest move.
type Moment int64

const (
	momentBits        = 40
	whole      Moment = 1 << momentBits
	// never comes after the end of any move.
	never = whole + 1
)

// momentOf returns part/total for a total above zero: -1 if that is before the start, never if after the end.
func momentOf(part, total int64) Moment {
	switch {
	case part < 0:
		return -1
	case part > total:
		return never
	}
	quotient, _ := bits.Div64(uint64(part)>>(64-momentBits), uint64(part)<<momentBits, uint64(total))
	return Moment(quotient)
}

// of returns how much of a move is done by the moment, to the nearest unit.
func (m Moment) of(move Point) (done Point) {
	for a, distance := range move {
		high, low := bits.Mul64(uint64(abs(distance)), uint64(m))
		done[a] = sign(distance) * int64(((high<<(65-momentBits)|low>>(momentBits-1))+1)>>1)
	}
	return done
}

// root returns the square root of a number of up to 124 bits, rounded down. It is exact up to 62.
func root(high, low uint64) int64 {
	dropped := 0
	for ; high != 0 || low >= 1<<62; dropped++ {
		high, low = high>>2, high<<62|low>>2
	}
	// The float is only a first guess, so no platform can change the answer.
	r := uint64(math.Sqrt(float64(low)))
	for r*r > low {
		r--
	}
	for (r+1)*(r+1) <= low {
		r++
	}
	return int64(r << dropped)
}
