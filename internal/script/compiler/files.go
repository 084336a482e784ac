package compiler

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
)

// Files is where scripts come from. To show other names in messages, embed one
// and change the Name of what Read returns.
type Files = check.Files

var errOutside = errors.New("the path leads out of the folder that scripts may read")

// FS reads scripts from fsys, by its names. No import reaches outside it.
func FS(fsys fs.FS) Files { return fsFiles{fsys} }

type fsFiles struct{ fsys fs.FS }

func (f fsFiles) Read(name string) (*source.File, error) {
	if !fs.ValidPath(path.Clean(name)) {
		return nil, &fs.PathError{Op: "read", Path: name, Err: errOutside}
	}
	text, err := textfile.Read(f.fsys, path.Clean(name), syntax.MaxFileSize)
	return fileOf(name, text, err)
}

func (fsFiles) Resolve(from, relative string) string { return path.Join(path.Dir(from), relative) }

func (fsFiles) Identity(name string) string { return path.Clean(name) }

func (f fsFiles) Neighbours(name string) []fs.DirEntry {
	entries, _ := fs.ReadDir(f.fsys, path.Dir(name)) // only for suggestions
	return entries
}

// OS reads scripts by the operating system's paths. An import may lead anywhere.
func OS() Files { return osFiles{} }

type osFiles struct{}

func (osFiles) Read(name string) (*source.File, error) {
	text, err := textfile.ReadPath(name, syntax.MaxFileSize)
	return fileOf(name, text, err)
}

func (osFiles) Resolve(from, relative string) string {
	return filepath.Join(filepath.Dir(from), filepath.FromSlash(relative))
}

func (osFiles) Identity(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if target, err := filepath.EvalSymlinks(name); err == nil {
		return target
	}
	return name
}

func (osFiles) Neighbours(name string) []fs.DirEntry {
	entries, _ := os.ReadDir(filepath.Dir(name)) // only for suggestions
	return entries
}

// Overlay is base, except that a file for which text reports true has that text,
// whether or not base has the file. An editor's unsaved buffers are an overlay.
func Overlay(base Files, text func(name string) (string, bool)) Files { return overlay{base, text} }

type overlay struct {
	Files
	text func(name string) (string, bool)
}

func (o overlay) Read(name string) (*source.File, error) {
	text, ok := o.text(name)
	if !ok {
		return o.Files.Read(name)
	}
	if len(text) > syntax.MaxFileSize {
		return nil, &fs.PathError{Op: "read", Path: name, Err: textfile.ErrTooLarge}
	}
	return source.NewFile(name, textfile.Decode([]byte(text))), nil
}

// Text holds one script and nothing for it to import.
func Text(name, text string) Files {
	return Overlay(FS(noFiles{}), func(wanted string) (string, bool) { return text, wanted == name })
}

type noFiles struct{}

func (noFiles) Open(name string) (fs.File, error) {
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

func fileOf(name, text string, err error) (*source.File, error) {
	if err != nil {
		return nil, err
	}
	return source.NewFile(name, text), nil
}
