package envelope

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var format = Format{Name: "note", Magic: "TAPIRNOT", Version: 2, MaxContent: 1 << 20}

func sealed(t *testing.T, f Format, content []byte) []byte {
	t.Helper()
	file, err := f.Seal(content)
	require.NoError(t, err)
	return file
}

func TestContentComesBack(t *testing.T) {
	older := format
	older.Version = 1
	content, _, err := format.Read(bytes.NewReader(sealed(t, older, []byte("hello"))))
	require.NoError(t, err)
	require.Equal(t, "hello", string(content))
}

func TestEveryCutAndEveryChangedByteIsRefused(t *testing.T) {
	file := sealed(t, format, []byte("hello"))
	for i := range file {
		_, _, err := format.Read(bytes.NewReader(file[:i]))
		require.Regexp(t, "cut short|empty", err)
		altered := slices.Clone(file)
		altered[i] ^= 0x10
		_, _, err = format.Read(bytes.NewReader(altered))
		require.Error(t, err, "byte %d", i)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	newer, roomier := format, format
	newer.Version, roomier.MaxContent = 3, 2<<20
	for cause, file := range map[string][]byte{
		"not a Tapir note":                       []byte("title = 'a game'\n"),
		"version 3, and this one reads up to 2":  sealed(t, newer, nil),
		"too large: the limit is 1 MiB":          sealed(t, roomier, make([]byte, 1<<20+1)),
		"damaged: it goes on past its end at 20": append(sealed(t, format, nil), 0),
	} {
		_, _, err := format.Read(bytes.NewReader(file))
		require.ErrorContains(t, err, cause)
	}
	_, err := format.Seal(make([]byte, 1<<20+1))
	require.ErrorContains(t, err, "too large")
}
