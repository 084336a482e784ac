package lsp

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/tool/gamecheck"
)

// scriptFiles is what one script sees: unsaved documents over the disk and, in a
// mod, the mod's files over the game's. Every file is named by its path.
type scriptFiles struct {
	compiler.Files
	workspace *workspace
	place     place
	// proposed holds texts that stand in for files, to try out an edit.
	proposed map[string]*source.File
}

func (w *workspace) filesFor(script string) scriptFiles {
	return scriptFiles{Files: compiler.OS(), workspace: w, place: w.placeOf(script)}
}

func (f scriptFiles) Read(path string) (*source.File, error) {
	if file := f.proposed[path]; file != nil {
		return file, nil
	}
	if doc := f.workspace.open[path]; doc != nil {
		return doc.file, nil
	}
	file, err := f.Files.Read(path)
	if f.place.mod != "" && errors.Is(err, fs.ErrNotExist) {
		if zipped, zipErr := gamecheck.ImportsFor(path).Read(path); zipErr == nil {
			return source.NewFile(path, zipped.Text), nil
		}
	}
	return file, err
}

func (f scriptFiles) Resolve(from, relative string) string {
	candidates := f.candidates(f.Files.Resolve(from, relative))
	for _, path := range candidates {
		if len(candidates) == 1 || f.workspace.stampOf(path) != (stamp{}) {
			return path
		}
	}
	return candidates[0]
}

func (f scriptFiles) Neighbours(path string) (entries []fs.DirEntry) {
	for _, candidate := range f.candidates(path) {
		entries = append(entries, f.Files.Neighbours(candidate)...)
	}
	return entries
}

// candidates returns where the file that a path stands for may be, the winner first.
func (f scriptFiles) candidates(path string) []string {
	if f.place.mod == "" || f.place.game == "" {
		return []string{path}
	}
	layers := []string{f.place.mod, f.place.game}
	mods := filepath.Dir(f.place.mod)
	others, _ := os.ReadDir(mods) // with none, there is still the game
	for _, other := range others {
		if dir := filepath.Join(mods, other.Name()); other.IsDir() && dir != f.place.mod {
			layers = append(layers, dir)
		}
	}
	shortest := path
	for _, layer := range layers {
		if relative, inside := relativeTo(layer, path); inside && len(relative) < len(shortest) {
			shortest = relative
		}
	}
	if shortest == path {
		return []string{path}
	}
	for i, layer := range layers {
		layers[i] = filepath.Join(layer, shortest)
	}
	return layers
}
