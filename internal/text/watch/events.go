package watch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"
)

// subscription is a watch on each folder that there was at one time. A watch keeps
// its old path when a folder above it moves, so after any change to the folders
// the whole subscription is replaced.
type subscription struct {
	*fsnotify.Watcher
	folders map[string]bool
}

// subscribe returns nil if the system has too few watches left, or a root is gone.
func (w *Watcher) subscribe() *subscription {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil
	}
	s, failed := &subscription{events, map[string]bool{}}, false
	w.walk(func(path string, info fs.FileInfo) {
		if !failed && (info.IsDir() || slices.Contains(w.roots, path)) {
			err := events.Add(path)
			s.folders[path], failed = true, err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission)
		}
	})
	if failed || slices.ContainsFunc(w.roots, func(root string) bool { return !s.folders[root] }) {
		s.cancel()
		return nil
	}
	return s
}

func (s *subscription) cancel() { _ = s.Close() } // nothing is lost if it fails

// listen runs until the watcher is closed, or until a change after which it can't subscribe again.
func (w *Watcher) listen(s *subscription) (stopped bool) {
	var still <-chan time.Time
	outdated := false
	for {
		select {
		case <-w.stop:
			s.cancel()
			return true
		case event := <-s.Events:
			if moved := w.changesFolders(s, event); moved || event.Op != fsnotify.Chmod && w.fileMatters(event.Name) {
				still, outdated = time.After(settle), outdated || moved
			}
		case err := <-s.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // anything may have changed
				still, outdated = time.After(settle), true
			}
		case <-still:
			if outdated {
				s.cancel()
				if s, outdated = w.subscribe(), false; s == nil {
					return false
				}
			}
			// Only now, so that whoever reads the files finds what was saved in between.
			w.changed.Store(true)
		}
	}
}

func (w *Watcher) changesFolders(s *subscription, event fsnotify.Event) bool {
	if event.Has(fsnotify.Remove | fsnotify.Rename) {
		return s.folders[filepath.Clean(event.Name)]
	}
	if !event.Has(fsnotify.Create) || w.ignores(event.Name) {
		return false
	}
	info, err := os.Stat(event.Name)
	return err == nil && info.IsDir()
}
