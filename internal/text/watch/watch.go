// Package watch tells when the files under some folders have been saved.
package watch

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// settle is how long the files must lie still. Editors save in several steps,
// between which a file may be empty or missing.
const settle = 80 * time.Millisecond

// Rules says what to watch. Hidden files and folders never count.
type Rules struct {
	// Matters picks files by their base name, so as to pass over logs and the like, which change all the time.
	Matters func(name string) bool
	// Ignores, if set, leaves out further files and folders by their base name.
	Ignores func(name string) bool
	// Follows, if set, picks the links below a root that are followed. It must pick none that could form a cycle.
	Follows func(root, link string) bool
}

// Watcher watches folders rather than files, so it also sees a file that is
// replaced by renaming another over it.
//
// It has the system tell it of changes where it can, and otherwise polls. On
// Windows it always polls: a watch there holds its folder open, and then the
// folders above can't be renamed or moved.
type Watcher struct {
	rules   Rules
	roots   []string
	changed atomic.Bool

	stop     chan struct{}
	stopOnce sync.Once
	done     chan struct{}
}

// New watches folders and all below them, including those that appear later.
func New(rules Rules, dirs ...string) (*Watcher, error) {
	return start(rules, dirs, runtime.GOOS == "windows")
}

func start(rules Rules, dirs []string, onlyPoll bool) (*Watcher, error) {
	w := &Watcher{rules: rules, stop: make(chan struct{}), done: make(chan struct{})}
	for _, dir := range dirs {
		if _, err := os.Stat(dir); err != nil {
			return nil, fmt.Errorf("can't watch files: %w", err)
		}
		w.roots = append(w.roots, filepath.Clean(dir))
	}
	var events *subscription
	if !onlyPoll {
		events = w.subscribe()
	}
	var seen snapshot
	if events == nil {
		seen = w.snapshot()
	}
	go func() {
		defer close(w.done)
		if events != nil {
			if stopped := w.listen(events); stopped {
				return
			}
			seen = w.snapshot()
			w.changed.Store(true)
		}
		w.poll(seen)
	}()
	return w, nil
}

// Changed reports whether anything was saved since it last reported true. It does not block.
func (w *Watcher) Changed() bool { return w.changed.Swap(false) }

// Close stops watching.
func (w *Watcher) Close() error {
	w.stopOnce.Do(func() { close(w.stop) })
	<-w.done
	return nil
}

// walk visits the roots, and the folders and files that matter below them.
// A folder is visited before it is read.
func (w *Watcher) walk(visit func(path string, info fs.FileInfo)) {
	var enter func(path string, info fs.FileInfo)
	enter = func(path string, info fs.FileInfo) {
		if visit(path, info); !info.IsDir() {
			return
		}
		entries, _ := os.ReadDir(path) // if it has just gone, that is the next change
		for _, entry := range entries {
			child, stat := filepath.Join(path, entry.Name()), entry.Info
			if entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0 && w.follows(child) {
				stat = func() (fs.FileInfo, error) { return os.Stat(child) }
			} else if !entry.IsDir() && !w.fileMatters(child) {
				continue
			}
			if info, err := stat(); err == nil && !w.ignores(child) {
				enter(child, info)
			}
		}
	}
	for _, root := range w.roots {
		if info, err := os.Stat(root); err == nil {
			enter(root, info)
		}
	}
}

func (w *Watcher) ignores(path string) bool {
	base := filepath.Base(path)
	return strings.HasPrefix(base, ".") || w.rules.Ignores != nil && w.rules.Ignores(base)
}

func (w *Watcher) fileMatters(path string) bool {
	return !w.ignores(path) && w.rules.Matters(filepath.Base(path))
}

func (w *Watcher) follows(link string) bool {
	return w.rules.Follows != nil && slices.ContainsFunc(w.roots, func(root string) bool { return w.rules.Follows(root, link) })
}
