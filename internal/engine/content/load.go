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
	// mods is valid. Its last call that succeeds is for the game that Load returns.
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
	set := findMods(fsys, options.Mods)
	buildValid := func(mods []*Mod, misfit error) (*Game, error) {
		game, err := build(base, mods, cache, set.warnings, misfit)
		if err == nil && options.Validate != nil {
			err = options.Validate(game)
		}
		return game, err
	}
	attempt := func(mods []*Mod) (*Game, error) {
		game, err := buildValid(mods, nil)
		if err != nil && game.hasFallbacks {
			// A mod's GIF or Aseprite file may be a sketch that was never meant to replace the PNG.
			if without, errWithout := buildValid(mods, err); errWithout == nil {
				return without, nil
			}
		}
		return game, err
	}
	game, err := set.loadWorking(attempt)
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

// IndexOwn is Index for the game alone, without its mods.
func IndexOwn(fsys fs.FS) (*Files, error) {
	base, err := indexFolder(fsys, "")
	if err != nil {
		return nil, err
	}
	return overlay(layersOf(base, nil)), nil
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
	// unreadable holds the mistakes and warnings that concern a whole file.
	unreadable diag.List
	usage
	tomlBytes int
	// scripts maps the name of each script to its path.
	scripts map[string]string
	// misfit, if set, is why the game did not load with the assets that have a fallback, which is then used.
	misfit error
	// maps is nil until a scene names one.
	maps *mapFiles
}

func build(base *layer, mods []*Mod, cache *mediaCache, warnings diag.List, misfit error) (*Game, error) {
	layers := layersOf(base, mods)
	b := builder{
		decoder:    decoder{log: new(source.Log)},
		Game:       &Game{Files: overlay(layers), Mods: mods, assets: map[string]*assetSet{}},
		cache:      cache,
		misfit:     misfit,
		unreadable: slices.Clone(warnings),
	}
	b.Files.opened = map[string]bool{}
	defer b.Files.stopCollecting()
	b.checkCase()
	b.scripts = b.catalog(scriptsFolder, ".tapir")
	b.loadSprites()
	b.loadSounds()
	b.loadFonts()
	b.loadPrefabs()
	scenes := b.sceneFiles()
	b.loadManifest(scenes)
	b.loadScenes(scenes, layers)
	b.readUnused()
	b.warnOfMods()
	addSpellings(b.Prefabs, sortedKeys(b.Prefabs)...)
	addSpellings(b.Scenes, sortedKeys(b.Scenes)...)
	b.Warnings = slices.Concat(b.unreadable, b.log.List())
	return b.Game, b.Warnings.Err()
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

// catalog maps the names of a folder's required files with some extensions to their paths.
func (b *builder) catalog(folder string, extensions ...string) map[string]string {
	paths := map[string]string{}
	files := slices.Clone(atOrUnder(b.Files.names, folder))
	slices.SortStableFunc(files, func(x, y string) int { return b.rank(x) - b.rank(y) })
	firstSpelling := map[string]string{}
	for _, file := range files {
		if !slices.Contains(extensions, extensionOf(file)) {
			continue
		}
		name := nameIn(folder, file)
		if first, taken := firstSpelling[nameKey(name)]; !taken {
			firstSpelling[nameKey(name)] = name
		} else if paths[name] == "" && b.rank(paths[first]) < b.rank(file) {
			name = first
		}
		// A mod's jump.ogg replaces the game's jump.wav.
		if other, taken := paths[name]; taken && b.rank(other) == b.rank(file) {
			b.fileErrorf(file, "%s has the same name, `%s`", b.Files.Shown(other), name)
		} else {
			paths[name] = file
		}
	}
	return paths
}

// rank orders files by the layer that they come from.
func (b *builder) rank(file string) int {
	return b.rankOf(b.Files.top(file))
}

func (b *builder) rankOf(l *layer) int {
	return slices.IndexFunc(b.Mods, func(mod *Mod) bool { return mod.layer == l })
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

func (b *builder) readTop(name string) *Value {
	v := b.Files.last(name)
	return b.read(v.layer, v.name)
}

// lookUp finds what a value names, with or without its folder and extension.
// It gives the zero Ref for "", and after reporting a name that is not known.
func lookUp[T any](b *builder, v *Value, folder, extension string, known map[string]T) Ref {
	written := b.path(v)
	if written == "" {
		return Ref{}
	}
	name := strings.TrimPrefix(written, folder+"/")
	set := b.assets[folder]
	if given := extensionOf(name); given == extension || set != nil && set.hasExtension(name) {
		name = name[:len(name)-len(path.Ext(name))]
	}
	for _, candidate := range []string{written, name} {
		if set != nil {
			if ref, found := set.useAt(candidate, v.At); found {
				return ref
			}
		}
		if own, found := spellingIn(known, candidate); found {
			return Ref{Name: own, At: v.At}
		}
	}
	problem := b.log.Errorf(v.At, "there is no %s `%s`", strings.TrimSuffix(folder, "s"), name)
	if nearest := b.nearest(name, append(sortedKeys(known), set.names()...)); nearest == "" {
		problem.Helpf("add the file %s/%s%s", folder, name, extension)
	} else if problem.Helpf("did you mean `%s`?", nearest); strings.EqualFold(nearest, name) {
		problem.Notef("letter case counts")
	}
	return Ref{}
}

func sortedKeys[T any](m map[string]T) []string { return slices.Sorted(maps.Keys(m)) }
