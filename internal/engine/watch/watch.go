// Package watch tells when the files of a game have been saved.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/tapir/tapir/internal/engine/content"
)

// settle is how long the files must lie still. Editors save in several steps,
// between which a file may be empty or missing.
const settle = 80 * time.Millisecond

// Watcher watches folders rather than files, so it also sees a file that is
// replaced by renaming another over it.
type Watcher struct {
	events  *fsnotify.Watcher
	roots   []string
	changed atomic.Bool
	done    chan struct{}
}

// New watches folders and all below them, including those that appear later.
func New(dirs ...string) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("can't watch files: %w", err)
	}
	w := &Watcher{events: events, roots: dirs, done: make(chan struct{})}
	if err := w.addAll(); err != nil {
		return nil, errors.Join(err, events.Close())
	}
	go w.run()
	return w, nil
}

// Changed reports whether anything was saved since it last reported true. It does not block.
func (w *Watcher) Changed() bool { return w.changed.Swap(false) }

// Close stops watching.
func (w *Watcher) Close() error {
	err := w.events.Close()
	<-w.done
	return err
}

func (w *Watcher) addAll() error {
	var failures []error
	for _, root := range w.roots {
		failures = append(failures, w.add(filepath.Clean(root), true))
	}
	return errors.Join(failures...)
}

// add follows the links that the loader follows: those to a game, its folder of mods, or one mod.
func (w *Watcher) add(dir string, isRoot bool) error {
	if err := w.events.Add(dir); err != nil {
		if !isRoot && (errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission)) {
			return nil
		}
		return fmt.Errorf("can't watch %s: %w", dir, err)
	}
	entries, _ := os.ReadDir(dir) // if it has just gone, an event says so
	for _, entry := range entries {
		child := filepath.Join(dir, entry.Name())
		if !content.IsLitter(entry.Name()) && (entry.IsDir() || w.leadsToMods(child) && isFolder(child)) {
			if err := w.add(child, false); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Watcher) leadsToMods(path string) bool {
	for _, root := range w.roots {
		mods := filepath.Join(root, content.ModsFolder)
		if parent := filepath.Dir(path); path == mods || parent == mods || parent == filepath.Clean(root) && filepath.Base(root) == content.ModsFolder {
			return true
		}
	}
	return false
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (w *Watcher) run() {
	defer close(w.done)
	var still <-chan time.Time
	for {
		select {
		case event, open := <-w.events.Events:
			if !open {
				return
			}
			if matters(event) {
				still = time.After(settle)
			}
		case err := <-w.events.Errors:
			if errors.Is(err, fsnotify.ErrEventOverflow) { // anything may have changed
				still = time.After(settle)
			}
		case <-still:
			_ = w.addAll() // a folder that can't be watched must not stop the rest
			w.changed.Store(true)
		}
	}
}

// matters passes over swap files, logs and the like, which change all the time.
func matters(event fsnotify.Event) bool {
	base := filepath.Base(event.Name)
	if event.Op == fsnotify.Chmod || content.IsLitter(base) {
		return false
	}
	wasFolder := event.Has(fsnotify.Remove|fsnotify.Rename) && filepath.Ext(base) == ""
	return content.Matters(base) || strings.EqualFold(filepath.Ext(base), ".zip") || wasFolder || isFolder(event.Name)
}
