package export

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/bundle"
	"github.com/tapir/tapir/internal/tool/gamecheck"
	"github.com/tapir/tapir/script/diag"
)

// Game is what travels of a game folder.
type Game struct {
	// Warnings concern exporting alone.
	Warnings diag.List

	name  string
	about bundle.About
	// icon may be nil.
	icon  image.Image
	files Files
}

// Read picks the files of the game in a folder and makes sure that they play by
// themselves. Mistakes come as a diag.List, with paths from that folder.
func Read(folder string) (*Game, error) {
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	source := &watchedFS{ReadLinkFS: os.DirFS(folder).(fs.ReadLinkFS), opened: map[string]bool{}}
	loaded, _, err := gamecheck.Load(source)
	if err != nil {
		return nil, err
	}
	m := loaded.Manifest
	game := &Game{
		name:  strings.TrimLeft(filepath.Base(absolute), `./\`),
		about: bundle.About{Title: m.Title, ID: cmp.Or(m.ID, m.Title), Tools: m.Tools},
		icon:  m.Icon,
	}
	game.name = cmp.Or(game.name, "game")
	if m.ID == "" {
		game.Warnings = diag.List{{
			Severity: diag.Warning, File: content.GameFile, Message: "the game has no `id`, so its players' scores and saves are kept under its title",
			Help:  fmt.Sprintf("add `id = %q`, and never change it", NewID(game.name)),
			Notes: []string{"they would be lost if the title changed, and shared with any game of the same title"},
		}}
	}
	if game.files, err = pick(folder, source, loaded); err != nil {
		return nil, err
	}
	if game.about.Licences, err = licencesOf(source); err != nil {
		return nil, err
	}
	return game, game.verify()
}

func (g *Game) appendTo(program []byte) ([]byte, error) {
	return bundle.Append(program, g.about, g.files)
}

// verify loads the game as the player will, with no Go program to give it externs.
func (g *Game) verify() error {
	packed, err := g.appendTo(nil)
	if err != nil {
		return err
	}
	opened, err := bundle.Open(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	game, err := engine.Load(opened.Files)
	if err != nil {
		return err
	}
	return errors.Join(game.SkippedMods()...)
}

// watchedFS notes what is opened, for files such as maps, which the engine reads only where a game names them.
type watchedFS struct {
	fs.ReadLinkFS
	opened map[string]bool
}

func (w *watchedFS) Open(name string) (fs.File, error) {
	file, err := w.ReadLinkFS.Open(name)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		w.opened[name] = true
	}
	return file, nil
}

// pick returns the files of the game and of its own mods that the engine can read, except for tests.
func pick(gameFolder string, source *watchedFS, game *content.Game) (Files, error) {
	names := maps.Clone(source.opened)
	// Looking for mods opens whatever lies among them.
	maps.DeleteFunc(names, func(name string, _ bool) bool {
		return path.Dir(name) == content.ModsFolder && !strings.EqualFold(path.Ext(name), ".zip")
	})
	folders := []string{"."}
	for _, mod := range game.Mods {
		if info, err := fs.Stat(source, mod.Path); err == nil && info.IsDir() {
			folders = append(folders, mod.Path)
		}
	}
	for _, folder := range folders {
		found, err := readableIn(filepath.Join(gameFolder, folder))
		if err != nil {
			return nil, err
		}
		for _, name := range found {
			if name = path.Join(folder, name); !inExport(source, name) {
				names[name] = true
			}
		}
	}
	for _, test := range testsOf(game) {
		delete(names, game.Files.Shown(test))
	}
	files := Files{}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		data, err := fs.ReadFile(source, name)
		if err != nil {
			return nil, diag.List{{File: name, Message: "can't read this file: " + cause(err).Error()}}
		}
		files[name] = bundle.File{Data: data}
	}
	return files, nil
}

// readableIn lists the files of a game or of a mod that are of the engine's kinds. JSON and XML
// are more often something else than a map, so they travel only where a scene uses them.
func readableIn(folder string) (names []string, err error) {
	index, err := content.Index(os.DirFS(folder))
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	defer root.Close() //nolint:errcheck // it was only read
	for _, name := range index.All() {
		extension := strings.ToLower(path.Ext(name))
		if _, err := root.Stat(name); err == nil && content.Matters(name) && extension != ".json" && extension != ".xml" {
			names = append(names, name) // not a mod's file, nor a link that leads outside
		}
	}
	return names, nil
}

// inExport reports whether a file is part of an earlier export, which may lie inside the game's folder.
func inExport(source fs.FS, name string) bool {
	for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
		if slices.Contains(Targets, Target(path.Base(folder))) {
			if _, err := fs.Stat(source, path.Join(path.Dir(folder), recordFile)); err == nil {
				return true
			}
		}
	}
	return false
}

// testsOf returns the tests, and the scripts in tests/, but for those that the game itself uses.
func testsOf(game *content.Game) (tests []string) {
	var roots []string
	for _, name := range game.Files.Names() {
		switch lower := strings.ToLower(name); {
		case path.Ext(lower) != ".tapir":
		case strings.HasSuffix(lower, "_test.tapir") || strings.HasPrefix(lower, "tests/"):
			tests = append(tests, name)
		default:
			roots = append(roots, name)
		}
	}
	for _, prefab := range game.Templates {
		roots = append(roots, prefab.Script.Name)
	}
	slices.Sort(roots)
	used := map[string]bool{}
	for _, root := range slices.Compact(roots) {
		if len(tests) == 0 || root == "" || used[root] {
			continue
		}
		if result, err := compiler.Compile(catalog.ScriptFiles(game.Files), root, compiler.Options{Library: library.Declarations()}); err == nil {
			for _, input := range result.Inputs {
				used[input] = true
			}
		}
	}
	return slices.DeleteFunc(tests, func(name string) bool { return used[name] })
}

// cause strips the path from an error, for a message that names the file itself.
func cause(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
