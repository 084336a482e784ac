package content

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/script/diag"
)

var twoMods = files{"mods/a/mod.toml": "", "mods/b/mod.toml": ""}

func warnings(t *testing.T, f files) string {
	t.Helper()
	game := load(t, f)
	require.Empty(t, game.Skipped)
	return game.Warnings.Render(diag.Plain)
}

func TestAdditionsAreLaidOverAPrefab(t *testing.T) {
	game := load(t, twoMods.with(files{
		"prefabs/bat.toml":            "tags = 'bat'\ncollider = { size = [2, 2], offset = [1, 0] }\nproperties = { hp = 3, gold = 5, aim = [3, 4] }",
		"mods/a/prefabs/bat.add.toml": "tags = ['boss', 'bat']\nproperties = { hp = 30, aim.x = 1 }",
		"mods/b/prefabs/bat.add.toml": "tags = ['red']\ncollider.radius = 4\nproperties.speed = 2",
		"scripts/x.tapir":             `# See "bat.add.toml".`,
	}))
	require.Empty(t, game.Skipped)
	assert.Empty(t, game.Warnings)
	assert.Len(t, game.Prefabs, 1)
	bat := game.Prefabs["bat"]
	var properties []string
	for _, p := range bat.Properties {
		properties = append(properties, p.Name+"="+p.Value.text)
	}
	assert.Equal(t, []string{"gold=5", "aim=", "hp=30", "aim.x=1", "speed=2"}, properties)
	var tags []string
	for _, tag := range bat.Tags {
		tags = append(tags, tag.Name)
	}
	same := load(t, files{"prefabs/bat.toml": "collider = { radius = 4, offset = [1, 0] }"}).Prefabs["bat"]
	assert.Equal(t, ColliderComponent.Of(same), ColliderComponent.Of(bat))
	assert.Equal(t, []string{"bat", "boss", "red"}, tags)
}

func TestAMistakeInAnAdditionSkipsItsMod(t *testing.T) {
	game := load(t, twoMods.with(files{"prefabs/bat.toml": "layer = 1", "mods/a/prefabs/bat.add.toml": "\nlayr = 2", "mods/b/prefabs/bat.add.toml": "layer = 3"}))
	assert.Equal(t, []string{"b"}, loaded(game))
	assert.ErrorContains(t, game.Skipped[0].Err, "mods/a/prefabs/bat.add.toml:2")
}

func TestAPrefabMayStillBeCalledAdd(t *testing.T) {
	for _, f := range []files{
		{"prefabs/hp.toml": "", "prefabs/hp.add.toml": "", "mods/a/prefabs/hp.add.toml": ""},
		{"mods/a/prefabs/hp.add.toml": ""},
		{"prefabs/hp.toml": "", "mods/a/prefabs/hp.add.toml": "", "mods/a/scenes/s.toml": "entity = [{ prefab = 'hp.add' }]"},
	} {
		assert.NotNil(t, load(t, twoMods.with(f)).Prefabs["hp.add"], f)
	}
}

func TestConflictsNameBothMods(t *testing.T) {
	for want, f := range map[string]files{
		"`a` and `b` both set `properties.hp` of the prefab `coin`; `b` wins": {"mods/a/prefabs/coin.add.toml": "properties.hp = 1", "mods/b/prefabs/coin.add.toml": "properties.hp = 2"},
		"`a` and `b` both set `layer`":                                        {"mods/a/prefabs/coin.add.toml": "layer = 1", "mods/b/prefabs/coin.toml": "layer = 2"},
		"`a` and `b` both set `scale`":                                        {"mods/a/prefabs/coin.toml": "scale = 1", "mods/b/prefabs/coin.add.toml": "scale = 2"},
		"`a` and `b` both have scripts/coin.tapir; `b` wins":                  {"mods/a/scripts/coin.tapir": "", "mods/b/scripts/coin.tapir": ""},
		"`a` and `b` both have sounds/ding.wav":                               {"mods/a/sounds/ding.wav": beepWAV, "mods/b/sounds/ding.ogg": beepOgg(t)},
	} {
		assert.Contains(t, warnings(t, small.with(twoMods).with(f)), want)
	}
}

func TestAFileWithNoEffectGetsAWarning(t *testing.T) {
	for file, want := range map[string]string{
		"mods/a/prefab/coin.toml":      "call the folder `prefabs`?",
		"mods/a/script/coin.tapir":     "call the folder `scripts`?",
		"mods/a/coin.png":              "move it to sprites/coin.png",
		"mods/a/sprites/ding.wav":      "move it to sounds/ding.wav",
		"mods/a/sounds/ding.flac":      "convert it to Ogg",
		"mods/a/prefabs/coin.toml.txt": "take `.txt` off",
		"mods/a/prefabs/coin.yaml":     "end in .toml",
		"mods/a/maps/cave.tmx":         "no scene's map",
		"mods/a/prefabs/coim.add.toml": "coin.add.toml?",
		"mods/coin.png":                "in no mod",
		"mods/night.7z":                "as a zip",
		"mods/night.RAR":               "as a zip",
	} {
		said := warnings(t, small.with(twoMods).with(files{file: ""}))
		assert.Contains(t, said, file)
		assert.Contains(t, said, want)
	}
	assert.Empty(t, warnings(t, small.with(twoMods).with(files{
		"mods/a/README.md": "", "mods/b/README.md": "", "mods/a/preview.png": "", "mods/b/preview.png": "", "mods/README.txt": "",
		"mods/a/sprites/owl.png": picture(1, 1), "mods/a/sprites/owl.psd": "", "mods/a/sprites/owl.aseprite": "",
		"mods/a/scripts/owl.tapir": "import ../lib/fly;", "mods/a/lib/fly.tapir": "", "mods/a/owl_test.tapir": "",
		"mods/a/scenes/level.add.toml": "", "mods/b/scenes/level.add.toml": "",
	})))
}

func TestOnlyAMistakeInARunningModBlocksAReload(t *testing.T) {
	zipOnly := files{"mods/night.zip": zipped(files{"mod.toml": ""})}
	both := zipOnly.with(files{"mods/night/mod.toml": ""})
	assert.Contains(t, warnings(t, both), "mods/night.zip")
	assert.Equal(t, "mods/night", load(t, both).Mods[0].Path)
	copied := both.with(files{"mods/copy/mod.toml": "name = 'night'"})
	for _, before := range []files{zipOnly, both} {
		for _, after := range []files{zipOnly, both, copied} {
			require.NoError(t, load(t, after).NewlyBroken(load(t, before)))
		}
	}
	halfUnpacked := zipOnly.with(files{"mods/night/scripts/a.tapir": ""})
	require.NoError(t, load(t, halfUnpacked).NewlyBroken(load(t, zipOnly)))
	require.ErrorContains(t, load(t, both.with(files{"mods/night/mod.toml": "oops"})).NewlyBroken(load(t, both)), "mod.toml")
}
