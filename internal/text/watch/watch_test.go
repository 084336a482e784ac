package watch

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

var scripts = Rules{Matters: func(name string) bool { return filepath.Ext(name) == ".tapir" }}

func TestWatcher(t *testing.T) {
	for name, onlyPoll := range map[string]bool{"events": false, "polling": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if !onlyPoll && runtime.GOOS == "windows" {
				t.Skip("a watch would lock the folders")
			}
			testWatcher(t, onlyPoll)
		})
	}
}

func testWatcher(t *testing.T, onlyPoll bool) {
	dir, writes := filepath.Join(t.TempDir(), "game"), 0
	in := func(name string) string { return filepath.Join(dir, name) }
	move := func(from, to string) { require.NoError(t, os.Rename(in(from), in(to))) }
	write := func(name string) {
		writes++
		require.NoError(t, os.MkdirAll(filepath.Dir(in(name)), 0o755))
		require.NoError(t, os.WriteFile(in(name), make([]byte, writes), 0o644))
	}
	write("a.tapir")
	w, err := start(scripts, []string{dir}, onlyPoll)
	require.NoError(t, err)
	defer func() { require.NoError(t, w.Close()) }()
	seen := func(what string) { require.Eventually(t, w.Changed, 10*time.Second, 5*time.Millisecond, what) }

	write(".a.tapir")
	write("notes.txt")
	require.Never(t, w.Changed, 2*pollInterval, settle, "files that do not matter")

	write("a.tapir")
	seen("in place")
	for range 2 {
		write("a.tmp")
		move("a.tmp", "a.tapir")
		seen("by rename")
	}
	write("mods/new/scripts/b.tapir")
	seen("a new folder")
	move("mods/new", "mods/night-1.0")
	seen("a renamed folder")
	write("mods/night-1.0/scripts/more/c.tapir")
	seen("a new folder under a renamed one")
	write("mods/night-1.0/scripts/more/c.tapir")
	seen("a file in that")
	move("mods/night-1.0", "../night-1.0")
	seen("a folder with a dot, moved away")
	write("../night-1.0/scripts/b.tapir")
	require.Never(t, w.Changed, 2*pollInterval, settle, "what has been moved away")

	move(".", "../old")
	seen("the root, moved away")
	write("a.tapir")
	seen("a new root")
}

func TestAMissingFolderIsNamed(t *testing.T) {
	_, err := New(scripts, filepath.Join(t.TempDir(), "nowhere"))
	require.ErrorContains(t, err, "nowhere")
}
