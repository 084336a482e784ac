package fix

import "math"

// FromFloat returns the Fix nearest to x, rounding halves away from zero. It gives
// the smallest or largest Fix for an x beyond them, and 0 for a NaN.
func FromFloat(x float64) Fix {
	raw := math.Round(x * float64(One))
	if math.IsNaN(raw) {
		return 0
	}
	return Fix(min(max(raw, math.MinInt32), math.MaxInt32))
}

// V returns the vector nearest to (x, y), as in fix.V(8, -0.5).
func V(x, y float64) Vec { return Vec{FromFloat(x), FromFloat(y)} }
