package content

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"strconv"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func zipped(f files, raw ...*zip.FileHeader) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range sortedKeys(f) {
		entry, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = entry.Write([]byte(f[name]))
	}
	for _, header := range raw {
		_, _ = w.CreateRaw(header)
	}
	_ = w.Close()
	return archive.String()
}

func loaded(game *Game) (names []string) {
	for _, mod := range game.Mods {
		names = append(names, mod.Name)
	}
	return names
}

func TestModsLoadByDependencyThenByName(t *testing.T) {
	game := load(t, small.with(files{
		"mods/a/mod.toml":           `depends = ["c"]`,
		"mods/a/scripts/coin.tapir": "# a",
		"mods/b/mod.toml":           "[actions]\nfire = \"X\"\ndash = \"Shift\"\n[shared]\nlives = 9",
		"mods/c (1).zip":            zipped(files{"mod.toml": `name = "c"`, "scripts/coin.tapir": "# c"}),
		"mods/d/mod.toml":           "",
		"mods/README.txt":           "",
	}))
	assert.Empty(t, game.Skipped)
	assert.Equal(t, []string{"b", "c", "a", "d"}, loaded(game))
	text, err := fs.ReadFile(game.Files, "scripts/coin.tapir")
	require.NoError(t, err)
	assert.Equal(t, "# a", string(text))
	assert.Equal(t, []string{"", "c", "a"}, game.Files.Providers("scripts/coin.tapir"))
	assert.Equal(t, []Action{{"fire", []string{"Space", "PadA", "X"}}, {"dash", []string{"Shift"}}}, game.Manifest.Actions)
	assert.Equal(t, int32(9), game.Manifest.Shared["lives"].Words[0])
}

func TestTwoModsAddToOneScene(t *testing.T) {
	add := func(x string) string { return "[[entity]]\nprefab = \"coin\"\nlayer = " + x }
	game := load(t, small.with(files{
		"mods/a/mod.toml": "", "mods/a/scenes/level.add.toml": add("1"),
		"mods/b.ZIP": zipped(files{
			`b-1.0\mod.toml`: "", `b-1.0\scenes\level.add.toml`: add("2"),
			"__MACOSX/b-1.0/mod.toml": "\x00", "b-1.0/scenes/._level.toml": "\x00", "read me.txt": "",
		}),
	}))
	require.Empty(t, game.Skipped)
	require.Len(t, game.Scenes, 1)
	placed := game.Scenes["level"].Placements
	require.Len(t, placed, 3)
	assert.Equal(t, int32(2), LookComponent.Of(placed[2].Prefab).Layer)
	assert.NotEqual(t, placed[1].Prefab.Name, placed[2].Prefab.Name)
}

func TestABrokenModIsSkippedWhole(t *testing.T) {
	link := &zip.FileHeader{Name: "scripts/x.tapir"}
	link.SetMode(fs.ModeSymlink)
	many := files{"mod.toml": ""}
	for i := range maxFiles {
		many["scripts/"+strconv.Itoa(i)+".tapir"] = ""
	}
	for want, mod := range map[string]files{
		"needs a mod.toml":          {"mods/bad/scripts/x.tapir": ""},
		"must be spelt `mod.toml`":  {"mods/bad/Mod.toml": ""},
		"did you mean `depends`?":   {"mods/bad/mod.toml": "depend = []"},
		"did you mean `good`?":      {"mods/bad/mod.toml": "depends = 'god'"},
		"bad -> bad":                {"mods/bad/mod.toml": "depends = 'bad'"},
		"mods/bad/prefabs/x.toml:1": {"mods/bad/mod.toml": "", "mods/bad/prefabs/x.toml": "oops", "mods/bad/scripts/coin.tapir": "# bad"},
		"only in letter case":       {"mods/bad/mod.toml": "", "mods/bad/scripts/Coin.tapir": ""},
		"the limit is 4096":         {"mods/bad/mod.toml": "", "mods/bad/sprites/x.png": claimedPicture(1 << 20)},
		"does not compile":          {"mods/bad/mod.toml": "", "mods/bad/scripts/coin.tapir": "broken"},
		"not a zip":                 {"mods/bad.zip": "PK"},
		"holds 2 mods":              {"mods/bad.zip": zipped(files{"a/mod.toml": "", "b/mod.toml": ""})},
		`"../x.tapir" leads out`:    {"mods/bad.zip": zipped(files{"mod.toml": "", "../x.tapir": ""})},
		`"a\\..\\..\\x" leads out`:  {"mods/bad.zip": zipped(files{"mod.toml": "", `a\..\..\x`: ""})},
		`"C:/x.tapir" leads out`:    {"mods/bad.zip": zipped(files{"mod.toml": "", "C:/x.tapir": ""})},
		"links are not allowed":     {"mods/bad.zip": zipped(files{"mod.toml": ""}, link)},
		"limit of 256 MiB":          {"mods/bad.zip": zipped(files{"mod.toml": ""}, &zip.FileHeader{Name: "x.png", UncompressedSize64: 1 << 40})},
		"the limit is 20000":        {"mods/bad.zip": zipped(many)},
	} {
		game, err := Load(small.with(files{"mods/good/mod.toml": ""}).with(mod).fs(), Options{Validate: func(game *Game) error {
			if text, _ := fs.ReadFile(game.Files, "scripts/coin.tapir"); string(text) == "broken" {
				return errors.New("does not compile")
			}
			return nil
		}})
		require.NoError(t, err, want)
		assert.Equal(t, []string{"good"}, loaded(game), want)
		assert.Equal(t, []string{""}, game.Files.Providers("scripts/coin.tapir"), want)
		if assert.Len(t, game.Skipped, 1, want) {
			assert.Equal(t, "bad", game.Skipped[0].Name)
			assert.ErrorContains(t, game.Skipped[0].Err, want)
		}
	}
}

func TestWhatNeedsASkippedModIsSkippedToo(t *testing.T) {
	game := load(t, small.with(files{
		"mods/a/mod.toml": "depends = 'b'", "mods/b/mod.toml": "depends = 'a'", "mods/c/mod.toml": "depends = 'a'",
		"mods/d/mod.toml": "", "mods/d/prefabs/x.toml": "oops", "mods/e/mod.toml": "depends = 'd'",
	}))
	require.Len(t, game.Skipped, 5)
	for i, want := range []string{"a -> b -> a", "b -> a -> b", "`a`, which was skipped", "not valid TOML", "`d`, which was skipped"} {
		assert.ErrorContains(t, game.Skipped[i].Err, want)
	}
}

func TestAMistakeOfTheGamesIsNotBlamedOnAMod(t *testing.T) {
	_, err := Load(small.with(files{"mods/a/mod.toml": "", "prefabs/x.toml": "oops"}).fs(), Options{})
	require.ErrorContains(t, err, "prefabs/x.toml")
}

func TestLinksStayInsideTheirMod(t *testing.T) {
	for target, allowed := range map[string]bool{
		"../lib": true, "../../../scripts": false, "/etc": false, `..\..\..`: false, `C:\x`: false,
	} {
		fsys := small.with(files{"mods/m/mod.toml": "", "mods/m/lib/a.tapir": ""}).fs()
		fsys["mods/m/scripts/link"] = &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte(target)}
		game, err := Load(fsys, Options{})
		require.NoError(t, err)
		if allowed {
			assert.Contains(t, game.Files.Names(), "scripts/link/a.tapir")
		} else if assert.Len(t, game.Skipped, 1, target) {
			assert.ErrorContains(t, game.Skipped[0].Err, "leads outside")
		}
	}
}

func TestModsComeFromOtherFoldersToo(t *testing.T) {
	beside := files{"a/mod.toml": "", "b/mod.toml": ""}.fs()
	game, err := Load(small.with(files{"mods/a/mod.toml": ""}).fs(), Options{Mods: []fs.FS{beside}})
	require.NoError(t, err)
	assert.Equal(t, []string{"a", "b"}, loaded(game))
	assert.ErrorContains(t, game.Skipped[0].Err, "also called `a`")
}
