// Package chars defines the string methods that count in characters or differ from
// package strings, for the compiler's constants and the machine alike. A byte that is
// not UTF-8, which only a host can supply, counts as a character. Nothing here
// allocates, except to grow the slice that it is given.
package chars

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Len returns the number of characters in s.
func Len(s string) int {
	ascii := 0
	for ; len(s)-ascii >= 8; ascii += 8 {
		if w := s[ascii : ascii+8]; littleEndian(w)&0x8080808080808080 != 0 {
			break
		}
	}
	for ascii < len(s) && s[ascii] < utf8.RuneSelf {
		ascii++
	}
	if ascii == len(s) {
		return ascii
	}
	return ascii + utf8.RuneCountInString(s[ascii:])
}

// littleEndian compiles to one load.
func littleEndian(s string) uint64 {
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// Offset returns where character n starts, clamped to s.
func Offset(s string, n int32) int {
	for offset := range s {
		if n <= 0 {
			return offset
		}
		n--
	}
	return len(s)
}

// Slice returns the characters from one index up to another. Both are clamped.
func Slice(s string, from, to int32) string {
	if from = max(from, 0); to <= from {
		return ""
	}
	s = s[Offset(s, from):]
	return s[:Offset(s, to-from)]
}

// Index is strings.Index in linear time, whatever the strings are.
func Index(s, part string) int {
	// For a long part, strings.Index falls back on a hash that a script could defeat.
	const shortPart = 32
	if len(part) <= shortPart {
		return strings.Index(s, part)
	}
	return twoWay(s, part)
}

// Find returns the index in characters of the first part in s, or -1.
func Find(s, part string) int32 {
	offset := Index(s, part)
	if offset < 0 {
		return -1
	}
	return int32(Len(s[:offset]))
}

// Count returns how often part, which is not empty, stands in s without overlapping.
func Count(s, part string) (count int) {
	if len(part) == 1 {
		return strings.Count(s, part)
	}
	for at := Index(s, part); at >= 0; at = Index(s, part) {
		count, s = count+1, s[at+len(part):]
	}
	return count
}

// Parts returns the number of parts into which a separator splits s.
func Parts(s, separator string) int {
	if separator == "" {
		return Len(s)
	}
	return Count(s, separator) + 1
}

// Cut returns the first of the Parts of s, and what the others are cut from.
func Cut(s, separator string) (part, rest string) {
	if separator == "" {
		_, size := utf8.DecodeRuneInString(s)
		return s[:size], s[size:]
	}
	if at := Index(s, separator); at >= 0 {
		return s[:at], s[at+len(separator):]
	}
	return s, ""
}

// Trim returns s without the white space at its ends.
func Trim(s string) string { return strings.TrimSpace(s) }

// AppendUpper appends s in upper case, one character for one.
func AppendUpper(text []byte, s string) []byte { return appendCased(text, s, unicode.UpperCase) }

// AppendLower appends s in lower case, one character for one.
func AppendLower(text []byte, s string) []byte { return appendCased(text, s, unicode.LowerCase) }

func appendCased(text []byte, s string, to int) []byte {
	for i, c := range s {
		switch {
		case to == unicode.UpperCase && 'a' <= c && c <= 'z', to == unicode.LowerCase && 'A' <= c && c <= 'Z':
			text = append(text, byte(c)^('a'-'A'))
		case c < utf8.RuneSelf, c == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)):
			text = append(text, s[i])
		default:
			text = utf8.AppendRune(text, unicode.To(to, c))
		}
	}
	return text
}

// AppendReplaced appends s with each old replaced, from the left. An empty old changes nothing.
func AppendReplaced(text []byte, s, old, with string) []byte {
	for at := Index(s, old); at >= 0 && old != ""; at = Index(s, old) {
		text, s = append(append(text, s[:at]...), with...), s[at+len(old):]
	}
	return append(text, s...)
}

// ToInt reads decimal digits with an optional sign.
func ToInt(s string) (n int32, ok bool) {
	sign := int64(1)
	if strings.HasPrefix(s, "-") {
		sign, s = -1, s[1:]
	} else {
		s = strings.TrimPrefix(s, "+")
	}
	var value int64
	for i := range len(s) {
		value = value*10 + sign*int64(s[i]-'0')
		if s[i]-'0' > 9 || value < math.MinInt32 || value > math.MaxInt32 {
			return 0, false
		}
	}
	return int32(value), s != ""
}
