package engine

import (
	"cmp"
	"io/fs"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/engine/saves"
	"github.com/tapir/tapir/internal/systems"
)

type libraryOptions struct {
	mods    []fs.FS
	seed    *uint64
	scene   string
	storage storageOptions
}

// libraryState joins the scripts' library, and what is built on it, to a game.
type libraryState struct {
	library.Runtime
	// recorder is nil unless a replay is being recorded.
	recorder *Recorder
	space    *Space
	sounds   map[soundKey]*Sound
}

func (l *libraryState) start(world *systems.World, compiled *catalog.Catalog, chosen libraryOptions) error {
	l.Open(world, compiled)
	if err := l.openStorage(chosen.storage); err != nil {
		return err
	}
	manifest := &l.Content().Manifest
	l.Seed = *cmp.Or(chosen.seed, &manifest.Seed)
	if first := cmp.Or(chosen.scene, manifest.Scene.Name); first != "" {
		return l.ChangeScene(first)
	}
	return nil
}

func (l *libraryState) encode() saves.LibraryState {
	var w wire.Writer
	l.Write(&w)
	return saves.LibraryState{Core: w.Data, Sections: l.Sections(), Scene: l.Scene}
}

func (l *libraryState) reloaded(compiled *catalog.Catalog) {
	l.Reindex(compiled)
	l.recorder.stop(errReloaded)
}

type librarySnapshot struct {
	state    library.State
	recorded bookmark
}

func (l *libraryState) capture(into *librarySnapshot) {
	l.Capture(&into.state)
	into.recorded = l.recorder.bookmark()
}

func (l *libraryState) restore(from *librarySnapshot) {
	l.Restore(&from.state)
	l.recorder.rewind(from.recorded)
}
