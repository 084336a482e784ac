package lsp

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

const (
	extension = ".tapir"
	// maxListed bounds the search for scripts, since an editor may be started anywhere.
	maxListed = 50_000
)

// workspace knows the files, and which import which.
type workspace struct {
	open    map[string]*document
	folders map[string]bool

	// listings holds the scripts under a folder, and places what is known of a script's folder.
	listings map[string][]string
	places   map[string]place
	imports  map[string]importList
	analyses map[string]*analysis
	games    map[string]*savedGame
}

func newWorkspace() *workspace {
	return &workspace{
		open: map[string]*document{}, folders: map[string]bool{},
		listings: map[string][]string{}, places: map[string]place{},
		imports: map[string]importList{}, analyses: map[string]*analysis{}, games: map[string]*savedGame{},
	}
}

func (w *workspace) addFolder(path string) {
	if filepath.IsAbs(path) {
		w.folders[path] = true
	}
}

func (w *workspace) forgetListings() {
	clear(w.listings)
	clear(w.places)
}

// uriOf spells an open document as the client does.
func (w *workspace) uriOf(path string) documentURI {
	if doc := w.open[path]; doc != nil {
		return doc.uri
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return fileURI(filepath.ToSlash(path))
}

// stamp changes when a file does. It is zero for one that is missing.
type stamp struct {
	buffer         *source.File
	modified, size int64
}

func (w *workspace) stampOf(path string) stamp {
	if doc := w.open[path]; doc != nil {
		return stamp{buffer: doc.file}
	}
	if info, err := os.Stat(path); err == nil {
		return stamp{modified: info.ModTime().UnixNano(), size: info.Size() + 1}
	}
	return stamp{}
}

// place names the game and the mod that a file belongs to, if any.
type place struct{ game, mod string }

func (w *workspace) placeOf(path string) place {
	dir := filepath.Dir(path)
	found, known := w.places[dir]
	if !known && filepath.IsAbs(path) {
		found.game, _ = content.FindGame(dir)
		found.mod, _ = content.FindMod(dir)
		w.places[dir] = found
	}
	return found
}

// searchRoot returns the folder under which a file's importers may be.
func (w *workspace) searchRoot(path string) string {
	if game := w.placeOf(path).game; game != "" {
		return game
	}
	root := filepath.Dir(path)
	for folder := range w.folders {
		if _, inside := relativeTo(folder, root); inside {
			root = folder
		}
	}
	return root
}

func relativeTo(folder, path string) (relative string, inside bool) {
	relative, err := filepath.Rel(folder, path)
	return relative, err == nil && filepath.IsLocal(relative)
}

func (w *workspace) scriptsUnder(root string) []string {
	scripts, listed := w.listings[root]
	if listed || !filepath.IsAbs(root) {
		return scripts
	}
	// Breadth first, so that the limit cuts off only what is far away.
	for queue, seen := []string{root}, 0; len(queue) > 0 && seen < maxListed; queue = queue[1:] {
		entries, _ := os.ReadDir(queue[0]) // a folder that can't be read holds no importers
		seen += len(entries)
		for _, entry := range entries {
			switch path := filepath.Join(queue[0], entry.Name()); {
			case isIgnored(entry):
			case entry.IsDir():
				queue = append(queue, path)
			case strings.HasSuffix(path, extension):
				scripts = append(scripts, path)
			}
		}
	}
	w.listings[root] = scripts
	return scripts
}

func isIgnored(entry fs.DirEntry) bool {
	return strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
}

type importList struct {
	stamp stamp
	paths []string
}

// importsOf returns a file's imports as they are written.
func (w *workspace) importsOf(path string) []string {
	list, now := w.imports[path], w.stampOf(path)
	if list.stamp == now {
		return list.paths
	}
	list = importList{stamp: now}
	if file, err := w.filesFor(path).Read(path); err == nil && strings.Contains(file.Text, "import") {
		for _, decl := range syntax.Parse(file, new(source.Log)).Decls {
			if imported, ok := decl.(*syntax.ImportDecl); ok && imported.Path != "" {
				list.paths = append(list.paths, imported.Path)
			}
		}
	}
	w.imports[path] = list
	return list.paths
}

// importGraph leads from each file to those that import it.
type importGraph map[string][]string

// graph covers the open documents, the scripts around them, and all that those import.
func (w *workspace) graph() importGraph {
	var queue []string
	roots := map[string]bool{}
	for path := range w.open {
		queue, roots[w.searchRoot(path)] = append(queue, path), true
	}
	for root := range roots {
		queue = append(queue, w.scriptsUnder(root)...)
	}
	importers, seen := importGraph{}, map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if path := queue[0]; !seen[path] {
			seen[path] = true
			for _, written := range w.importsOf(path) {
				target := w.filesFor(path).Resolve(path, written+extension)
				importers[target], queue = append(importers[target], path), append(queue, target)
			}
		}
	}
	maps.DeleteFunc(w.imports, func(path string, _ importList) bool { return !seen[path] })
	return importers
}

// scriptsWith returns, in order, the scripts that a file is part of. That is the
// file itself if nothing imports it, or only a circle of imports does.
func (g importGraph) scriptsWith(path string) []string {
	var scripts []string
	seen := map[string]bool{path: true}
	for queue := []string{path}; len(queue) > 0; queue = queue[1:] {
		if len(g[queue[0]]) == 0 {
			scripts = append(scripts, queue[0])
		}
		for _, importer := range g[queue[0]] {
			if !seen[importer] {
				seen[importer], queue = true, append(queue, importer)
			}
		}
	}
	if len(scripts) == 0 {
		return []string{path}
	}
	slices.Sort(scripts)
	return scripts
}
