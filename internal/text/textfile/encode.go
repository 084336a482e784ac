package textfile

import (
	"bytes"
	"errors"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// ErrUnknownEncoding refuses to rewrite a file where that might change its text.
var ErrUnknownEncoding = errors.New("this file is not UTF-8, and its text might not come through unchanged")

// doubtfulQuote matches a quote that may or may not be escaped: in Shift-JIS, Big5
// and GBK, the byte of a backslash can be the second half of a character.
var doubtfulQuote = regexp.MustCompile(`[^\x00-\x7f]\\+"`)

// Encode returns the bytes to write in place of original, for a text that differs from
// [Decode] of it only in its ASCII. They are UTF-8 where the original's encoding is
// certain. Windows-1252 is only a guess, so there each character keeps its bytes.
func Encode(text string, original []byte) ([]byte, error) {
	if order, isUTF16 := utf16Order(original); isUTF16 {
		utf16 := unicode.UTF16(order, unicode.IgnoreBOM)
		if again, err := utf16.NewEncoder().Bytes(decodeWith(utf16, original)); err != nil || !bytes.Equal(again, original) {
			return nil, ErrUnknownEncoding
		}
		return []byte(text), nil
	}
	if utf8.Valid(original) {
		return []byte(text), nil
	}
	rest := bytes.TrimPrefix(original, []byte(byteOrderMark))
	out := bytes.Clone(original[:len(original)-len(rest)])
	skipASCII := func() { rest = bytes.TrimLeftFunc(rest, func(r rune) bool { return r < utf8.RuneSelf }) }
	for _, r := range text {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		skipASCII()
		_, size := utf8.DecodeRune(rest)
		out, rest = append(out, rest[:size]...), rest[size:]
	}
	if skipASCII(); len(rest) > 0 || Decode(out) != text || doubtfulQuote.MatchString(text) {
		return nil, ErrUnknownEncoding
	}
	return out, nil
}
