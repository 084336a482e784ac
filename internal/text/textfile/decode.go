// Package textfile reads text files however an editor saved them, and replaces
// files without ever leaving half of one.
package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\uFEFF"

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode returns data as valid UTF-8 with no byte-order mark and "\n" for each
// LF, CRLF or CR. It knows UTF-8 and UTF-16 of either order, with or without a
// mark, and reads bytes that are not valid UTF-8 as Windows-1252.
func Decode(data []byte) string {
	if order, ok := utf16Order(data); ok {
		data = decodeWith(unicode.UTF16(order, unicode.IgnoreBOM), data)
	}
	return Clean(string(data))
}

// Clean is [Decode] for text that comes from no file, and so is never UTF-16.
func Clean(text string) string {
	return UnifyLineBreaks(strings.TrimLeft(asUTF8(text), byteOrderMark))
}

// UnifyLineBreaks returns text with "\n" for each CRLF or CR.
func UnifyLineBreaks(text string) string {
	if strings.Contains(text, "\r") {
		return lineBreaks.Replace(text)
	}
	return text
}

// asUTF8 falls back byte by byte, so that a UTF-8 file with one line pasted
// from an older editor keeps the rest.
func asUTF8(data string) string {
	if utf8.ValidString(data) {
		return data
	}
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRuneInString(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

func decodeWith(enc encoding.Encoding, data []byte) []byte {
	// The decoder cannot fail: it gives U+FFFD for what is malformed.
	text, _ := enc.NewDecoder().Bytes(data)
	return text
}

// utf16Order recognises UTF-16 by its mark or else by the zero bytes of its ASCII
// characters, which text in the other encodings does not have.
func utf16Order(data []byte) (order unicode.Endianness, ok bool) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return unicode.BigEndian, true
	case len(data)%2 != 0 || bytes.IndexByte(data, 0) < 0:
		return order, false
	}
	var little, big int
	for i := 0; i < len(data); i += 2 {
		if data[i+1] == 0 && isASCIIText(data[i]) {
			little++
		} else if data[i] == 0 && isASCIIText(data[i+1]) {
			big++
		}
	}
	// A stray zero in an ordinary file must not turn all of it into noise.
	count := max(little, big)
	ok = count == len(data)/2 || count >= 2 && count >= len(data)/2/16
	if big > little {
		return unicode.BigEndian, ok
	}
	return unicode.LittleEndian, ok
}

func isASCIIText(b byte) bool { return ' ' <= b && b <= '~' || b == '\n' || b == '\r' || b == '\t' }
