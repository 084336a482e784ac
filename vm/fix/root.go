package fix

import "math"

// Sqrt returns the square root of f, rounded down, or 0 if f is negative.
func (f Fix) Sqrt() Fix { return Fix(wholeRoot(uint64(max(f, 0)) << fractionBits)) }

// wholeRoot returns the greatest r with r*r <= n, for n up to 2^63.
//
// The hardware root is only a first guess, at most one away. The integer
// corrections make the result exact, and so the same on every platform.
func wholeRoot(n uint64) uint64 {
	r := uint64(int64(math.Sqrt(float64(int64(n>>1))*2))) + 1
	for r*r > n {
		r--
	}
	return r
}
