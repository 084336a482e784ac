package systems

import (
	"sync"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

const (
	// An instance that has grown for an event is looked at every so many ticks, so many times, until it can shrink.
	shrinkTicks, shrinkTries = 4, 64
)

// growth takes back the room that instances needed for events, so that a steady flow
// of those allocates nothing, and a crowd's memory is not that of each one's busiest tick.
// The size of a block decides nothing else, so none of this is saved.
type growth struct {
	// lock is for the script phase.
	lock   sync.Mutex
	editor machine.Editor
	// grown goes by the tick, modulo shrinkTicks.
	grown [shrinkTicks][]ecs.Entity
	// before goes by the index of an entity.
	before []formerRoom
}

// formerRoom is what an entity had before it grew, unless it has no tries left.
type formerRoom struct {
	room  machine.Room
	tries uint8
}

func (g *growth) formerRoom(e ecs.Entity) *formerRoom {
	if int(e.Index) < len(g.before) && g.before[e.Index].tries > 0 {
		return &g.before[e.Index]
	}
	return nil
}

func (g *growth) forget(e ecs.Entity) {
	if before := g.formerRoom(e); before != nil {
		*before = formerRoom{}
	}
}

func (g *growth) note(e ecs.Entity, before machine.Room, now tick) {
	if g.formerRoom(e) != nil {
		return
	}
	if needed := int(e.Index) + 1; needed > len(g.before) {
		g.before = append(make([]formerRoom, 0, needed+needed/32+256), g.before...)
		g.before = g.before[:cap(g.before)]
	}
	g.before[e.Index] = formerRoom{before, shrinkTries}
	// The list of the tick before was the last to be looked at, so it waits longest.
	list := &g.grown[uint32(now-1)%shrinkTicks]
	*list = append(*list, e)
}

func (g *growth) grow(e ecs.Entity, p *machine.Packed, in *machine.Instance, now tick) {
	g.lock.Lock()
	defer g.lock.Unlock()
	g.note(e, p.Room(), now)
	g.editor.Grow(p, in)
}

func (w *World) startHandler(a scripted, handler *bytecode.Func, args types.Value) error {
	before := a.instance.Room()
	err := w.growth.editor.Send(a.instance, a.script.Program, handler, args, w.limits.Instance)
	if a.instance.Room() != before {
		w.growth.note(a.table.Entities[a.row], before, w.clock)
	}
	return err
}

// shrinkInstances comes right after a script phase, when most handlers have ended.
func (w *World) shrinkInstances() {
	list := &w.growth.grown[uint32(w.clock-1)%shrinkTicks]
	kept := (*list)[:0]
	for _, e := range *list {
		before := w.growth.formerRoom(e)
		a, found := w.scriptedOf(e)
		if before == nil || !found {
			continue
		}
		if before.tries--; !w.growth.editor.Shrink(a.instance, a.script.Program, before.room) && before.tries > 0 {
			kept = append(kept, e)
		} else {
			*before = formerRoom{}
		}
	}
	*list = kept
}

// shrinkDying keeps the next entity, which gets this one's memory, from holding on to the room.
func (w *World) shrinkDying(e ecs.Entity) {
	if before := w.growth.formerRoom(e); before != nil {
		if a, found := w.scriptedOf(e); found {
			a.instance.Start(&a.script.first)
			w.growth.editor.Shrink(a.instance, a.script.Program, before.room)
		}
	}
}
