package engine_test

import (
	"io/fs"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
)

// stock is [scripted] with the files of testdata/stock.
func stock(t testing.TB, pairs ...string) fstest.MapFS {
	files, folder := scripted(pairs...), os.DirFS("testdata/stock")
	require.NoError(t, fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		put(files, name, string(data))
		return err
	}))
	return files
}

func TestTheLibraryFromScripts(t *testing.T) {
	files := stock(t)
	tests, _ := fs.Glob(files, "tests/*_test.tapir")
	require.NotEmpty(t, tests)
	for _, test := range tests {
		_, err := engine.RunTest(files, test, 100)
		assert.NoError(t, err, test)
	}
}

func TestAScriptTestFails(t *testing.T) {
	for script, want := range map[string]string{
		"wait 3;\nassert(false);":          "a.tapir:2",
		"\nloop { wait; }":                 "a.tapir:2: the test has not ended after 20 ticks",
		"loop {}":                          "step",
		"despawn(); wait;":                 "despawned",
		"spawn { assert(false); }":         "assert",
		`create("b", fix2(0, 0)); wait 5;`: "b.tapir:1",
	} {
		_, err := engine.RunTest(stock(t, "a", script, "b", "say 1 / frame();"), "scripts/a.tapir", 20)
		assert.ErrorContains(t, err, want)
	}
}

func TestAScriptTestEndsWithItsTopLevelCode(t *testing.T) {
	script := `spawn { loop { wait; } } me().send("on_x"); wait 5; event fn on_x() { wait 99; }`
	frames, err := engine.RunTest(stock(t, "a", script), "scripts/a.tapir", 6)
	require.NoError(t, err)
	assert.EqualValues(t, 6, frames)
}
