package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
)

// Despawn removes an entity: in EndTick if a tick is running, and otherwise at
// once. It does nothing if e is not alive, and panics in a parallel extern.
func (w *World) Despawn(e ecs.Entity) {
	switch {
	case w.Store.Frozen:
		panic(ErrParallel)
	case !w.inTick:
		w.Store.Destroy(e)
	case w.Store.Alive(e):
		w.despawning = append(w.despawning, e)
	}
}

func (w *World) despawnMarked() {
	for _, e := range w.despawning {
		w.shrinkDying(e)
		w.Store.Destroy(e)
	}
	w.despawning = w.despawning[:0]
}

// release gives back what the script of a destroyed entity held.
func (w *World) release(t *store.Table, row int) {
	if s := w.scriptOf(t); s != nil {
		a := scriptedAt(s, t, row)
		s.entities--
		w.addHeld(s, -a.schedule.heldBytes())
		s.recycle(a.instance)
	}
}
