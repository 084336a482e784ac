package content

import (
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"time"
)

// Files is a game's files with its mods' laid over them, as a read-only file system.
type Files struct {
	// layers lists, for each path, those that have it. The last one wins.
	layers map[string][]*layer
	names  []string
}

func overlay(layers []*layer) *Files {
	f := &Files{layers: map[string][]*layer{}}
	for _, l := range layers {
		for name := range l.files {
			f.layers[name] = append(f.layers[name], l)
		}
	}
	f.names = slices.Sorted(maps.Keys(f.layers))
	return f
}

// Names returns the path of every file, sorted. The caller must not change it.
func (f *Files) Names() []string { return f.names }

// Providers returns the names of the mods that have a file, in the order in
// which they apply, with "" for the game itself.
func (f *Files) Providers(name string) []string {
	var mods []string
	for _, l := range f.layers[name] {
		mods = append(mods, l.mod)
	}
	return mods
}

// Shown returns where a file really is, from the game's folder: for a mod's, "mods/NAME/...".
func (f *Files) Shown(name string) string {
	if l := f.top(name); l != nil {
		return path.Join(l.shown, name)
	}
	return name
}

func (f *Files) top(name string) *layer {
	if layers := f.layers[name]; layers != nil {
		return layers[len(layers)-1]
	}
	return nil
}

// under returns the paths of the files in a folder, at any depth.
func (f *Files) under(dir string) []string {
	if dir == "." {
		return f.names
	}
	first, _ := slices.BinarySearch(f.names, dir+"/")
	end, _ := slices.BinarySearch(f.names, dir+string('/'+1))
	return f.names[first:end]
}

// Open implements [fs.FS].
func (f *Files) Open(name string) (fs.File, error) {
	if l := f.top(name); l != nil {
		return l.files[name]()
	}
	inside := f.under(name)
	if name != "." && len(inside) == 0 {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	dir := &folder{name: name}
	for _, descendant := range inside {
		if name != "." {
			descendant = descendant[len(name)+1:]
		}
		child, _, isDir := strings.Cut(descendant, "/")
		if last := len(dir.entries) - 1; last < 0 || dir.entries[last].Name() != child {
			dir.entries = append(dir.entries, folderEntry{f, path.Join(name, child), isDir})
		}
	}
	return dir, nil
}

// folder is an open folder of Files, and its own fs.FileInfo.
type folder struct {
	name    string
	entries []fs.DirEntry
}

func (d *folder) Stat() (fs.FileInfo, error) { return d, nil }
func (d *folder) Close() error               { return nil }
func (d *folder) Name() string               { return path.Base(d.name) }
func (d *folder) Size() int64                { return 0 }
func (d *folder) Mode() fs.FileMode          { return fs.ModeDir | 0o555 }
func (d *folder) ModTime() time.Time         { return time.Time{} }
func (d *folder) IsDir() bool                { return true }
func (d *folder) Sys() any                   { return nil }

func (d *folder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: d.name, Err: fs.ErrInvalid}
}

func (d *folder) ReadDir(n int) ([]fs.DirEntry, error) {
	if n > 0 && len(d.entries) == 0 {
		return nil, io.EOF
	}
	if n <= 0 || n > len(d.entries) {
		n = len(d.entries)
	}
	read := d.entries[:n]
	d.entries = d.entries[n:]
	return read, nil
}

type folderEntry struct {
	files *Files
	name  string
	isDir bool
}

func (e folderEntry) Name() string               { return path.Base(e.name) }
func (e folderEntry) IsDir() bool                { return e.isDir }
func (e folderEntry) Info() (fs.FileInfo, error) { return fs.Stat(e.files, e.name) }

func (e folderEntry) Type() fs.FileMode {
	if e.isDir {
		return fs.ModeDir
	}
	return 0
}
