package arith_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/internal/lang/arith"
)

// definition gives an operation's exact result, or nil where a script faults.
type definition func(a, b *big.Int) *big.Int

func z() *big.Int                { return new(big.Int) }
func scaled(n *big.Int) *big.Int { return z().Lsh(n, 8) }
func count(n *big.Int) uint      { return uint(z().Mod(n, big.NewInt(32)).Int64()) }

func dividing(f definition) definition {
	return func(a, b *big.Int) *big.Int {
		if b.Sign() == 0 {
			return nil
		}
		return f(a, b)
	}
}

// bySign gives one of three results as a is less than, equal to or greater than b.
func bySign(results ...int64) definition {
	return func(a, b *big.Int) *big.Int { return big.NewInt(results[a.Cmp(b)+1]) }
}

func flooredAfterAdding(n int64) definition {
	return func(a, _ *big.Int) *big.Int { return z().Div(z().Add(a, big.NewInt(n)), big.NewInt(256)) }
}

var definitions = map[arith.Op]definition{
	arith.Add:           z().Add,
	arith.Sub:           z().Sub,
	arith.Mul:           z().Mul,
	arith.Div:           dividing(z().Div),
	arith.Mod:           dividing(z().Mod),
	arith.Quo:           dividing(z().Quo),
	arith.Rem:           dividing(z().Rem),
	arith.FixMul:        func(a, b *big.Int) *big.Int { return z().Rsh(z().Mul(a, b), 8) },
	arith.FixDiv:        dividing(func(a, b *big.Int) *big.Int { return z().Quo(scaled(a), b) }),
	arith.FixQuo:        dividing(func(a, b *big.Int) *big.Int { return scaled(z().Quo(a, b)) }),
	arith.And:           z().And,
	arith.Or:            z().Or,
	arith.Shl:           func(a, b *big.Int) *big.Int { return z().Lsh(a, count(b)) },
	arith.Shr:           func(a, b *big.Int) *big.Int { return z().Rsh(a, count(b)) },
	arith.Min:           func(a, b *big.Int) *big.Int { return bySign(a.Int64(), a.Int64(), b.Int64())(a, b) },
	arith.Max:           func(a, b *big.Int) *big.Int { return bySign(b.Int64(), a.Int64(), a.Int64())(a, b) },
	arith.Magnitude:     func(a, b *big.Int) *big.Int { return z().Sqrt(z().Add(z().Mul(a, a), z().Mul(b, b))) },
	arith.CompareIntFix: func(a, b *big.Int) *big.Int { return bySign(-1, 0, 1)(scaled(a), b) },
	arith.CompareFixInt: func(a, b *big.Int) *big.Int { return bySign(-1, 0, 1)(a, scaled(b)) },
	arith.Eq:            bySign(0, 1, 0),
	arith.Ne:            bySign(1, 0, 1),
	arith.Lt:            bySign(1, 0, 0),
	arith.Le:            bySign(1, 1, 0),
	arith.Gt:            bySign(0, 0, 1),
	arith.Ge:            bySign(0, 1, 1),
	arith.Neg:           func(a, _ *big.Int) *big.Int { return z().Neg(a) },
	arith.Complement:    func(a, _ *big.Int) *big.Int { return z().Not(a) },
	arith.Abs:           func(a, _ *big.Int) *big.Int { return z().Abs(a) },
	arith.ToFix:         func(a, _ *big.Int) *big.Int { return scaled(a) },
	arith.Floor:         flooredAfterAdding(0),
	arith.Ceil:          flooredAfterAdding(255),
	arith.Round:         flooredAfterAdding(128),
	arith.Sqrt: func(a, _ *big.Int) *big.Int {
		if a.Sign() < 0 {
			return nil
		}
		return z().Sqrt(scaled(a))
	},
}

func TestAgainstBigIntegers(t *testing.T) {
	words := []int32{0, 1, -1, 2, 31, 32, 127, 128, -128, 255, 256, -256, 1 << 23, -1 << 23, math.MaxInt32, math.MinInt32, math.MinInt32 + 1}
	r := rand.New(rand.NewPCG(1, 2))
	for range 120 {
		words = append(words, int32(r.Uint32())>>r.IntN(32))
	}
	for op, define := range definitions {
		for _, a := range words {
			for _, b := range words {
				want := define(big.NewInt(int64(a)), big.NewInt(int64(b)))
				if got, ok := arith.Eval(op, a, b); ok != (want != nil) || ok && got != int32(want.Int64()) {
					t.Fatalf("operation %d on %d and %d gave %d, %t; want %v wrapped", op, a, b, got, ok, want)
				}
			}
		}
	}
}

func TestTheOtherOperations(t *testing.T) {
	for _, c := range []struct {
		op      arith.Op
		a, want int32
	}{{arith.Not, 0, 1}, {arith.Not, 1, 0}, {arith.Sin, 64, 256}, {arith.Cos, 128, -256}} {
		got, _ := arith.Eval(c.op, c.a, 0)
		assert.Equal(t, c.want, got)
	}
}
