package engine

import (
	"fmt"
	"io/fs"

	"github.com/tapir/tapir/internal/text/printable"
)

// Seed sets the random numbers, in place of the seed in game.toml.
func Seed(seed uint64) Option { return optionFunc(func(o *options) { o.lib.seed = &seed }) }

// Scene sets the first scene, in place of the one in game.toml.
func Scene(name string) Option { return optionFunc(func(o *options) { o.lib.scene = name }) }

// Mods loads the mods at the root of a folder, beside those in the game's own
// mods/. It suits a game that is embedded in its program. The folder need not exist.
func Mods(folder fs.FS) Option {
	return optionFunc(func(o *options) {
		o.need("Mods", folder != nil)
		o.lib.mods = append(o.lib.mods, folder)
	})
}

// Mods returns the names of the loaded mods, in the order in which they apply.
func (g *Game) Mods() []string {
	var names []string
	for _, mod := range g.lib.Content().Mods {
		names = append(names, mod.Name)
	}
	return names
}

// SkippedMods returns an error for each mod that was left out, which names it and wraps the cause.
func (g *Game) SkippedMods() []error {
	var errs []error
	for _, skipped := range g.lib.Content().Skipped {
		errs = append(errs, fmt.Errorf("the mod `%s` was skipped:\n%w", printable.Line(skipped.Name), skipped.Err))
	}
	return errs
}

// Scene returns the name of the current scene, or "".
func (g *Game) Scene() string { return g.lib.Scene }

// ChangeScene replaces the entities that were made from prefabs, apart from
// persistent ones, with those of a scene. During a tick or a query it does so at the end of a tick.
func (g *Game) ChangeScene(name string) error { return g.lib.ChangeScene(name) }

// Paused reports whether the game is paused.
func (g *Game) Paused() bool { return g.world.Paused }

// SetPaused pauses or resumes all entities that lack components.RunsPaused. Ticks go on.
// It panics with [ErrParallel] in a parallel extern.
func (g *Game) SetPaused(paused bool) {
	if g.world.Store.Frozen {
		panic(ErrParallel)
	}
	g.world.Paused = paused
}
