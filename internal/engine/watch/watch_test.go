package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestWatcher(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	write := func(name string) { require.NoError(t, os.WriteFile(in(name), []byte("wait;"), 0o644)) }
	write("a.tapir")
	w, err := New(dir)
	require.NoError(t, err)
	defer func() { require.NoError(t, w.Close()) }()
	seen := func(what string) { require.Eventually(t, w.Changed, 10*time.Second, 5*time.Millisecond, what) }

	write(".a.tapir.swp")
	write("notes.txt")
	require.Never(t, w.Changed, 3*settle, settle, "litter")

	write("a.tapir")
	seen("in place")
	for range 2 {
		write("a.tmp")
		require.NoError(t, os.Rename(in("a.tmp"), in("a.tapir")))
		seen("by rename")
	}
	require.NoError(t, os.MkdirAll(in("mods/new/scripts"), 0o755))
	seen("a new folder")
	write("mods/new/scripts/b.tapir")
	seen("in a new folder")
	require.NoError(t, os.Rename(in("mods/new"), filepath.Join(t.TempDir(), "gone")))
	seen("a folder moved away")
}

func TestAMissingFolderIsNamed(t *testing.T) {
	_, err := New(filepath.Join(t.TempDir(), "nowhere"))
	require.ErrorContains(t, err, "nowhere")
}
