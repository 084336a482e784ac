package systems

import (
	"errors"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Errors with which a world refuses a change.
var (
	ErrParallel = errors.New("a parallel extern can't change the world")
	ErrLimit    = errors.New("the world is at its limit")
)

// World is a set of entities with their scripts.
type World struct {
	ECS *ecs.World
	// Store is the inside of ECS.
	Store     *store.World
	Templates *Templates
	// Frame is the number of the tick that is running, or else of the next one.
	Frame int64
	// While Paused, only the scripts of entities that have RunsPaused run. The
	// others keep their waits and their events. Whoever sets it saves it.
	Paused     bool
	RunsPaused *store.Component
	Log        Log
	// OnTrigger, if set, sees every trigger after its handler.
	OnTrigger func(ecs.Entity, *machine.Fired)
	// Debugger must be set before the first tick, if at all.
	Debugger Debugger
	// Prefetch, if set, reads what handlers are likely to ask about the entities
	// with some indexes, which may be any numbers. It returns a word of no meaning.
	Prefetch func(indexes []int32) int32

	limits Limits
	// clock numbers the script phase that is running, or else the next one. It wraps.
	clock      tick
	inTick     bool
	despawning []ecs.Entity
	groups     map[*store.Table]*group
	events     eventQueue
	phase      scriptPhase
	usage      worldUsage
	// mail is emptied by each script phase.
	mail    []letter
	growth  growth
	pass    Pass
	animate func(int, Rows)
}

// NewWorld returns an empty world. Scripts run on at most workers goroutines; 0 means one for each core.
func NewWorld(templates *Templates, limits Limits, workers int) *World {
	w := &World{ECS: ecs.NewWorld(), Templates: templates, limits: limits.withDefaults(), groups: map[*store.Table]*group{}}
	w.Store = store.WorldOf(w.ECS)
	w.Store.OnDestroy, w.Store.Needs = w.release, w.needs
	w.phase.init(workers)
	return w
}

// Limits returns the world's limits, with the defaults filled in.
func (w *World) Limits() Limits { return w.limits }

// Template returns what e was made from, or nil if it has no template or is not alive.
func (w *World) Template(e ecs.Entity) *Template {
	if t, _ := w.Store.Locate(e); t != nil {
		return w.Templates.Of(t)
	}
	return nil
}

func (w *World) scriptOf(t *store.Table) *Script {
	if template := w.Templates.Of(t); template != nil {
		return template.Script
	}
	return nil
}

func (w *World) needs(t *store.Table, c *store.Component) bool {
	s := w.scriptOf(t)
	return s != nil && slices.Contains(s.Components, c)
}

// BeginTick keeps every row in place until EndTick.
func (w *World) BeginTick() {
	w.Store.Trim()
	w.Store.Lock()
	w.inTick = true
}

// EndTick carries out the tick's spawns and despawns. It does nothing if they have been.
func (w *World) EndTick() {
	if !w.inTick {
		return
	}
	w.inTick, w.Store.Frozen, w.phase.running = false, false, false
	w.despawnMarked()
	w.Store.Unlock()
}

// Instance returns e's instance, up to date and to be read at once, or nil if it
// has none or scripts are running.
func (w *World) Instance(e ecs.Entity) *machine.Instance {
	a, found := w.scriptedOf(e)
	if !found || w.phase.running {
		return nil
	}
	a.catchUp(w.clock)
	return a.instance.Open(a.script.Program, new(machine.Instance))
}
