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

	// ModsFolder is where a game keeps its mods.
	ModsFolder = "mods"
)

var (
	contentFolders = []string{prefabsFolder, scenesFolder, scriptsFolder, spritesFolder, soundsFolder}
	extensions     = []string{".toml", ".tapir", ".png", ".wav", ".ogg"}
)

// layer is the index of the game's own files, or of one mod's.
type layer struct {
	// mod is the mod's name, and shown the path to it; both are empty for the game.
	mod, shown string
	files      map[string]opener
}

type opener func() (fs.File, error)

// Matters reports whether a file of this name can be part of a game.
func Matters(name string) bool {
	return !IsLitter(path.Base(name)) && slices.Contains(extensions, strings.ToLower(path.Ext(name)))
}

// IsLitter reports whether a file or folder is one that editors and systems leave about.
func IsLitter(base string) bool { return strings.HasPrefix(base, ".") || base == "__MACOSX" }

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
	l := &layer{shown: shown, files: map[string]opener{}}
	var links []string
	visited := 0
	err := fs.WalkDir(fsys, ".", func(name string, entry fs.DirEntry, err error) error {
		visited++
		switch {
		case err != nil && name != "." && !l.claims(name):
			return fs.SkipDir
		case err != nil:
			return l.errorf(name, "can't read this folder: %v", cause(err))
		case name == ".":
		case visited > 10*maxFiles || strings.Count(name, "/") > maxFolderDepth:
			return l.errorf(".", "there are too many files or folders: the limits are %d files, %d folders deep", maxFiles, maxFolderDepth)
		case IsLitter(entry.Name()) || name == ModsFolder:
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.Type()&fs.ModeSymlink != 0:
			links = append(links, name)
		case entry.Type().IsRegular() && Matters(name):
			return l.add(name, func() (fs.File, error) { return fsys.Open(name) })
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return l, l.addLinks(fsys, links)
}

// claims reports whether a path is the engine's business. A game may share its folder with other things.
func (l *layer) claims(name string) bool {
	top, _, _ := strings.Cut(name, "/")
	return l.shown != "" || Matters(name) || slices.Contains(contentFolders, top)
}

func (l *layer) addLinks(fsys fs.FS, links []string) error {
	real := l.names()
	for _, link := range links {
		written, err := fs.ReadLink(fsys, link)
		written = strings.ReplaceAll(written, `\`, "/")
		target := path.Join(path.Dir(link), written)
		if err != nil || isAbsolute(written) || !fs.ValidPath(target) {
			if l.claims(link) {
				return l.errorf(link, "this link leads outside the folder, which is not allowed")
			}
			continue
		}
		first, _ := slices.BinarySearch(real, target)
		for _, name := range real[first:] {
			rest, related := strings.CutPrefix(name, target)
			if !related {
				break
			}
			if rest != "" && rest[0] != '/' {
				continue
			}
			if err := l.add(link+rest, l.files[name]); err != nil {
				return err
			}
		}
	}
	return nil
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
