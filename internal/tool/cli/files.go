package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/tool/console"
)

const scriptExtension = ".tapir"

// findScripts returns path itself if it is a file, and otherwise every script
// under it, in order.
func findScripts(path string) ([]string, error) {
	var scripts []string
	err := walk(path, func(found string, isFolder bool) error {
		if !isFolder {
			scripts = append(scripts, found)
		}
		return nil
	})
	return scripts, err
}

// walk visits root and, if it is a folder, the folders and scripts under it that
// are not hidden. A visit may return fs.SkipDir.
func walk(root string, visit func(path string, isFolder bool) error) error {
	info, err := os.Stat(root)
	if err != nil {
		return console.Unreadable(root, err)
	}
	if !info.IsDir() {
		return visit(root, false)
	}
	return fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(root, name)
		hidden := name != "." && strings.HasPrefix(filepath.Base(name), ".")
		switch {
		case err != nil:
			return console.Unreadable(path, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && (entry.IsDir() || strings.EqualFold(filepath.Ext(name), scriptExtension)):
			return visit(path, entry.IsDir())
		default:
			return nil
		}
	})
}
