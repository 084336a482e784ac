package content

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

// An AssetKind is a folder of files that go by name, in any of several formats.
type AssetKind struct {
	noun, folder string
	// always lists the extensions whose files must be valid whether or not they are
	// used. Those of onUse, best first, may be an artist's sources or leftovers, so
	// they are an error, or count toward a limit, only where their name is used.
	always, onUse []string
	// convertTo names the formats to suggest for a file in any other.
	convertTo string
}

// The kinds of asset.
var (
	SpriteAssets = &AssetKind{"sprite", spritesFolder, []string{".png"}, []string{".aseprite", ".ase", ".gif", ".bmp", ".jpg", ".jpeg"}, "PNG"}
	SoundAssets  = &AssetKind{"sound", soundsFolder, []string{".wav", ".ogg"}, []string{".mp3"}, "Ogg Vorbis, WAV or MP3"}
	FontAssets   = &AssetKind{"font", fontsFolder, nil, []string{".ttf", ".otf"}, "TTF or OTF"}
)

// notAssets are the extensions of notes and settings, which nobody takes for a picture or a sound.
var notAssets = []string{"", ".toml", ".tapir", ".txt", ".md", ".json", ".xml", ".tsx", ".tsj", ".bak", ".import", ".meta", ".db", ".ini"}

func (k *AssetKind) extensions() []string { return slices.Concat(k.always, k.onUse) }

// usage is how much of the game's limits its assets take. A reader adds to it, and fails at the limit.
type usage struct{ allPixels, soundBytes, fontBytes int }

// assetSet is one game's assets of one kind.
type assetSet struct {
	*AssetKind
	b *builder
	// byKey goes by the [nameKey] of a name.
	byKey map[string]*asset
	// load reads a file into the game's map.
	load func(name, file string) error
}

// asset is a name whose best file is not one of those that are always read.
type asset struct {
	name, file string
	// fallback is the file of an earlier layer that is always read, if there is one.
	fallback string
	used     bool
	err      error
}

// loadAssets reads a folder into loaded, which may hold built-in assets. After it,
// [lookUp] with that folder uses an asset by name. read must report through its
// error alone, since it also runs for files that nothing uses.
func loadAssets[T any](b *builder, kind *AssetKind, loaded map[string]*T, read func(name, file string) (*T, error)) {
	set := &assetSet{AssetKind: kind, b: b, byKey: map[string]*asset{}, load: func(name, file string) error {
		value, err := read(name, file)
		if err == nil && loaded[name] == nil {
			loaded[name] = value
			addSpellings(loaded, name)
		}
		return err
	}}
	b.assets[kind.folder] = set
	required := b.catalog(kind.folder, kind.always...)
	set.findOptional(required)
	maps.DeleteFunc(set.byKey, func(_ string, a *asset) bool { return loaded[a.name] != nil && a.fallback == "" })
	for _, name := range sortedKeys(required) {
		delete(loaded, name)
		file := required[name]
		if a := set.byKey[nameKey(name)]; a != nil && a.fallback == file {
			delete(set.byKey, nameKey(name))
			err := b.explainMisfit()
			if err == nil {
				err = set.read(a)
			}
			if err == nil {
				b.hasFallbacks = true
				continue
			}
			b.fileWarnf(a.file, "%v; %s is used instead", cause(err), b.Files.Shown(file))
		}
		if err := set.load(name, file); err != nil {
			b.fileErrorf(file, "%v", cause(err))
			loaded[name] = nil // known, so that what names it is no second mistake
		}
	}
}

func (b *builder) explainMisfit() error {
	if list, ok := errors.AsType[diag.List](b.misfit); ok {
		for _, d := range list {
			if d.Severity == diag.Error {
				return fmt.Errorf("the game does not load with this file (%s: %s)", d.File, d.Message)
			}
		}
	}
	return b.misfit
}

// findOptional picks the best file for each name: one that can be read, then of
// the latest layer, then of the best format.
func (s *assetSet) findOptional(required map[string]string) {
	b, extensions := s.b, s.extensions()
	format := func(file string) int { return slices.Index(extensions, extensionOf(file)) }
	better := func(file, other string) bool {
		if (format(file) < 0) != (format(other) < 0) {
			return format(other) < 0
		}
		return cmp.Or(b.rank(file)-b.rank(other), format(other)-format(file)) > 0
	}
	for _, file := range b.Files.under(s.folder) {
		if b.Files.isRequired(file) || slices.Contains(notAssets, extensionOf(file)) {
			continue
		}
		name := nameIn(s.folder, file)
		if a := s.byKey[nameKey(name)]; a == nil {
			s.byKey[nameKey(name)] = &asset{name: name, file: file}
		} else if better(file, a.file) {
			a.file = file
		}
	}
	for _, name := range sortedKeys(required) {
		if a := s.byKey[nameKey(name)]; a != nil && better(a.file, required[name]) {
			a.name, a.fallback = name, required[name]
		} else {
			delete(s.byKey, nameKey(name))
		}
	}
}

// read counts toward the limits only a file that loads.
func (s *assetSet) read(a *asset) error {
	if extension := extensionOf(a.file); !slices.Contains(s.extensions(), extension) {
		return fmt.Errorf("%s files can't be read: convert it to %s", strings.ToUpper(extension[1:]), s.convertTo)
	}
	before := s.b.usage
	err := s.load(a.name, a.file)
	if err != nil {
		s.b.usage = before
	}
	return err
}

// readUnused loads the assets that no prefab or scene names, since a script may
// work out a name as it runs. They have limits of their own, as large as the game's.
func (b *builder) readUnused() {
	counted := b.usage
	b.usage = usage{}
	for _, folder := range sortedKeys(b.assets) {
		set := b.assets[folder]
		for _, key := range sortedKeys(set.byKey) {
			if a := set.byKey[key]; !a.used {
				a.err = set.read(a)
			}
		}
	}
	b.usage = counted
}

// use returns the asset's own spelling of a name, or "" if it is not in the set.
func (s *assetSet) use(name string) (string, error) {
	a := s.byKey[nameKey(name)]
	if a == nil {
		return "", nil
	}
	if !a.used {
		a.used, a.err = true, s.read(a)
	}
	return a.name, s.explain(a)
}

func (s *assetSet) explain(a *asset) error {
	if a == nil || a.err == nil {
		return nil
	}
	return fmt.Errorf("the %s `%s` can't be used: %s: %w", s.noun, a.name, s.b.Files.Shown(a.file), cause(a.err))
}

// names returns those that are read on use, sorted. A nil set has none.
func (s *assetSet) names() (names []string) {
	if s != nil {
		for _, key := range sortedKeys(s.byKey) {
			names = append(names, s.byKey[key].name)
		}
	}
	return names
}

// hasExtension reports whether a name is written with the extension of a file that it may stand for.
func (s *assetSet) hasExtension(name string) bool {
	return slices.Contains(s.extensions(), extensionOf(name)) || path.Ext(name) != "" && s.b.Files.Has(s.folder+"/"+name)
}

// useAt is use for a name in a TOML file. It reports whether the set has the name.
func (s *assetSet) useAt(name string, at source.Span) (Ref, bool) {
	own, err := s.use(name)
	if err != nil {
		s.b.log.Errorf(at, "%v", err)
	}
	return Ref{Name: own, At: at}, own != ""
}

// Use counts an asset that a script names toward the game's limits. It reports
// whether the name is that of a file which is read on use, and if so why it can't
// be. It may add the asset to the game, so it must not be called during a tick.
func (g *Game) Use(kind *AssetKind, name string) (found bool, err error) {
	set := g.assets[kind.folder]
	if set == nil {
		return false, nil
	}
	own, err := set.use(name)
	return own != "", err
}

// Missing says why the game has no asset of a name. It is safe during a tick.
func (g *Game) Missing(kind *AssetKind, name string) error {
	if set := g.assets[kind.folder]; set != nil {
		if err := set.explain(set.byKey[nameKey(name)]); err != nil {
			return err
		}
	}
	return fmt.Errorf("there is no %s `%.100s`", kind.noun, name)
}

func (b *builder) fileWarnf(name, format string, args ...any) {
	b.warnAbout(b.Files.Shown(name), format, args...)
}

// warnAbout takes a path as it is shown to people. The result lasts until the next report.
func (b *builder) warnAbout(shown, format string, args ...any) *diag.Diagnostic {
	b.unreadable = append(b.unreadable, diag.Diagnostic{Severity: diag.Warning, File: shown, Message: fmt.Sprintf(format, args...)})
	return &b.unreadable[len(b.unreadable)-1]
}

func extensionOf(file string) string { return strings.ToLower(path.Ext(file)) }

// nameIn returns a file's path inside a folder, without the extension.
func nameIn(folder, file string) string { return file[len(folder)+1 : len(file)-len(path.Ext(file))] }
