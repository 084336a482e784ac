package arith

import "math"

// FixOf returns the raw value of the fix nearest to x, as fix.FromFloat does, and
// whether x is within a fix's range. It calls nothing, so the interpreter can inline it.
func FixOf(x float64) (raw int32, fits bool) {
	x *= 256
	whole := int64(x)
	// Twice the fraction is exact, and reaches 1 or -1 just when x rounds away from zero.
	return int32(whole + int64(2*(x-float64(whole)))), x > math.MinInt32-0.5 && x < math.MaxInt32+0.5
}
