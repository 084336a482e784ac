package engine_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

func TestSavedFilesReachTheRunningWorld(t *testing.T) {
	if runtime.GOOS == "js" {
		t.Skip("files can't be watched here")
	}
	dir := t.TempDir()
	files := stock(t, "a", `import lib; set_layer(7); loop { set_shared("score", worth()); wait; }`)
	put(files, "scripts/lib.tapir", "fn worth() -> int { return 1; }")
	put(files, "prefabs/a.toml", "script = 'a'\nsprite = 'sheet'")
	require.NoError(t, os.CopyFS(dir, files))
	run := enginetest.New(t, os.DirFS(dir))
	run.Spawn("a")
	watcher, err := engine.Watch(dir)
	require.NoError(t, err)
	defer func() { require.NoError(t, watcher.Close()) }()

	in := func(name string) string { return filepath.Join(dir, name) }
	write := func(name, text string) {
		require.NoError(t, os.MkdirAll(filepath.Dir(in(name)), 0o755))
		require.NoError(t, os.WriteFile(in(name), []byte(text), 0o644))
	}
	reload := func() error {
		require.Eventually(t, watcher.Changed, 10*time.Second, 5*time.Millisecond)
		_, err := run.Game.Reload()
		require.NoError(t, run.Game.SetShared("score", 0))
		run.Step(1)
		return err
	}

	write("scripts/lib.tapir", "fn worth() -> int { return 2; }")
	require.NoError(t, reload())
	assert.EqualValues(t, 2, run.Game.Shared("score"), "in place")

	write("scripts/lib.tapir~", "fn worth() -> int { return 3; }")
	require.NoError(t, os.Rename(in("scripts/lib.tapir~"), in("scripts/lib.tapir")))
	require.NoError(t, reload())
	assert.EqualValues(t, 3, run.Game.Shared("score"), "by rename")

	write("scripts/lib.tapir", "fn worth() -> int { return true; }")
	assert.ErrorContains(t, reload(), "scripts/lib.tapir:1")
	assert.EqualValues(t, 3, run.Game.Shared("score"), "a broken edit")

	write("scripts/lib.tapir", "fn worth() -> int { return 4; }")
	require.NoError(t, reload())
	before := viewOf(run.Game).Items[0]
	write("prefabs/a.toml", "script = 'a'\nsprite = 'sheet'\nscale = 3\ntext = 'new'")
	require.NoError(t, reload())
	items := viewOf(run.Game).Items
	require.Len(t, items, 2)
	assert.Equal(t, point(3, 3), items[0].Scale)
	assert.EqualValues(t, 7, items[0].Layer, "what the script set is kept")
	assert.Same(t, before.Image, items[0].Image)

	picture, err := os.ReadFile("../internal/tool/cli/starter/sprites/bee.png")
	require.NoError(t, err)
	write("sprites/sheet.png", string(picture))
	require.NoError(t, reload())
	assert.Equal(t, 8, viewOf(run.Game).Items[0].Image.Bounds().Dy())

	mod := filepath.Join(t.TempDir(), "mods")
	rich := scripted()
	put(rich, "rich/mod.toml", "")
	put(rich, "rich/scripts/lib.tapir", "fn worth() -> int { return 5; }")
	require.NoError(t, os.CopyFS(mod, rich))
	require.NoError(t, os.Rename(mod, in("mods")))
	require.NoError(t, reload())
	assert.EqualValues(t, 5, run.Game.Shared("score"), "a new mod")
}

func TestAModThatDoesNotCompileIsSkipped(t *testing.T) {
	mods := scripted()
	for name, script := range map[string]string{
		"good": "say 2;", "syntax": "say;;(", "typo": `play_sound("blop");`, "zpy": "import ../../../game;",
	} {
		put(mods, name+"/mod.toml", "")
		put(mods, name+"/scripts/a.tapir", script)
	}
	run := enginetest.New(t, stock(t, "a", "say 1;"), engine.Mods(mods))
	run.Spawn("a")
	run.Step(1)
	assert.Equal(t, []string{"2"}, run.Said())
	assert.Equal(t, []string{"good"}, run.Game.Mods())
	require.Len(t, run.Game.SkippedMods(), 3)
	assert.ErrorContains(t, run.Game.SkippedMods()[1], "mods/typo/scripts/a.tapir:1")
}
