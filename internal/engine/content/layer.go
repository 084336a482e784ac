package content

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/script/diag"
)

// The folders of a game.
const (
	prefabsFolder = "prefabs"
	scenesFolder  = "scenes"
	scriptsFolder = "scripts"
	spritesFolder = "sprites"
	soundsFolder  = "sounds"
	fontsFolder   = "fonts"

	// ModsFolder is where a game keeps its mods.
	ModsFolder = "mods"
)

var (
	contentFolders = []string{prefabsFolder, scenesFolder, scriptsFolder, spritesFolder, soundsFolder}
	// A file with one of requiredExtensions is taken to be meant for the engine.
	requiredExtensions = []string{".toml", ".tapir", ".png", ".wav", ".ogg"}
	mapExtensions      = []string{".tmx", ".tmj", ".tsx", ".tsj", ".tx", ".tj", ".json", ".xml", ".ldtk", ".ldtkl"}
	readableExtensions = slices.Concat(requiredExtensions, mapExtensions, SpriteAssets.onUse, SoundAssets.onUse, FontAssets.onUse)
)

// layer is the index of the game's own files, or of one mod's.
type layer struct {
	// mod is the mod's name, and shown the path to it; both are empty for the game.
	mod, shown string
	// files has the required files, and optional all others. Those are no mistake by
	// being there: whatever is wrong with one is the error of its opener.
	files, optional map[string]opener
}

func newLayer(shown string) *layer {
	return &layer{shown: shown, files: map[string]opener{}, optional: map[string]opener{}}
}

func (l *layer) has(name string) bool { return l.files[name] != nil || l.optional[name] != nil }

// Open opens one of the layer's files.
func (l *layer) Open(name string) (fs.File, error) {
	if open := l.files[name]; open != nil {
		return open()
	}
	if open := l.optional[name]; open != nil {
		return open()
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

type opener func() (fs.File, error)

func failing(err error) opener { return func() (fs.File, error) { return nil, err } }

var errLinkOutside = errors.New("this link leads outside the folder, which is not allowed")

// Matters reports whether the engine can ever read a file of this name, in whichever folder.
func Matters(name string) bool {
	return !IsIgnored(path.Base(name)) && slices.Contains(readableExtensions, extensionOf(name))
}

func isRequired(name string) bool { return slices.Contains(requiredExtensions, extensionOf(name)) }

// IsIgnored reports whether a file or folder is one that editors and systems leave about.
func IsIgnored(base string) bool { return strings.HasPrefix(base, ".") || base == "__MACOSX" }

func (l *layer) names() []string { return slices.Sorted(maps.Keys(l.files)) }

func (l *layer) errorf(name, format string, args ...any) error {
	return diag.List{{File: path.Join(l.shown, name), Message: fmt.Sprintf(format, args...)}}
}

func (l *layer) add(name string, open opener) error {
	if len(l.files) >= maxFiles {
		return l.errorf(".", "there are too many files: the limit is %d", maxFiles)
	}
	l.files[name] = open
	return nil
}

// indexFolder lists the files of fsys. It follows no link through the system:
// one that stays inside becomes another name for what it points to.
func indexFolder(fsys fs.FS, shown string) (*layer, error) {
	l := newLayer(shown)
	var links []string
	visited := 0
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		visited++
		switch {
		case err != nil && name != "." && !l.belongsToGame(name):
			return fs.SkipDir
		case err != nil:
			return l.errorf(name, "can't read this folder: %v", cause(err))
		case name == ".":
		case visited > maxVisited || strings.Count(name, "/") > maxFolderDepth:
			return l.errorf(".", "there are too many files or folders: the limits are %d files, %d folders deep", maxFiles, maxFolderDepth)
		case IsIgnored(entry.Name()) || name == ModsFolder:
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.Type()&fs.ModeSymlink != 0:
			links = append(links, name)
		case entry.Type().IsRegular():
			open := func() (fs.File, error) { return fsys.Open(name) }
			if isRequired(name) {
				return l.add(name, open)
			}
			l.optional[name] = open
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return l, l.addLinks(fsys, links)
}

// belongsToGame reports whether a path must be readable. A game may share its folder with other things.
func (l *layer) belongsToGame(name string) bool {
	top, _, _ := strings.Cut(name, "/")
	return l.shown != "" || isRequired(name) || slices.Contains(contentFolders, top)
}

func (l *layer) addLinks(fsys fs.FS, links []string) error {
	required, optional := l.names(), sortedKeys(l.optional)
	for _, link := range links {
		written, err := fs.ReadLink(fsys, link)
		written = strings.ReplaceAll(written, `\`, "/")
		target := path.Join(path.Dir(link), written)
		if err != nil || isAbsolute(written) || !fs.ValidPath(target) {
			if l.belongsToGame(link) {
				return l.errorf(link, "%v", errLinkOutside)
			}
			l.optional[link] = failing(errLinkOutside)
			continue
		}
		for _, name := range atOrUnder(required, target) {
			if err := l.add(link+name[len(target):], l.files[name]); err != nil {
				return err
			}
		}
		for _, name := range atOrUnder(optional, target) {
			if len(l.optional) < maxVisited {
				l.optional[link+name[len(target):]] = l.optional[name]
			}
		}
	}
	return nil
}

// atOrUnder returns, of sorted paths, the one that is name or else those in that folder.
func atOrUnder(sorted []string, name string) []string {
	if i, isFile := slices.BinarySearch(sorted, name); isFile {
		return sorted[i : i+1]
	}
	first, _ := slices.BinarySearch(sorted, name+"/")
	end, _ := slices.BinarySearch(sorted, name+string('/'+1))
	return sorted[first:end]
}

// isAbsolute reports whether a path with forward slashes is absolute on any system.
func isAbsolute(name string) bool { return path.IsAbs(name) || len(name) > 1 && name[1] == ':' }

// cause strips the path from an error, for a message that names the file itself.
func cause(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
