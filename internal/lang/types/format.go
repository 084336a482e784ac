package types

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/tapir/tapir/vm/fix"
)

// Format is what follows the colon in a part of an f-string.
type Format struct {
	// Width is the least number of characters.
	Width int32
	// Zeros pads a number with zeros after its sign, and not with spaces before it.
	Zeros bool
	// Decimals is how many a fix gets, or -1 for as many as `say` writes.
	Decimals int32
}

// AppendFormatted is AppendSaid in a format.
func (v Value) AppendFormatted(text []byte, t *Type, f Format, limit int) []byte {
	start := len(text)
	if t.Kind == KindFix && f.Decimals >= 0 {
		text = appendDecimals(text, fix.Fix(v.Words[0]), int(f.Decimals))
	} else {
		text = v.AppendSaid(text, t, limit)
	}
	missing := int(f.Width) - utf8.RuneCount(text[start:])
	if missing <= 0 {
		return text
	}
	pad := byte(' ')
	if f.Zeros {
		pad = '0'
		if len(text) > start && text[start] == '-' {
			start++
		}
	}
	text = slices.Grow(text, missing)[:len(text)+missing]
	copy(text[start+missing:], text[start:])
	for i := range missing {
		text[start+i] = pad
	}
	return text
}

// appendDecimals rounds half away from zero.
func appendDecimals(text []byte, x fix.Fix, decimals int) []byte {
	const exactDecimals = 8 // of 1/256
	computed, scale := min(decimals, exactDecimals), int64(1)
	for range computed {
		scale *= 10
	}
	scaled := (max(int64(x), -int64(x))*scale + int64(fix.One)/2) / int64(fix.One)
	if x < 0 && scaled != 0 {
		text = append(text, '-')
	}
	text = strconv.AppendInt(text, scaled/scale, 10)
	if decimals == 0 {
		return text
	}
	// The leading 1 of scale keeps the zeros after it, and its place is the point's.
	point := len(text)
	text = strconv.AppendInt(text, scale+scaled%scale, 10)
	text[point] = '.'
	for range decimals - computed {
		text = append(text, '0')
	}
	return text
}
