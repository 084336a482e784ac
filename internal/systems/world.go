package systems

import (
	"errors"
	"fmt"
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
	Store   *store.World
	Catalog *Catalog
	// Frame is the number of the tick that is running, or else of the next one.
	Frame int64
	// While Paused, only the scripts of entities that have RunsPaused run. The
	// others keep their waits and their events. Whoever sets it saves it.
	Paused     bool
	RunsPaused *store.Component
	Log        Log

	host   *Host
	limits Limits
	// clock numbers the script phase that is running, or else the next one. It wraps.
	clock   tick
	inTick  bool
	doomed  []ecs.Entity
	groups  map[*store.Table]*group
	mailbox mailbox
	crew    crew
	pools   pools
}

// NewWorld returns an empty world. Scripts run on at most workers goroutines; 0 means one for each core.
func NewWorld(host *Host, catalog *Catalog, limits Limits, workers int) *World {
	w := &World{ECS: ecs.NewWorld(), Catalog: catalog, host: host, limits: limits.withDefaults(), groups: map[*store.Table]*group{}}
	w.Store = store.WorldOf(w.ECS)
	w.Store.OnDestroy, w.Store.Needs = w.release, w.needs
	w.crew.init(workers)
	return w
}

// Limits returns the world's limits, with the defaults filled in.
func (w *World) Limits() Limits { return w.limits }

// Template returns what e was made from, or nil if it has no template or is not alive.
func (w *World) Template(e ecs.Entity) *Template {
	if t, _ := w.Store.Locate(e); t != nil {
		return w.Catalog.TemplateOf(t)
	}
	return nil
}

func (w *World) scriptOf(t *store.Table) *Script {
	if template := w.Catalog.TemplateOf(t); template != nil {
		return template.Script
	}
	return nil
}

func (w *World) needs(t *store.Table, c *store.Component) bool {
	s := w.scriptOf(t)
	return s != nil && slices.Contains(s.components, c)
}

// Spawn makes an entity from one of the catalog's templates. Between BeginTick
// and EndTick it is alive at once, but in no table of Store.Tables until EndTick.
// Its script starts in the next script phase.
func (w *World) Spawn(template *Template) (ecs.Entity, error) {
	s := template.Script
	switch {
	case w.Store.Frozen:
		return ecs.Entity{}, ErrParallel
	case w.Store.Len() >= w.limits.Entities:
		return ecs.Entity{}, fmt.Errorf("%w of %d entities", ErrLimit, w.limits.Entities)
	case s != nil && !w.hasRoom(s, s.excess(&s.first)):
		return ecs.Entity{}, w.errMemory()
	}
	e, t := w.Store.Instantiate(template.Row)
	if s != nil {
		a := actorAt(s, t, t.Len()-1)
		s.start(a.instance)
		*a.schedule = schedule{due: w.nextPhase(), reached: w.nextPhase()}
		s.entities++
		w.account(a)
	}
	return e, nil
}

// Despawn removes an entity: in EndTick if a tick is running, and otherwise at
// once. It does nothing if e is not alive, and panics in a parallel extern.
func (w *World) Despawn(e ecs.Entity) {
	switch {
	case w.Store.Frozen:
		panic(ErrParallel)
	case !w.inTick:
		w.Store.Destroy(e)
	case w.Store.Alive(e):
		w.doomed = append(w.doomed, e)
	}
}

func (w *World) release(t *store.Table, row int) {
	if s := w.scriptOf(t); s != nil {
		a := actorAt(s, t, row)
		s.entities--
		w.addHeld(s, -a.schedule.heldBytes())
		s.retire(a.instance)
	}
}

// BeginTick keeps every row in place until EndTick.
func (w *World) BeginTick() {
	w.Store.Lock()
	w.inTick = true
}

// EndTick carries out the tick's spawns and despawns. It does nothing if they have been.
func (w *World) EndTick() {
	if !w.inTick {
		return
	}
	w.inTick, w.Store.Frozen, w.crew.running = false, false, false
	for _, e := range w.doomed {
		w.Store.Destroy(e)
	}
	w.doomed = w.doomed[:0]
	w.Store.Unlock()
}

// Instance returns e's instance, up to date and to be read only, or nil if it
// has none or scripts are running.
func (w *World) Instance(e ecs.Entity) *machine.Instance {
	a, found := w.actor(e)
	if !found || w.crew.running {
		return nil
	}
	a.catchUp(w.clock)
	return a.instance
}
