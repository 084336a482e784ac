package content

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/script/diag"
)

// Options changes how a game is loaded.
type Options struct {
	// Mods are folders of mods, beside the game's own. One that does not exist has none.
	Mods []fs.FS
	// Validate, if set, has the last word on whether a game with some of its
	// mods is sound. Its last call that succeeds is for the game that Load returns.
	Validate func(*Game) error
	// Previous, if set, is an earlier load. Pictures and sounds that have not changed are shared with it.
	Previous *Game
}

// Load reads the game at the root of fsys. Mistakes in its files come as a
// diag.List. A mod with a mistake is left out, and listed in [Game.Skipped].
func Load(fsys fs.FS, options Options) (*Game, error) {
	base, err := indexFolder(fsys, "")
	if err != nil {
		return nil, err
	}
	cache := newMediaCache(options.Previous)
	attempt := func(mods []*Mod) (*Game, error) {
		game, err := build(base, mods, cache)
		if err == nil && options.Validate != nil {
			err = options.Validate(game)
		}
		return game, err
	}
	set := findMods(fsys, options.Mods)
	game, err := set.loadSound(attempt)
	if err != nil {
		return nil, err
	}
	game.Skipped = set.skippedByName()
	return game, nil
}

// Index returns the files of a game and its mods, whatever mistakes they hold.
func Index(fsys fs.FS) (*Files, error) {
	base, err := indexFolder(fsys, "")
	if err != nil {
		return nil, err
	}
	return overlay(layersOf(base, findMods(fsys, nil).order())), nil
}

func layersOf(base *layer, mods []*Mod) []*layer {
	layers := []*layer{base}
	for _, mod := range mods {
		layers = append(layers, mod.layer)
	}
	return layers
}

// builder parses one game with one choice of mods.
type builder struct {
	decoder
	*Game
	cache *mediaCache
	// unreadable holds the mistakes that concern a whole file.
	unreadable            diag.List
	allPixels             int
	soundBytes, tomlBytes int
	// scripts maps the name of each script to its path.
	scripts map[string]string
}

func build(base *layer, mods []*Mod, cache *mediaCache) (*Game, error) {
	layers := layersOf(base, mods)
	b := builder{
		decoder: decoder{log: new(source.Log)},
		Game:    &Game{Files: overlay(layers), Mods: mods},
		cache:   cache,
	}
	b.checkCase()
	b.scripts = b.catalog(scriptsFolder, ".tapir")
	b.loadSprites()
	b.loadSounds()
	b.loadPrefabs()
	scenes := b.sceneFiles()
	b.loadManifest(scenes)
	b.loadScenes(scenes, layers)
	return b.Game, append(b.unreadable, b.log.List()...).Err()
}

func (b *builder) fileErrorf(name, format string, args ...any) {
	b.unreadable = append(b.unreadable, diag.Diagnostic{File: b.Files.Shown(name), Message: fmt.Sprintf(format, args...)})
}

// checkCase refuses names that would be one file on some systems and two on others.
func (b *builder) checkCase() {
	first := map[string]string{}
	for _, name := range b.Files.names {
		top, _, _ := strings.Cut(name, "/")
		folded := strings.ToLower(name)
		if lower := strings.ToLower(top); lower != top && (lower == GameFile || slices.Contains(contentFolders, lower)) {
			b.fileErrorf(name, "`%s` must be spelt `%s`: letter case counts", top, lower)
			continue
		}
		if other, taken := first[folded]; taken {
			b.fileErrorf(name, "this name differs only in letter case from %s", b.Files.Shown(other))
		}
		first[folded] = name
	}
}

// catalog maps the names of a folder's files with some extensions to their paths.
func (b *builder) catalog(folder string, extensions ...string) map[string]string {
	paths := map[string]string{}
	for _, file := range b.Files.under(folder) {
		extension := path.Ext(file)
		if !slices.Contains(extensions, strings.ToLower(extension)) {
			continue
		}
		name := file[len(folder)+1 : len(file)-len(extension)]
		// A mod's jump.ogg replaces the game's jump.wav.
		other, taken := paths[name]
		switch {
		case taken && b.rank(other) == b.rank(file):
			b.fileErrorf(file, "%s has the same name, `%s`", b.Files.Shown(other), name)
		case !taken || b.rank(other) < b.rank(file):
			paths[name] = file
		}
	}
	return paths
}

// rank orders files by the layer that they come from.
func (b *builder) rank(file string) int {
	return slices.IndexFunc(b.Mods, func(mod *Mod) bool { return mod.layer == b.Files.top(file) })
}

// read parses a TOML file of one layer. If it can't, it reports why and gives an empty table.
func (b *builder) read(l *layer, name string) *Value {
	shown := path.Join(l.shown, name)
	text, err := textfile.Read(l, name, maxTOMLBytes)
	if b.tomlBytes+len(text) > maxAllTOMLBytes {
		text, err = "", fmt.Errorf("with this file, the game passes its limit of %d MiB of TOML", maxAllTOMLBytes/mebibyte)
	}
	b.tomlBytes += len(text)
	if err != nil {
		b.unreadable = append(b.unreadable, diag.Diagnostic{File: shown, Message: cause(err).Error()})
	}
	file := source.NewFile(shown, text)
	if root := parseTOML(file, b.log); root != nil {
		return root
	}
	return newTable(source.Span{File: file})
}

func (b *builder) readTop(name string) *Value { return b.read(b.Files.top(name), name) }

// Open opens one of the layer's files.
func (l *layer) Open(name string) (fs.File, error) {
	if open := l.files[name]; open != nil {
		return open()
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

// lookUp finds what a value names, with or without its folder and extension.
// It gives the zero Ref for "", and after reporting a name that is not known.
func lookUp[T any](b *builder, v *Value, folder, extension string, known map[string]T) Ref {
	written := b.path(v)
	if written == "" {
		return Ref{}
	}
	name := strings.TrimPrefix(written, folder+"/")
	if strings.EqualFold(path.Ext(name), extension) {
		name = name[:len(name)-len(extension)]
	}
	for _, candidate := range []string{written, name} {
		if _, found := known[candidate]; found {
			return Ref{Name: candidate, At: v.At}
		}
	}
	problem := b.log.Errorf(v.At, "there is no %s `%s`", strings.TrimSuffix(folder, "s"), name)
	if nearest := b.speller.Nearest(name, maps.Keys(known)); nearest == "" {
		problem.Helpf("add the file %s/%s%s", folder, name, extension)
	} else if problem.Helpf("did you mean `%s`?", nearest); strings.EqualFold(nearest, name) {
		problem.Notef("letter case counts")
	}
	return Ref{}
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
