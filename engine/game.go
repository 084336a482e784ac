package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

// Errors with which a game refuses a call. Test for them with errors.Is. A
// method that returns no error panics with one instead.
var (
	// ErrBusy refuses what can be done only between ticks and outside queries.
	ErrBusy = errors.New("the game is in the middle of a tick or a query")
	// ErrParallel refuses a change to the world from a parallel extern.
	ErrParallel = systems.ErrParallel
	// ErrLimit refuses what would pass one of the world's [Limits].
	ErrLimit = systems.ErrLimit
	// ErrUnknownPrefab refuses to spawn a prefab that the game does not have.
	ErrUnknownPrefab = errors.New("there is no prefab")
)

// Game is a world of entities with their scripts. It is not safe for concurrent
// use, and needs no closing: no goroutine outlives a [Game.Step].
type Game struct {
	files   fs.FS
	options options
	catalog *catalog.Catalog
	world   *systems.World
	lib     libraryState

	stepping bool
	args     types.Value // of the event being sent
	timer    timer
	debug    debugState
}

// Load reads the game at the root of fsys, compiles the scripts of its prefabs
// and matches them with the options. Every file of the game folder is optional.
// Mistakes in the files, and mismatches with the options, come as a [diag.List].
func Load(fsys fs.FS, with ...Option) (*Game, error) {
	if fsys == nil {
		return nil, errors.New("engine: the game's files are nil; an empty fstest.MapFS serves a game that has none")
	}
	g := &Game{files: fsys}
	if err := g.configure(with); err != nil {
		return nil, err
	}
	var err error
	if g.catalog, err = g.compile(nil); err != nil {
		return nil, err
	}
	g.world = systems.NewWorld(&g.catalog.Set, g.options.limits, g.options.workers)
	if len(g.options.onTrigger) > 0 {
		g.world.OnTrigger = g.watchTrigger
	}
	if err := g.lib.start(g.world, g.catalog, g.options.lib); err != nil {
		return nil, err
	}
	if g.options.debugger != nil {
		if err := g.attachDebugger(); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (g *Game) configure(with []Option) error {
	o := &g.options
	o.host = catalog.Host{Externs: map[string]systems.Extern{}, Triggers: map[string]systems.TriggerBinder{}, Needs: g.neededComponents}
	for i, option := range with {
		if option == nil {
			o.failf("option %d is nil", i+1)
			continue
		}
		option.apply(o)
	}
	if len(o.onTrigger) > 0 {
		o.host.AllowUnhandled = true
	}
	if o.debugger != nil {
		o.workers, o.host.Compiler.Debug = 1, true
	}
	g.lib.Register(&o.host)
	errs := []error{o.err}
	for _, c := range content.Components() {
		errs = append(errs, o.host.AddComponent(store.ComponentOf(c), true))
	}
	for _, c := range o.components {
		errs = append(errs, o.host.AddComponent(c, false))
	}
	return errors.Join(errs...)
}

// compile reads the game's files, leaving out each mod that does not compile or match.
func (g *Game) compile(previous *content.Game) (compiled *catalog.Catalog, err error) {
	_, err = content.Load(g.files, content.Options{Mods: g.options.lib.mods, Previous: previous, Validate: func(game *content.Game) error {
		for _, prefab := range g.options.prefabs {
			prefab.addTo(game)
		}
		candidate, err := g.options.host.Compile(game)
		if err == nil {
			err = library.CheckCatalog(candidate)
		}
		if err == nil {
			compiled = candidate
		}
		return err
	}})
	return compiled, err
}

func (g *Game) neededComponents(prefab *content.Prefab, program *bytecode.Program) []*store.Component {
	needed := library.NeededComponents(prefab, program)
	for _, p := range g.options.prefabs {
		if p.name == prefab.Name || prefab.Base != nil && p.name == prefab.Base.Name {
			needed = append(needed, p.components...)
		}
	}
	return needed
}

// World returns the game's entities. It is the same world after a load, a restore or a reload.
func (g *Game) World() *ecs.World { return g.world.ECS }

// Frame returns the number of the tick that is running, or else of the next one. The first is 0.
func (g *Game) Frame() int64 { return g.world.Frame }

// Warnings returns what the last load or reload found that was not an error.
func (g *Game) Warnings() diag.List { return slices.Clone(g.catalog.Warnings) }

// Spawn makes an entity from a prefab. Its script starts in the next script
// phase. During a tick the entity is alive at once, so its components can be set
// and events sent to it, but queries and systems see it only after the tick's spawns.
func (g *Game) Spawn(prefab string) (ecs.Entity, error) {
	template := g.catalog.Templates[prefab]
	if template == nil {
		return ecs.Entity{}, unknown(ErrUnknownPrefab, prefab, slices.Collect(maps.Keys(g.catalog.Content.Prefabs)))
	}
	return g.world.Spawn(template)
}

// SpawnAt is [Game.Spawn] at a position.
func (g *Game) SpawnAt(prefab string, at fix.Vec) (ecs.Entity, error) {
	e, err := g.Spawn(prefab)
	if position := components.Position.Get(g.World(), e); position != nil {
		position.Vec = at
	}
	return e, err
}

// SpawnWith is [Game.Spawn] with other first values for some properties, which are
// named and typed as for [SetProperty], and set in the order of their names. If one
// does not fit, the entity is despawned before its script starts.
func (g *Game) SpawnWith(prefab string, properties map[string]any) (ecs.Entity, error) {
	e, err := g.Spawn(prefab)
	if err != nil {
		return e, err
	}
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		if err := g.setProperty(e, name, properties[name]); err != nil {
			g.Despawn(e)
			return ecs.Entity{}, err
		}
	}
	return e, nil
}

// Despawn removes an entity and ends its tasks. From the scripts to the
// collisions of a tick, the entity stays until that tick's despawns, and its
// triggers are still handled. It does nothing if e is not alive.
func (g *Game) Despawn(e ecs.Entity) { g.world.Despawn(e) }

// checkIdle fails unless the game is between ticks and outside all queries.
func (g *Game) checkIdle() error {
	if g.stepping || g.world.Store.Locked() {
		return ErrBusy
	}
	return nil
}

func unknown(kind error, name string, known []string) error {
	if nearest := spell.Nearest(name, known); nearest != "" {
		return fmt.Errorf("%w `%s`; did you mean `%s`?", kind, name, nearest)
	}
	return fmt.Errorf("%w `%s`", kind, name)
}
