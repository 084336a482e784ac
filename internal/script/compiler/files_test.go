package compiler_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/syntax"
)

func writeFiles(t *testing.T, files map[string]string) (dir string) {
	dir = t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o644))
	}
	return dir
}

func TestAFileIsReadOnceUnderAnyOfItsNames(t *testing.T) {
	t.Chdir(filepath.Join(writeFiles(t, map[string]string{
		"game/main.tapir": "import lib; import ../game/lib; import ../shared; say A + B;",
		"game/lib.tapir":  "const A = 1;",
		"shared.tapir":    "import game/lib; const B = A;",
	}), "game"))
	result, err := compiler.Compile(compiler.OS(), "main.tapir", compiler.Options{})
	require.NoError(t, err)
	assert.Empty(t, result.Diagnostics)
	assert.Equal(t, []string{"main.tapir", "lib.tapir", filepath.FromSlash("../shared.tapir")}, result.Inputs)
}

func TestALinkToItsOwnFolderIsACycle(t *testing.T) {
	dir := writeFiles(t, map[string]string{"main.tapir": "import again/main;"})
	if err := os.Symlink(".", filepath.Join(dir, "again")); err != nil {
		t.Skip("no links here:", err)
	}
	result, err := compiler.Check(compiler.OS(), filepath.Join(dir, "main.tapir"), compiler.Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, result.Diagnostics.Err(), "import cycle")
}

func TestImportsStayInsideAnFS(t *testing.T) {
	dir := writeFiles(t, map[string]string{"game/main.tapir": "import ../secret;", "secret.tapir": "const KEY = 1;"})
	result, err := compiler.Check(compiler.FS(os.DirFS(filepath.Join(dir, "game"))), "main.tapir", compiler.Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, result.Diagnostics.Err(), "leads out of the folder")
}

func TestAMisspeltImport(t *testing.T) {
	files := fstest.MapFS{"a.tapir": {Data: []byte("import lib/Motoin;")}, "lib/motion.tapir": {}}
	result, err := compiler.Check(compiler.FS(files), "a.tapir", compiler.Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, result.Diagnostics.Err(), "did you mean `lib/motion`?")
	assert.Equal(t, []string{"a.tapir", "lib/Motoin.tapir"}, result.Inputs, "a watcher must see the file appear")
}

func TestOnlyAnUnreadableScriptIsAnError(t *testing.T) {
	huge := []byte(strings.Repeat(" ", syntax.MaxFileSize+1))
	files := compiler.FS(fstest.MapFS{"huge.tapir": {Data: huge}, "user.tapir": {Data: []byte("import huge;")}})
	_, err := compiler.Compile(files, "absent.tapir", compiler.Options{})
	require.ErrorIs(t, err, fs.ErrNotExist)
	for _, name := range []string{"huge.tapir", "user.tapir"} {
		result, err := compiler.Compile(files, name, compiler.Options{})
		require.NoError(t, err)
		assert.ErrorContains(t, result.Diagnostics.Err(), "the limit is 4 MiB")
	}
}

func TestAnOverlayWins(t *testing.T) {
	saved := compiler.FS(fstest.MapFS{"a.tapir": {Data: []byte("import b; say B;")}, "b.tapir": {Data: []byte("broken")}})
	files := compiler.Overlay(saved, func(name string) (string, bool) { return "const B = 1;\r\n", name == "b.tapir" })
	result, err := compiler.Check(files, "a.tapir", compiler.Options{})
	require.NoError(t, err)
	assert.Empty(t, result.Diagnostics)
}

func TestFilesMeanTheSameHoweverTheyWereSaved(t *testing.T) {
	check := func(e encoding.Encoding, lineBreak string) *compiler.Result {
		files := fstest.MapFS{}
		for name, text := range map[string]string{
			"a.tapir":     "import größe;\n\nsay größe(\"é\");",
			"größe.tapir": "# Maße\nfn größe(s: string) -> int {\n\treturn 1 / 0;\n}",
		} {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", lineBreak)))
			require.NoError(t, err)
			files[name] = &fstest.MapFile{Data: data}
		}
		result, err := compiler.Check(compiler.FS(files), "a.tapir", compiler.Options{})
		require.NoError(t, err)
		return result
	}
	clean := check(unicode.UTF8, "\n")
	require.Len(t, clean.Diagnostics, 1)
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
			got := check(e, lineBreak)
			assert.Equal(t, clean.Diagnostics, got.Diagnostics)
			assert.Equal(t, clean.Tree.Main.Fingerprint, got.Tree.Main.Fingerprint)
		}
	}
}
