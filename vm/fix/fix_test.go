package fix_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/vm/fix"
)

// The tests of package arith compare the arithmetic with math/big.

func Example() {
	speed := fix.FromInt(3).Div(fix.FromInt(2))
	step := fix.Vec{X: 3 * fix.One, Y: -4 * fix.One}.Scale(speed)
	fmt.Println(speed, step, step.Magnitude(), step.X.Round())
	// Output: 1.5 {4.5 -6.0} 7.5 5
}

func TestCosineTable(t *testing.T) {
	for raw := range 256 {
		want := fix.Fix(math.Trunc(2048*math.Cos(2*math.Pi*float64(raw)/256))) >> 3
		angle := fix.Fix(raw)
		assert.Equal(t, want, angle.Cos())
		assert.Equal(t, want, (angle - 5*fix.One).Cos())
		assert.Equal(t, want, (angle + fix.One/4).Sin())
	}
}

// readBack truncates a decimal toward zero, as a literal does.
func readBack(decimal *big.Rat) int64 {
	return new(big.Int).Quo(new(big.Int).Lsh(decimal.Num(), 8), decimal.Denom()).Int64()
}

func TestStringIsTheShortestThatReadsBack(t *testing.T) {
	for _, whole := range []int64{0, 41, 8388607} {
		for raw := whole * 256; raw < whole*256+256; raw++ {
			want := ""
			for digits, scale := 1, int64(10); want == ""; digits, scale = digits+1, scale*10 {
				for n := raw * scale / 256; want == "" && n <= raw*scale/256+1; n++ {
					if decimal := big.NewRat(n, scale); readBack(decimal) == raw {
						want = decimal.FloatString(digits)
					}
				}
			}
			require.Equal(t, want, fix.Fix(raw).String())
			require.Equal(t, want, strings.TrimPrefix(fix.Fix(-raw).String(), "-"))
		}
	}
	assert.Equal(t, "-8388608.0", fix.Fix(math.MinInt32).String())
}

func TestRootsAtPerfectSquares(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 10000 {
		k := fix.Fix(1 + r.Int32N(math.MaxInt32/5))
		require.Equal(t, 5*k, fix.Vec{X: 3 * k, Y: -4 * k}.Magnitude())
		require.Equal(t, 5*k-1, fix.Vec{X: 3 * k, Y: 4*k - 1}.Magnitude())

		n := fix.Fix(1 + r.Int32N(46340))
		require.Equal(t, 16*n, (n * n).Sqrt())
		require.Less(t, (n*n - 1).Sqrt(), 16*n)
	}
	assert.Zero(t, (-fix.One).Sqrt())
}

func TestVec(t *testing.T) {
	v, w := fix.Vec{X: 1, Y: 2}, fix.Vec{X: 10, Y: 30}
	assert.Equal(t, fix.Vec{X: 11, Y: 32}, v.Add(w))
	assert.Equal(t, fix.Vec{X: -9, Y: -28}, v.Sub(w))
	assert.Equal(t, -0.00390625, fix.Fix(-1).Float64())
}
