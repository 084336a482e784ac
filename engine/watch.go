package engine

import (
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/watch"
)

var gameFiles = watch.Rules{
	Matters: func(name string) bool { return content.Matters(name) || strings.EqualFold(filepath.Ext(name), ".zip") },
	Ignores: content.IsIgnored,
	// The loader follows a link to the folder of mods, or to one mod.
	Follows: func(root, link string) bool {
		mods, parent := filepath.Join(root, content.ModsFolder), filepath.Dir(link)
		return link == mods || parent == mods || parent == root && filepath.Base(root) == content.ModsFolder
	},
}

// Watcher tells when a game's files have been saved, in place or by renaming.
// Ask it between ticks, and call [Game.Reload] when it says so.
type Watcher struct{ files *watch.Watcher }

// Watch watches folders of the operating system, with all that is or comes to
// be below them. It fails where files can't be watched, as in a browser.
func Watch(dirs ...string) (*Watcher, error) {
	files, err := watch.New(gameFiles, dirs...)
	if err != nil {
		return nil, err
	}
	return &Watcher{files}, nil
}

// Changed reports whether anything was saved since it last reported true. It
// waits for an editor to finish saving, but does not block.
func (w *Watcher) Changed() bool { return w.files.Changed() }

// Close stops watching.
func (w *Watcher) Close() error { return w.files.Close() }
