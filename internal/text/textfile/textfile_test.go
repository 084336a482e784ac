package textfile

import (
	"encoding/binary"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func utf16Bytes(order binary.AppendByteOrder, text string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func TestEveryWayOfSavingMeansTheSame(t *testing.T) {
	for _, want := range []string{"", "a", "say \"café €\";\n\n\twait;\n", "# 一些很长的中文注释一些很长的中文注释 😀\nwait;"} {
		for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
			for _, mark := range []string{"", byteOrderMark} {
				text := mark + strings.ReplaceAll(want, "\n", lineBreak)
				assert.Equal(t, want, Decode([]byte(text)))
				assert.Equal(t, want, Decode(utf16Bytes(binary.LittleEndian, text)))
				assert.Equal(t, want, Decode(utf16Bytes(binary.BigEndian, text)))
			}
		}
	}
}

func TestWindows1252(t *testing.T) {
	assert.Equal(t, "café “€”\u00a0\n", Decode([]byte("caf\xe9 \x93\x80\x94\xa0\r\n")))
	assert.Equal(t, "café, café", Decode([]byte("café, caf\xe9")), "the valid UTF-8 beside it is kept")
}

func TestStrayZeroIsNotUTF16(t *testing.T) {
	assert.Equal(t, "wait;\x00wait;\n", Decode([]byte("wait;\x00wait;\n")))
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00\x00\xd8", "\xfe\xff\x00", "\x00a\x00b", "\x81\xe9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := Decode(data)
		require.True(t, utf8.ValidString(text))
		require.NotContains(t, text, "\r")
		require.Equal(t, text, Decode(utf16Bytes(binary.BigEndian, byteOrderMark+text)))
	})
}

func TestRead(t *testing.T) {
	fsys := fstest.MapFS{
		"a":      {Data: []byte("1\r\n2")},
		"pipe":   {Mode: fs.ModeNamedPipe},
		"device": {Mode: fs.ModeDevice},
		"dir/b":  {},
	}
	text, err := Read(fsys, "a", 4)
	require.NoError(t, err)
	assert.Equal(t, "1\n2", text)
	for name, want := range map[string]error{
		"a": ErrTooLarge, "pipe": ErrNotRegular, "device": ErrNotRegular, "dir": ErrNotRegular, "gone": fs.ErrNotExist,
	} {
		_, err := Read(fsys, name, 3)
		require.ErrorIs(t, err, want)
		assert.ErrorContains(t, err, "read "+name+": ")
	}
	_, err = ReadAll(strings.NewReader("1234"), 3)
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestWriteAtomic(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and permission bits")
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	require.NoError(t, os.Symlink("target", link))
	require.NoError(t, WriteAtomic(link, []byte("first")))
	require.NoError(t, os.Chmod(target, 0o750))
	require.NoError(t, WriteAtomic(link, []byte("second")))

	info, err := os.Stat(target)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o750), info.Mode())

	require.NoError(t, os.Chmod(target, 0o444))
	require.ErrorIs(t, WriteAtomic(link, []byte("third")), fs.ErrPermission)
	require.ErrorIs(t, WriteAtomic(dir, nil), ErrNotRegular)
	require.ErrorIs(t, WriteAtomic(filepath.Join(dir, "no", "folder"), nil), fs.ErrNotExist)

	text, err := ReadPath(target, 10)
	require.NoError(t, err)
	assert.Equal(t, "second", text)
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, entries, 2, "no temporary file is left")
}
