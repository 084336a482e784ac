// Package arith defines the primitive operations on words. The checker's
// constants, the optimiser's folding and the machine all take them from here,
// so they can't disagree.
package arith

import "github.com/tapir/tapir/vm/fix"

// Op is a primitive operation. Those with no "Fix" in their name serve ints,
// and fixes too where the raw values behave alike.
type Op uint8

// Operations on two words.
const (
	Add Op = iota + 1
	Sub
	Mul
	Div // int /, Euclidean
	Mod // %, Euclidean
	Quo // int //, toward zero
	Rem // %%, with the sign of the left side
	FixMul
	FixDiv // fix /
	FixQuo // fix //
	And
	Or
	Shl
	Shr
	Min
	Max
	Magnitude     // of the fix2 with these parts
	CompareIntFix // -1, 0 or 1, exactly
	CompareFixInt
	Eq
	Ne
	Lt
	Le
	Gt
	Ge

	// Operations on one word.
	Neg
	Not
	Complement
	Abs
	ToFix
	Floor
	Ceil
	Round
	Sqrt
	Sin
	Cos
)

// IsUnary reports whether op takes one word.
func (op Op) IsUnary() bool { return op >= Neg }

// IsComparison reports whether op is one of == != < <= > >=.
func (op Op) IsComparison() bool { return op >= Eq && op <= Ge }

// Divides reports whether op faults when its right side is zero.
func (op Op) Divides() bool {
	return op == Div || op == Mod || op == Quo || op == Rem || op == FixDiv || op == FixQuo
}

// Eval computes op; a unary one ignores b. It reports false where a script
// faults: on dividing by zero and on the root of a negative.
func Eval(op Op, a, b int32) (result int32, ok bool) {
	switch {
	case op.Divides() && b == 0, op == Sqrt && a < 0:
		return 0, false
	case op.IsUnary():
		return unary(op, a), true
	case op.IsComparison():
		return Word(compare(op, a, b)), true
	}
	return binary(op, a, b), true
}

func binary(op Op, a, b int32) int32 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div:
		return EuclideanDiv(a, b)
	case Mod:
		return EuclideanMod(a, b)
	case Quo:
		return a / b
	case Rem:
		return a % b
	case FixMul:
		return int32(fix.Fix(a).Mul(fix.Fix(b)))
	case FixDiv:
		return int32(fix.Fix(a).Div(fix.Fix(b)))
	case FixQuo:
		return int32(fix.FromInt(a / b))
	case And:
		return a & b
	case Or:
		return a | b
	case Shl:
		return a << (b & 31)
	case Shr:
		return a >> (b & 31)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Magnitude:
		return int32(fix.Vec{X: fix.Fix(a), Y: fix.Fix(b)}.Magnitude())
	case CompareIntFix:
		return CompareMixed(a, b)
	default:
		return -CompareMixed(b, a)
	}
}

func compare(op Op, a, b int32) bool {
	switch op {
	case Eq:
		return a == b
	case Ne:
		return a != b
	case Lt:
		return a < b
	case Le:
		return a <= b
	case Gt:
		return a > b
	default:
		return a >= b
	}
}

func unary(op Op, a int32) int32 {
	switch op {
	case Neg:
		return -a
	case Not:
		return a ^ 1
	case Complement:
		return ^a
	case Abs:
		return max(a, -a)
	case ToFix:
		return int32(fix.FromInt(a))
	case Floor:
		return fix.Fix(a).Floor()
	case Ceil:
		return fix.Fix(a).Ceil()
	case Round:
		return fix.Fix(a).Round()
	case Sqrt:
		return int32(fix.Fix(a).Sqrt())
	case Sin:
		return int32(fix.Fix(a).Sin())
	default:
		return int32(fix.Fix(a).Cos())
	}
}

// Word returns a bool as a word.
func Word(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// EuclideanDiv returns the quotient that leaves a remainder of 0 or more.
func EuclideanDiv(a, b int32) int32 {
	q := a / b
	if a%b < 0 {
		q -= b>>31 | 1
	}
	return q
}

// EuclideanMod returns the remainder of EuclideanDiv.
func EuclideanMod(a, b int32) int32 {
	r := a % b
	if r < 0 {
		r += max(b, -b)
	}
	return r
}

// CompareMixed returns the sign of an int minus a raw fix, with no overflow.
func CompareMixed(whole, raw int32) int32 {
	scaled := int64(whole) * int64(fix.One)
	return Word(scaled > int64(raw)) - Word(scaled < int64(raw))
}
