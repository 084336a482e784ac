package content

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/gif"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/wav"
)

func toneMP3(t *testing.T) string {
	data, err := os.ReadFile("../../formats/mp3/testdata/44100-tagged.mp3")
	require.NoError(t, err)
	return string(data)
}

func TestFilesThatNothingUsesAreNoMistake(t *testing.T) {
	junk := files{
		"sprites/old.aseprite": "x", "sprites/Old.aseprite": "x", "sprites/coin.jpg": "x", "sprites/hero.psd": "x", "Sprites/a.gif": "x",
		"sounds/a.mp3": "x", "sounds/ding.mp3": "x", "fonts/a.ttf": "x", "maps/a.tmx": "x",
		"mods/a.zip": zipped(files{"mod.toml": ""}, &zip.FileHeader{Name: "a.json", Flags: 1}, &zip.FileHeader{Name: "a.json"}),
	}
	for i := range maxFiles {
		junk["data/"+strconv.Itoa(i)+".json"] = ""
	}
	fsys := small.with(junk).fs()
	fsys["theme.mp3"] = &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte("/music/theme.mp3")}
	game, err := Load(fsys, Options{})
	require.NoError(t, err)
	assert.Empty(t, game.Skipped)
	assert.Empty(t, game.Warnings)
	assert.Equal(t, beepWAV, string(game.Sounds["ding"].Data))
	_, err = game.Files.Open("theme.mp3")
	assert.ErrorIs(t, err, errLinkOutside)
}

func TestAFileThatCannotBeUsedIsNamedWhereItIs(t *testing.T) {
	for file, want := range map[string]string{"hero.psd": "PSD files can't be read: convert it to PNG", "hero.aseprite": ""} {
		for _, written := range []string{"hero", "sprites/" + file} {
			_, err := Load(files{"sprites/" + file: "x", "prefabs/a.toml": "\nsprite = '" + written + "'"}.fs(), Options{})
			require.ErrorContains(t, err, "prefabs/a.toml:2")
			require.ErrorContains(t, err, "sprites/"+file+": "+want)
		}
	}
	game := load(t, files{"sounds/jump.flac": "fLaC"})
	_, err := game.Use(SoundAssets, "jump")
	require.ErrorContains(t, err, "sounds/jump.flac: FLAC files can't be read: convert it to Ogg Vorbis, WAV or MP3")
	assert.Equal(t, err, game.Missing(SoundAssets, "jump"))
	assert.EqualError(t, game.Missing(SoundAssets, "fall"), "there is no sound `fall`")
}

func TestAnMP3IsThereForNamesThatScriptsWorkOut(t *testing.T) {
	tune := load(t, files{"sounds/tune.mp3": toneMP3(t)}).Sounds["tune"]
	require.NotNil(t, tune)
	_, err := wav.Parse(tune.WithoutMP3())
	require.NoError(t, err)
	assert.Len(t, tune.WithoutMP3(), 44+4*44100/5)
}

func TestOnlyUsedFilesCountTowardALimit(t *testing.T) {
	// Each decodes to over half of the limit.
	long := strings.Repeat("\xff\xf3\x14\x00"+strings.Repeat("\x00", 20), 120_000)
	game := load(t, files{"sounds/a.mp3": long, "sounds/b.mp3": long})
	require.Nil(t, game.Sounds["b"])
	_, err := game.Use(SoundAssets, "b")
	require.NoError(t, err)
	assert.NotNil(t, game.Sounds["b"])
	_, err = game.Use(SoundAssets, "a")
	assert.ErrorContains(t, err, "limit of 512 MiB")
}

func TestAModsFileReplacesOneOfAnotherFormat(t *testing.T) {
	mod := small.with(files{"mods/m/mod.toml": "", "mods/m/sprites/coin.PNG": picture(32, 16), "mods/m/sounds/ding.mp3": toneMP3(t)})
	game := load(t, mod)
	assert.Empty(t, game.Warnings)
	assert.Equal(t, int32(8), game.Sprites["coin"].Frames)
	assert.Equal(t, toneMP3(t), string(game.Sounds["ding"].Data))

	game = load(t, mod.with(files{"mods/m/sounds/ding.mp3": "x"}))
	assert.Equal(t, beepWAV, string(game.Sounds["ding"].Data))
	require.Len(t, game.Warnings, 1)
	assert.Contains(t, game.Warnings[0].Message, "sounds/ding.wav is used instead")
}

func TestAModLoadsWithoutAPictureOfAnotherFormatThatDoesNotFit(t *testing.T) {
	var sketch strings.Builder
	require.NoError(t, gif.Encode(&sketch, image.NewGray(image.Rect(0, 0, 3, 3)), nil))
	game := load(t, small.with(files{"mods/m/mod.toml": "", "mods/m/sprites/coin.gif": sketch.String()}))
	assert.Len(t, game.Mods, 1)
	assert.Equal(t, load(t, small).Sprites["coin"].Frames, game.Sprites["coin"].Frames)
	require.Len(t, game.Warnings, 1)
	assert.Regexp(t, `sprites/coin.toml: frames of .* do not fill .*; sprites/coin.png is used instead`, game.Warnings[0].Message)
}

const composed, decomposed = "caf\u00e9", "cafe\u0301"

func TestBothSpellingsAreOneName(t *testing.T) {
	for own, other := range map[string]string{composed: decomposed, decomposed: composed} {
		game := load(t, files{
			"game.toml":                        "scene = '" + other + "'",
			"scenes/" + own + ".toml":          "entity = [{ prefab = '" + other + "' }]",
			"prefabs/" + own + ".toml":         "script = '" + other + "'\nsprite = '" + other + "'",
			"scripts/" + own + ".tapir":        "",
			"sprites/" + own + ".png":          picture(1, 1),
			"sprites/" + other + ".toml":       "",
			"sounds/" + own + ".wav":           beepWAV,
			"mods/m/mod.toml":                  "",
			"mods/m/sprites/" + other + ".png": picture(2, 2),
			"mods/m/sounds/" + other + ".ogg":  beepOgg(t),
		})
		require.Empty(t, game.Skipped)
		assert.Equal(t, own, game.Prefabs[other].Name, "saves hold the file's spelling")
		assert.Same(t, game.Scenes[own], game.Scenes[other])
		assert.Equal(t, 2, game.Sprites[own].FrameSize.X)
		assert.True(t, game.Sounds[own].IsOgg)
		assert.True(t, game.Files.Has("scripts/"+other+".tapir"))
	}
	both := load(t, files{"prefabs/" + composed + ".toml": "", "prefabs/" + decomposed + ".toml": ""})
	assert.NotSame(t, both.Prefabs[composed], both.Prefabs[decomposed])
}

func TestNamesInZipsFromWindows(t *testing.T) {
	withPath := func(name, summed, path string) *zip.FileHeader {
		extra := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(path)), 0, 1}, crc32.ChecksumIEEE([]byte(summed)))
		return &zip.FileHeader{Name: name, Extra: append(extra, path...)}
	}
	game := load(t, files{
		"mods/a.zip": zipped(files{"mod.toml": "", "scripts/se\xa4or.tapir": ""},
			withPath("scripts/_.tapir", "scripts/_.tapir", "scripts/猫.tapir"), withPath("scripts/new.tapir", "scripts/old.tapir", "scripts/old.tapir")),
		"mods/b.zip": zipped(files{"mod.toml": ""}, withPath("x.tapir", "x.tapir", "../x.tapir")),
		"mods/c.zip": zipped(files{"mod.toml": ""}, &zip.FileHeader{Name: "prefabs/x.toml", Method: 9}),
	})
	assert.Equal(t, []string{"scripts/new.tapir", "scripts/señor.tapir", "scripts/猫.tapir"}, game.Files.Names())
	require.Len(t, game.Skipped, 2)
	assert.ErrorContains(t, game.Skipped[0].Err, "leads outside")
	assert.ErrorContains(t, game.Skipped[1].Err, "Deflate64")
}

func TestPathsStayInsideTheGameAndItsMods(t *testing.T) {
	game := load(t, files{"maps/a.tmx": "", "mods/m/mod.toml": "", "mods/m/maps/b.tmx": ""})
	for _, c := range [][3]string{
		{"maps/a.tmx", `..\art\t.png`, "art/t.png"},
		{"maps/a.tmx", "../mods/m/t.png", "t.png"},
		{"maps/b.tmx", "../../../art/t.png", "art/t.png"},
		{"maps/b.tmx", "../../other/t.png", "t.png"},
		{"maps/a.tmx", "../../t.png", ""},
		{"maps/b.tmx", "../../../../t.png", ""},
		{"maps/a.tmx", "C:/t.png", ""},
	} {
		got, err := game.Files.Resolve(c[0], c[1])
		assert.Equal(t, c[2], got, c)
		assert.Equal(t, c[2] == "", err != nil, c)
	}
}
