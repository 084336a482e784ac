package content

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// Files is a game's files with its mods' laid over them, as a read-only file
// system. It holds files of every kind, but none that is hidden.
type Files struct {
	// versions lists, for each path, the layers that have it. The last one wins.
	versions map[string][]version
	// byKey finds a path by its [pathKey].
	byKey map[string]string
	// all is every path, and names the required ones. Both are sorted.
	all, names []string
	// opened, while a game is being built, collects the paths that are opened.
	opened    map[string]bool
	mapsInUse []string
}

// version is a file of one layer, by the path as it is spelt there.
type version struct {
	*layer
	name string
}

func (v version) shownPath() string { return path.Join(v.shown, v.name) }

func overlay(layers []*layer) *Files {
	f := &Files{versions: map[string][]version{}, byKey: map[string]string{}}
	for _, l := range layers {
		for _, name := range slices.Concat(l.names(), sortedKeys(l.optional)) {
			key, shared := pathKey(name), name
			if first, taken := f.byKey[key]; !taken {
				f.byKey[key] = name
			} else if f.versions[name] == nil && f.top(first) != l && !l.has(first) {
				shared = first
			}
			f.versions[shared] = append(f.versions[shared], version{l, name})
		}
	}
	f.all = sortedKeys(f.versions)
	f.names = slices.DeleteFunc(slices.Clone(f.all), func(name string) bool { return !f.isRequired(name) })
	return f
}

// Names returns the sorted paths of the TOML, script, PNG, WAV and Ogg files. The caller must not change it.
func (f *Files) Names() []string { return f.names }

// All is [Files.Names] for files of every kind. [Matters] tells which the engine can read.
func (f *Files) All() []string { return f.all }

// MapsInUse returns the sorted paths of the maps, tilesets and templates that scenes use.
func (f *Files) MapsInUse() []string { return f.mapsInUse }

// stopCollecting leaves the files safe to open from several goroutines.
func (f *Files) stopCollecting() {
	f.mapsInUse = slices.DeleteFunc(sortedKeys(f.opened), func(name string) bool { return !slices.Contains(mapExtensions, extensionOf(name)) })
	f.opened = nil
}

// Providers returns the names of the mods that have a file, in the order in
// which they apply, with "" for the game itself.
func (f *Files) Providers(name string) []string {
	var mods []string
	for _, v := range f.versions[f.spelling(name)] {
		mods = append(mods, v.mod)
	}
	return mods
}

// Shown returns where a file really is, from the game's folder: for a mod's, "mods/NAME/...".
func (f *Files) Shown(name string) string {
	if v := f.last(name); v.layer != nil {
		return v.shownPath()
	}
	return name
}

// Has reports whether there is a file at a path.
func (f *Files) Has(name string) bool { return f.top(name) != nil }

// ErrOutside refuses a path that leaves the game and its mods.
var ErrOutside = errors.New("this path leads outside the game")

// Resolve returns the path of a file that the file from names, relative to itself,
// whether or not it exists. An editor that saves a mod's map writes the way to the
// game's tileset as it is on disk, up through mods/, so that works too.
func (f *Files) Resolve(from, relative string) (string, error) {
	relative = strings.ReplaceAll(relative, `\`, "/")
	name := path.Join(path.Dir(from), relative)
	if l := f.top(from); l != nil && l.shown != "" && strings.HasPrefix(name, "../") {
		name = path.Join(ModsFolder, "mod", name)
	}
	if isAbsolute(relative) || !fs.ValidPath(name) {
		return "", ErrOutside
	}
	if parts := strings.SplitN(name, "/", 3); len(parts) == 3 && parts[0] == ModsFolder {
		name = parts[2]
	}
	return f.spelling(name), nil
}

// spelling returns a path as the index has it, or as it is if there is no such file.
func (f *Files) spelling(name string) string {
	if f.versions[name] != nil {
		return name
	}
	return cmp.Or(f.byKey[pathKey(name)], name)
}

// last returns the version that wins, or the zero version.
func (f *Files) last(name string) version {
	if versions := f.versions[f.spelling(name)]; versions != nil {
		return versions[len(versions)-1]
	}
	return version{}
}

func (f *Files) top(name string) *layer { return f.last(name).layer }

func (f *Files) isRequired(name string) bool {
	return slices.ContainsFunc(f.versions[name], func(v version) bool { return v.files[v.name] != nil })
}

// under returns the paths of the files in a folder, at any depth.
func (f *Files) under(dir string) []string {
	if dir == "." {
		return f.all
	}
	first, _ := slices.BinarySearch(f.all, dir+"/")
	end, _ := slices.BinarySearch(f.all, dir+string('/'+1))
	return f.all[first:end]
}

// Open implements [fs.FS].
func (f *Files) Open(name string) (fs.File, error) {
	if v := f.last(name); v.layer != nil {
		if f.opened != nil {
			f.opened[f.spelling(name)] = true
		}
		return v.Open(v.name)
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
