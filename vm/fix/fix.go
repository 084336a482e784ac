// Package fix is the 24.8 fixed-point arithmetic of Tapir scripts, for Go code
// that must compute the same bits as a script does.
//
// Add, subtract, negate and compare a [Fix] with Go's own operators; multiply
// and divide with [Fix.Mul] and [Fix.Div]. Results wrap on overflow.
package fix

import "strconv"

// Fix is a number in steps of 1/256, from -8388608 up to just under 8388608.
// Its underlying integer is the raw value, so Fix(384) is 1.5.
type Fix int32

// One is 1.0.
const One Fix = 1 << fractionBits

const fractionBits = 8

// FromInt returns n as a Fix, as a script's to_fix does.
func FromInt(n int32) Fix { return Fix(n << fractionBits) }

// Mul returns f × g, rounded down.
func (f Fix) Mul(g Fix) Fix { return Fix(int64(f) * int64(g) >> fractionBits) }

// Div returns f ÷ g, rounded toward zero. Like Go's /, it panics if g is zero.
func (f Fix) Div(g Fix) Fix {
	// Many processors take three times as long to divide 64 bits as 32.
	if scaled := f << fractionBits; scaled>>fractionBits == f {
		return scaled / g
	}
	return Fix(int64(f) << fractionBits / int64(g))
}

// Abs returns f without its sign.
func (f Fix) Abs() Fix { return max(f, -f) }

// Floor returns the greatest integer that is not above f.
func (f Fix) Floor() int32 { return int32(f >> fractionBits) }

// Ceil returns the least integer that is not below f.
func (f Fix) Ceil() int32 { return int32((int64(f) + int64(One) - 1) >> fractionBits) }

// Round returns the nearest integer; a half rounds up.
func (f Fix) Round() int32 { return int32((int64(f) + int64(One)/2) >> fractionBits) }

// Float64 returns the exact value of f. It is meant for drawing: a simulation
// that computes with floats is no longer the same on every platform.
func (f Fix) Float64() float64 { return float64(f) / float64(One) }

// String returns the shortest decimal that a script reads back as f.
func (f Fix) String() string {
	// This is small enough to be inlined, and then a caller that drops the string allocates nothing.
	var room [16]byte
	return string(f.appendTo(room[:0]))
}

func (f Fix) appendTo(text []byte) []byte {
	size := int64(f)
	if size < 0 {
		text, size = append(text, '-'), -size
	}
	text = strconv.AppendInt(text, size>>fractionBits, 10)
	fraction := size % int64(One)
	for scale := int64(10); ; scale *= 10 {
		// Literals truncate, so the candidate is the first decimal at or above the fraction.
		digits := (fraction*scale + int64(One) - 1) / int64(One)
		if digits*int64(One)/scale == fraction {
			point := len(text) // where the leading 1 of scale goes
			text = strconv.AppendInt(text, scale+digits, 10)
			text[point] = '.'
			return text
		}
	}
}
