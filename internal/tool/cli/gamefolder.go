package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/script/diag"
)

// findGame returns the folder of the game that is, or holds, path.
func findGame(path string) (string, error) {
	if _, err := os.Stat(path); err != nil {
		return "", console.Unreadable(path, err)
	}
	dir, found := content.FindGame(path)
	if !found {
		return "", fmt.Errorf("%s is not in a game: there is no %s at or above it; `tapir new` makes a game", path, content.GameFile)
	}
	return dir, nil
}

// diagnosticsOf returns an error of a game's as diagnostics, with paths from the working folder.
func diagnosticsOf(dir string, err error) diag.List {
	if list, isList := errors.AsType[diag.List](err); isList || err == nil {
		return under(dir, list)
	}
	return diag.List{{Message: err.Error()}}
}

func under(dir string, list diag.List) diag.List {
	var moved diag.List
	for _, d := range list {
		if d.File != "" && d.File != library.FileName {
			d.File = filepath.Join(dir, d.File)
		}
		moved = append(moved, d)
	}
	return moved
}

// relativeTo returns the name that a path inside dir has there, with forward slashes.
func relativeTo(dir, path string) (string, error) {
	absoluteDir, dirErr := filepath.Abs(dir)
	absolute, pathErr := filepath.Abs(path)
	name, err := filepath.Rel(absoluteDir, absolute)
	return filepath.ToSlash(name), errors.Join(dirErr, pathErr, err)
}
