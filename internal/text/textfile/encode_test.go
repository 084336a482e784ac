package textfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEncodeKeepsTheBytesOfAGuessedEncoding(t *testing.T) {
	for _, word := range []string{
		"caf\xe9", "\x82\xb1\x82\xf1\x81\x42", "\xcf\xf0\xe8\xe2\xe5\xf2", "\xc4\xa3\xd7\xe9", "\x95\x5c\x8e\xa6", "é and \xe9",
	} {
		original := "say   \"" + word + "\";\r\n"
		got, err := Encode(strings.ReplaceAll(Decode([]byte(original)), "   ", " "), []byte(original))
		require.NoError(t, err)
		assert.Equal(t, "say \""+word+"\";\n", string(got))
	}
}

func TestEncodeRefusesWhatItCannotBeSureOf(t *testing.T) {
	for name, original := range map[string]string{
		"a letter taken for a space":     "# \xa4\xa0",
		"a letter taken for a backslash": "say \"\x95\x5c\", \"\x95\x5c\";",
		"half a pair in UTF-16":          "\xff\xfe#\x00\x00\xd8",
	} {
		_, err := Encode(strings.TrimSpace(Decode([]byte(original))), []byte(original))
		assert.ErrorIs(t, err, ErrUnknownEncoding, name)
	}
}
