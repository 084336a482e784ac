package export

import (
	"archive/zip"
	"bytes"
	"context"
	"debug/macho"
	"debug/pe"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tc-hib/winres"

	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/tool/bundle"
)

const hostileTitle = `</title><script>&"{{game}}`

func writeTree(t *testing.T, folder string, files map[string]string) string {
	t.Helper()
	for name, text := range files {
		require.NoError(t, writeFile(filepath.Join(folder, name), []byte(text), false))
	}
	return folder
}

func smallGame(t *testing.T) *Game {
	var icon bytes.Buffer
	require.NoError(t, png.Encode(&icon, image.NewGray(image.Rect(0, 0, 16, 12))))
	game, err := Read(writeTree(t, filepath.Join(t.TempDir(), "my game"), map[string]string{
		"game.toml": "id = 'mine'\nicon = 'icon.png'\ntitle = '" + hostileTitle + "'",
		"icon.png":  icon.String(),
	}))
	require.NoError(t, err)
	return game
}

func littleEndian(t *testing.T, size int, parts ...any) []byte {
	var data []byte
	for _, part := range parts {
		var err error
		data, err = binary.Append(data, binary.LittleEndian, part)
		require.NoError(t, err)
	}
	return append(data, make([]byte, size-len(data))...)
}

// standIns are players with the headers of real ones, and no code.
func standIns(t *testing.T) *Players {
	const console = 3
	exe := littleEndian(t, 0x600, [0x3c]byte{'M', 'Z'}, uint32(0x40), [4]byte{'P', 'E'},
		pe.FileHeader{Machine: pe.IMAGE_FILE_MACHINE_AMD64, NumberOfSections: 1, SizeOfOptionalHeader: 240},
		pe.OptionalHeader64{Magic: 0x20b, SectionAlignment: 0x1000, FileAlignment: 0x200, SizeOfImage: 0x2000, SizeOfHeaders: 0x400, Subsystem: console, NumberOfRvaAndSizes: 16},
		pe.SectionHeader32{Name: [8]byte{'.', 't'}, VirtualSize: 0x200, VirtualAddress: 0x1000, SizeOfRawData: 0x200, PointerToRawData: 0x400})
	mac := func(cpu macho.Cpu) string {
		return string(littleEndian(t, 100, macho.FileHeader{Magic: macho.Magic64, Cpu: cpu, Type: macho.TypeExec}))
	}
	return &Players{Progress: io.Discard, Folder: writeTree(t, t.TempDir(), map[string]string{
		usualPlatform("linux").String(): "\x7fELF", usualPlatform("windows").String(): string(exe),
		"darwin-amd64": mac(macho.CpuAmd64), "darwin-arm64": mac(macho.CpuArm64), "js-wasm": "\x00asm", glueFile: "// glue",
	})}
}

func build(t *testing.T, target Target) Files {
	files, err := Build(t.Context(), smallGame(t), target, standIns(t))
	require.NoError(t, err)
	assert.Contains(t, string(files[licencesFile].Data), "Apache License")
	return files
}

func requireGameIn(t *testing.T, data []byte) {
	t.Helper()
	opened, err := bundle.Open(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	assert.Equal(t, []string{hostileTitle, "mine"}, []string{opened.Title, opened.ID})
	_, err = fs.Stat(opened.Files, "game.toml")
	assert.NoError(t, err)
}

func TestWindows(t *testing.T) {
	exe := build(t, Windows)["my game.exe"].Data
	requireGameIn(t, exe)
	requireGameIn(t, append(slices.Clip(exe), bytes.Repeat([]byte("signature"), 1000)...))
	parsed, err := pe.NewFile(bytes.NewReader(exe))
	require.NoError(t, err)
	assert.EqualValues(t, pe.IMAGE_SUBSYSTEM_WINDOWS_GUI, parsed.OptionalHeader.(*pe.OptionalHeader64).Subsystem)
	resources, err := winres.LoadFromEXE(bytes.NewReader(exe))
	require.NoError(t, err)
	_, err = resources.GetIcon(winres.ID(1))
	assert.NoError(t, err)
	assert.Equal(t, []string{"_con", "a_b"}, []string{windowsName("con"), windowsName("a:b")})
}

func TestMacOSLeavesSignedCodeAlone(t *testing.T) {
	const contents = "my game.app/Contents/"
	files, players := build(t, MacOS), standIns(t)
	requireGameIn(t, files[contents+"Resources/game.zip"].Data)
	program := files[contents+"MacOS/my game"]
	assert.True(t, program.Executable)
	fat, err := macho.NewFatFile(bytes.NewReader(program.Data))
	require.NoError(t, err)
	require.Len(t, fat.Arches, 2)
	for i, arch := range []string{"amd64", "arm64"} {
		player, err := players.find(t.Context(), platform{"darwin", arch})
		require.NoError(t, err)
		slice := fat.Arches[i]
		assert.Equal(t, player.program, program.Data[slice.Offset:][:slice.Size])
		assert.Zero(t, slice.Offset%(1<<14))
	}

	var plist struct {
		Strings []string `xml:"dict>string"`
	}
	require.NoError(t, xml.Unmarshal(files[contents+"Info.plist"].Data, &plist))
	assert.Subset(t, plist.Strings, []string{hostileTitle, "my game", "icon.icns"})
	icon := files[contents+"Resources/icon.icns"].Data
	assert.EqualValues(t, len(icon), binary.BigEndian.Uint32(icon[4:]))
}

func TestWebKeepsTheTitleAsText(t *testing.T) {
	files := build(t, Web)
	requireGameIn(t, files["game.zip"].Data)
	assert.NotEmpty(t, files[font.GlyphFileName].Data)
	assert.Contains(t, string(files["index.html"].Data), "<title>&lt;/title&gt;&lt;script&gt;&amp;&#34;{{game}}</title>")
}

func TestSameBytesAndZipsKeepPermissions(t *testing.T) {
	all := func() Files {
		game, players, all := smallGame(t), standIns(t), Files{}
		for _, target := range Targets {
			files, err := Build(t.Context(), game, target, players)
			require.NoError(t, err)
			require.NoError(t, Layout(all, game, target, files))
		}
		return all
	}
	first := all()
	assert.True(t, maps.EqualFunc(first, all(), func(a, b bundle.File) bool { return bytes.Equal(a.Data, b.Data) }))
	data := first["my game-linux.zip"].Data
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	info, err := fs.Stat(archive, "my game")
	require.NoError(t, err)
	assert.EqualValues(t, 0o755, info.Mode().Perm())
}

func TestWhatTravels(t *testing.T) {
	folder := writeTree(t, t.TempDir(), map[string]string{
		"game.toml": "", "prefabs/a.toml": "script = 'speed_test'", "scripts/speed_test.tapir": "import used_test;", "scripts/used_test.tapir": "",
		"scripts/spare.tapir": "", "fonts/unused.ttf": "", "mods/m/mod.toml": "", "mods/m/scripts/spare.tapir": "",
		"scenes/s.toml":  "[[map]]\nfile = 'maps/used.json'",
		"maps/used.json": `{"type":"map","orientation":"orthogonal","width":1,"height":1,"tilewidth":8,"tileheight":8,"layers":[],"tilesets":[]}`,

		"scripts/a_test.tapir": "", "tests/helpers.tapir": "", "mods/m/b_test.tapir": "", ".env": "", ".git/x.toml": "", "notes.txt": "",
		"mods/README.txt": "", "keys.json": "", "art.psd": "", "fonts/OFL.txt": "the font's terms", "dist/" + recordFile: "{}", "dist/web/icon.png": "", "dist/web/licences.txt": "old terms",
	})
	_ = os.Symlink(filepath.Join(writeTree(t, t.TempDir(), map[string]string{"a.ttf": ""}), "a.ttf"), filepath.Join(folder, "fonts", "outside.ttf")) // not every system has links
	game, err := Read(folder)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"fonts/unused.ttf", "game.toml", "maps/used.json", "mods/m/mod.toml", "mods/m/scripts/spare.tapir", "prefabs/a.toml",
		"scenes/s.toml", "scripts/spare.tapir", "scripts/speed_test.tapir", "scripts/used_test.tapir",
	}, slices.Sorted(maps.Keys(game.files)))
	assert.Contains(t, game.about.Licences, "the font's terms")
	assert.False(t, strings.Contains(game.about.Licences, "old terms"))
	assert.Contains(t, game.Warnings[0].Message, "no `id`")
}

func TestWriteReplacesOnlyItsOwn(t *testing.T) {
	folder := writeTree(t, t.TempDir(), map[string]string{"web/mine.txt": "mine"})
	export := func(files map[string]string) error {
		all := Files{}
		for name, text := range files {
			all[name] = bundle.File{Data: []byte(text)}
		}
		return Write(folder, all)
	}
	holds := func(name string) string {
		data, _ := os.ReadFile(filepath.Join(folder, name))
		return string(data)
	}
	require.NoError(t, export(map[string]string{"web/a": "1", "web/old/b": "1", "web/edited": "1", "linux/c": "1"}))
	writeTree(t, folder, map[string]string{"web/edited": "by hand"})
	for _, taken := range []string{"web/mine.txt", "web/edited", "web/mine.txt/x", "web/old"} {
		assert.ErrorContains(t, export(map[string]string{"web/a": "2", taken: "2"}), "is in the way")
		assert.Equal(t, "1", holds("web/a"))
	}
	require.NoError(t, export(map[string]string{"web/a": "2"}))
	assert.Equal(t, []string{"2", "mine", "by hand", "1"}, []string{holds("web/a"), holds("web/mine.txt"), holds("web/edited"), holds("linux/c")})
	assert.NoDirExists(t, filepath.Join(folder, "web", "old"))
}

func TestMissingPlayerSaysWhatToGet(t *testing.T) {
	t.Setenv("PATH", "")
	_, err := Build(t.Context(), smallGame(t), Web, UsualPlayers("", io.Discard))
	assert.ErrorContains(t, err, "Get a release archive")
}

func TestServer(t *testing.T) {
	text, failure := "first", error(nil)
	server := &Server{OnlyLocal: true, Export: func(context.Context) (Files, error) {
		return Files{"index.html": {Data: []byte(text)}, "player.wasm": {}}, failure
	}}
	get := func(url string) *httptest.ResponseRecorder {
		response := httptest.NewRecorder()
		server.ServeHTTP(response, httptest.NewRequest(http.MethodGet, url, nil))
		return response
	}
	assert.Equal(t, "first", get("http://localhost:8080/").Body.String())
	text = "edited"
	assert.Equal(t, "edited", get("http://127.0.0.1:8080/").Body.String())
	assert.Equal(t, "application/wasm", get("http://localhost/player.wasm?1").Header().Get("Content-Type"))
	assert.Equal(t, http.StatusNotFound, get("http://localhost/game.toml").Code)
	assert.Equal(t, http.StatusForbidden, get("http://elsewhere.test/").Code)
	failure = errors.New("<b>a mistake")
	assert.Contains(t, get("http://localhost/").Header().Get("Content-Type"), "text/plain")
}
