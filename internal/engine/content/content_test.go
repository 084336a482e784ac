package content

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"maps"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

type files map[string]string

func (f files) with(more files) files {
	all := maps.Clone(f)
	maps.Copy(all, more)
	return all
}

func (f files) fs() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range f {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func picture(width, height int) string {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewNRGBA(image.Rect(0, 0, width, height)))
	return file.String()
}

// claimedPicture is a tiny file whose header claims a size.
func claimedPicture(side uint32) string {
	file := []byte(picture(1, 1))
	binary.BigEndian.PutUint32(file[16:], side)
	binary.BigEndian.PutUint32(file[20:], side)
	binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
	return string(file)
}

const beepWAV = "RIFF\x28\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x44\xac\x00\x00\x88\x58\x01\x00\x02\x00\x10\x00data\x04\x00\x00\x00\x01\x02\x03\x04"

func beepOgg(t testing.TB) string {
	data, err := os.ReadFile("testdata/beep.ogg")
	require.NoError(t, err)
	return string(data)
}

var small = files{
	"game.toml":               "title = \"Café\"\nscene = \"level\"\n[actions]\nfire = [\"Space\", \"PadA\"]\n[shared]\nlives = 3\nspeed = 0.1\n",
	"scenes/level.toml":       "[[entity]]\nprefab = \"coin\"\nat = [1, 2.5]\n",
	"prefabs/coin.toml":       "script = \"coin\"\nsprite = \"coin\"\nanimation = \"spin\"\n[properties]\nvalue = 1\n",
	"scripts/coin.tapir":      "",
	"scripts/boss/tail.tapir": "",
	"sprites/coin.png":        picture(16, 16),
	"sprites/coin.toml":       "frame_size = [8, 8]\n[animations]\nspin = { frames = [0, 3] }\n",
	"sounds/ding.wav":         beepWAV,
}

func load(t *testing.T, f files) *Game {
	t.Helper()
	game, err := Load(f.fs(), Options{})
	require.NoError(t, err)
	return game
}

func TestLoad(t *testing.T) {
	game := load(t, small.with(files{"sounds/tune.ogg": beepOgg(t), "sprites/.DS_Store": "x", "sprites/._coin.png": "x"}))
	assert.Equal(t, []Action{{"fire", []string{"Space", "PadA"}}}, game.Manifest.Actions)
	assert.Equal(t, map[string]Shared{"lives": {Type: "int", Words: [2]int32{3}}, "speed": {Type: "fix", Words: [2]int32{25}}}, game.Manifest.Shared)
	assert.Equal(t, []Placement{{Prefab: game.Prefabs["coin"], At: fix.Vec{X: 256, Y: 640}, Placed: true, Count: 1}}, game.Scenes["level"].Placements)
	assert.Equal(t, "scripts/coin.tapir", game.Prefabs["coin"].Script.Name)
	assert.Equal(t, image.Rect(8, 8, 16, 16), game.Sprites["coin"].Frame(3))
	assert.True(t, game.Sounds["tune"].IsOgg)
	assert.NoError(t, fstest.TestFS(game.Files, "scripts/boss/tail.tapir"))
}

func TestASceneEntryChangesOnlyItsOwnCopy(t *testing.T) {
	game := load(t, small.with(files{"scenes/level.toml": `
[[entity]]
prefab = "coin"
tint = "#10203040"
frame = 2
properties = { position.x = 4, value = 9 }
[[grid]]
cell = [8, 4]
legend = { "é" = "coin" }
rows = ["é.", " é"]`}))
	placed, coin := game.Scenes["level"].Placements, game.Prefabs["coin"]
	require.Len(t, placed, 3)
	changed := placed[0].Prefab
	assert.Equal(t, []*Prefab{coin, changed}, game.Templates)
	assert.Equal(t, color.NRGBA{0x10, 0x20, 0x30, 0x40}, LookComponent.Of(changed).Tint)
	assert.Empty(t, SpriteComponent.Of(changed).Animation)
	assert.Equal(t, "position.x", changed.Properties[1].Name)
	assert.Len(t, coin.Properties, 1)
	assert.Equal(t, fix.Vec{X: 8 * 256, Y: 4 * 256}, placed[2].At)
}

func TestEveryWayOfSavingReadsAlike(t *testing.T) {
	text := small["game.toml"]
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	windows, _ := charmap.Windows1252.NewEncoder().String(text)
	for _, saved := range []string{
		"\uFEFF" + text, little, big, windows, strings.TrimSpace(text),
		strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, " ", "\u00a0"),
	} {
		assert.Equal(t, "Café", load(t, small.with(files{"game.toml": saved})).Manifest.Title, "%q", saved)
	}
}

func TestEveryWayOfWritingAPathReadsAlike(t *testing.T) {
	for _, written := range []string{
		`"boss/tail"`, `"boss\\tail"`, `'boss\tail'`, `"boss\tail"`, `"scripts\boss\tail.tapir"`,
		`".\scripts\boss\tail"`, `'.\scripts\boss\tail.tapir'`, `"scripts/boss/tail.tapir"`,
	} {
		game := load(t, small.with(files{"prefabs/x.toml": "script = " + written}))
		assert.Equal(t, "scripts/boss/tail.tapir", game.Prefabs["x"].Script.Name, written)
	}
}

func TestEachMistakeIsOneErrorAtItsPlace(t *testing.T) {
	const prefab, scene, sheet = "prefabs/x.toml", "scenes/x.toml", "sprites/x.toml"
	tune := beepOgg(t)
	for _, c := range []struct {
		file, text string
		line       int
		want       string
	}{
		{"game.toml", "\ntitel = \"x\"", 2, "did you mean `title`?"},
		{"game.toml", "scene = \"Level\"", 1, "letter case counts"},
		{"game.toml", "screen = [0, 10]", 1, "from 1 to 4096"},
		{"game.toml", "background = \"red\"", 1, "a colour"},
		{"game.toml", "[actions]\nleft = [\"Left\"]", 2, "did you mean `ArrowLeft`?"},
		{"Game.toml", "", 0, "must be spelt `game.toml`"},
		{prefab, "sprite = coin", 1, "needs quotes"},
		{prefab, "sprite = “coin”", 1, "straight quotes"},
		{prefab, "tags = [\"a\",\n", 1, "not valid TOML"},
		{prefab, "layer = 1\nlayer = 2", 2, "given twice"},
		{prefab, "[collider]\nradius = 1\n[collider]", 3, "given twice"},
		{prefab, "sprite = \"coim\"", 1, "did you mean `coin`?"},
		{prefab, "script = \"../../secret\"", 1, "there is no script"},
		{prefab, "sprite = \"coin\"\nanimation = \"spim\"", 2, "did you mean `spin`?"},
		{prefab, "sprite = \"coin\"\nframe = 4", 2, "its last is 3"},
		{prefab, "animation = \"spin\"", 1, "needs a `sprite`"},
		{prefab, "sprit = \"coin\"\nanimation = \"spin\"", 1, "did you mean `sprite`?"},
		{scene, "[[entity]]\nprefb = \"coin\"\nanimation = \"spin\"", 2, "did you mean `prefab`?"},
		{scene, "[[grid]]\ncel = [1, 1]\nlegend = {}\nrows = []", 2, "did you mean `cell`?"},
		{prefab, "layer = 1.5", 1, "expected a whole number, found `1.5`"},
		{prefab, "scale = 1e99", 1, "out of range"},
		{prefab, "scale = nan", 1, "out of range"},
		{prefab, "visible = \"yes\"", 1, "`true` or `false`"},
		{prefab, "text = \"a\\qb\"", 1, "unknown escape"},
		{prefab, "tags = ['1','2','3','4','5','6','7','8','9']", 1, "too many tags"},
		{prefab, "[collider]\noffset = [1, 1]", 1, "either a size or a radius"},
		{prefab, "[collider]\nsize = 8", 2, "two numbers"},
		{scene, "[entity]\nprefab = \"coin\"", 1, "[[entity]]"},
		{scene, "[[entity]]\nprefab = \"con\"\nanimation = \"spin\"", 2, "did you mean `coin`?"},
		{scene, "[[entity]]\ncount = 200000\n[[entity]]", 3, "too many entities"},
		{scene, "entity = [" + strings.Repeat("{},", 20_000) + "]", 1, "the limit is 10000"},
		{scene, "[[grid]]\ncell = [1, 1]\nlegend = {}\nrows = [\n\"xx\"]", 5, "not in the legend"},
		{"scenes/levl.add.toml", "", 1, "level.add.toml"},
		{sheet, "", 1, "no picture"},
		{"sprites/coin.toml", "frame_size = [5, 8]\nanimations.spin.frames = [9]", 1, "do not fill"},
		{"sprites/coin.toml", "[animations]\nspin.frames = [1]", 2, "from 0 to 0"},
		{"sprites/coin.png", picture(16, 16)[:50], 0, "damaged"},
		{"sprites/coin.png", "GIF89a", 0, "not a PNG"},
		{"sprites/coin.png", claimedPicture(100_000), 0, "the limit is 4096"},
		{"sprites/Coin.png", picture(1, 1), 0, "only in letter case"},
		{"Sprites/x.png", "", 0, "must be spelt `sprites`"},
		{"sounds/x.wav", beepWAV[:len(beepWAV)-1], 0, "cut short"},
		{"sounds/x.wav", strings.Replace(beepWAV, "\x01\x00\x01\x00", "\x11\x00\x01\x00", 1), 0, "IMA ADPCM"},
		{"sounds/x.wav", "", 0, "neither"},
		{"sounds/x.ogg", tune[:len(tune)-9], 0, "cut short"},
		{"sounds/x.ogg", tune[:500] + "??" + tune[502:], 0, "checksum"},
		{"sounds/ding.ogg", tune, 0, "the same name"},
	} {
		game := small.with(files{c.file: c.text})
		_, err := Load(game.fs(), Options{})
		list, _ := errors.AsType[diag.List](err)
		if assert.Len(t, list, 1, "%s: %.80q: %v", c.file, c.text, err) {
			assert.Contains(t, err.Error(), c.file)
			assert.Contains(t, err.Error(), c.want)
			assert.Equal(t, c.line, list[0].Range.Start.Line, "%v", err)
		}
	}
}

func TestValuesTakeTheScriptsType(t *testing.T) {
	pair := types.NewStruct("P")
	pair.SetFields([]types.Field{{Name: "x", Type: types.Fix}, {Name: "name", Type: types.String}})
	for _, c := range []struct {
		written string
		t       *types.Type
		want    string
	}{
		{"-0x10", nil, ""},
		{"1_000", types.Int, "1000"},
		{"0xff", types.Int, "255"},
		{"-0.1", types.Fix, "-0.1"},
		{"2", types.Fix, "2.0"},
		{`[[1, "a"], { name = "b" }]`, types.ArrayOf(pair, 2), `[P(1.0, "a"), P(0.0, "b")]`},
		{"2147483648", types.Int, "out of range"},
		{"1.5", types.Int, "a whole number"},
		{"[1]", pair, "`[x, name]`"},
		{"1", types.Task, "can't be given"},
	} {
		game, err := Load(files{"prefabs/x.toml": "properties.p = " + c.written}.fs(), Options{})
		if c.t == nil {
			assert.Error(t, err)
			continue
		}
		require.NoError(t, err)
		if value, err := game.Prefabs["x"].Properties[0].Value.As(c.t); err != nil {
			assert.ErrorContains(t, err, c.want)
		} else {
			assert.Equal(t, c.want, string(value.Append(nil, c.t)))
		}
	}
}

func TestAReloadSharesWhatDidNotChange(t *testing.T) {
	both := small.with(files{"sprites/bat.png": picture(2, 2)})
	before := load(t, both)
	after, err := Load(both.with(files{"sprites/bat.png": picture(3, 3)}).fs(), Options{Previous: before})
	require.NoError(t, err)
	assert.Same(t, before.Sprites["coin"].Image, after.Sprites["coin"].Image)
	assert.Equal(t, image.Pt(3, 3), after.Sprites["bat"].FrameSize)
}

func FuzzTOML(f *testing.F) {
	for name, text := range small {
		if strings.HasSuffix(name, ".toml") {
			f.Add(text)
		}
	}
	f.Add("[[grid]]\ncell = [1, 1]\nlegend = { a = 'co\\in' }\nrows = ['a.']\n[grid.x]\ny = \"\"\"\\q\"\"\"")
	f.Fuzz(func(t *testing.T, text string) {
		game := small.with(files{"game.toml": text, "prefabs/x.toml": text, "scenes/x.toml": text, "sprites/coin.toml": text})
		if _, err := Load(game.fs(), Options{}); err != nil {
			require.Contains(t, err.Error(), ".toml")
		}
	})
}
