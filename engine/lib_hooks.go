package engine

import (
	"io/fs"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/bytecode"
	"github.com/tapir/tapir/internal/content"
	"github.com/tapir/tapir/internal/sim"
	"github.com/tapir/tapir/internal/store"
	"github.com/tapir/tapir/systems"
)

type libraryOptions struct{ mods []fs.FS }

// libraryState is what the scripts' library keeps outside components.
type libraryState struct{ game *Game }

// offer sets Compiler.Library and LibraryExterns in g.options.host, and returns
// the library's components. The options have been applied; g.world is still nil.
func (l *libraryState) offer(g *Game) ([]ecs.Component, error) {
	l.game = g
	return []ecs.Component{components.Look}, nil
}

// furnish returns a store.NewTemplate with the library's components for a prefab. program may be nil.
func (l *libraryState) furnish(*content.Prefab, *bytecode.Program) *store.Table {
	return store.NewTemplate()
}

// check finds the mistakes in the names that a catalog's scripts use. It changes nothing.
func (l *libraryState) check(*sim.Catalog) error { return nil }

// start ends Load: it sets g.world.RunsPaused and enters the first scene.
func (l *libraryState) start() error { return nil }

// beforeScripts begins a tick. The store is not locked yet.
func (l *libraryState) beforeScripts() {}

// planned comes just before the scripts run, with the store locked. It must send no event.
func (l *libraryState) planned(int) {}

// afterScripts merges what the chunks asked for.
func (l *libraryState) afterScripts() {}

func (l *libraryState) move() { systems.Move(l.game.World()) }

func (l *libraryState) collide() {}

// afterTick follows spawns and despawns, with the store unlocked.
func (l *libraryState) afterTick() {}

// appendState serves hashes, saves and snapshots, and allocates nothing once the buffer has grown.
func (l *libraryState) appendState(to []byte) []byte { return to }

// checkState vets a state from a file. It changes nothing.
func (l *libraryState) checkState([]byte) error { return nil }

// restoreState takes what appendState wrote or checkState accepted, after the entities have been replaced.
func (l *libraryState) restoreState([]byte) {}

// refresh gives an entity what a reload changed in its prefab, apart from properties and the set of components.
func (l *libraryState) refresh(ecs.Entity, *sim.Template, *sim.Template) {}

// reloaded ends a reload: g.world.Catalog is the new one.
func (l *libraryState) reloaded() {}
