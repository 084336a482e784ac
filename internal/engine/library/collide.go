package library

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
	builtin "github.com/tapir/tapir/systems"
)

// What the names of collision handlers start with. The rest is a tag.
const (
	touchPrefix   = "on_touch_"
	overlapPrefix = "on_overlap_"
)

// A pile of n colliders has n² pairs, so both the search and its results are bounded.
const (
	maxListeners      = 32 // in one script
	effortInTick      = 1 << 24
	leastEffort       = 16
	contactsInTick    = 1 << 17 // beyond it, each listener still gets one
	contactsPerEntity = 256     // for each listener
)

var errPile = errors.New("too many colliders overlap here, so some collision events were left out")

// listener is one collision handler.
type listener struct {
	*systems.Event
	tag components.Tag
	// once is whether it hears only of new contacts.
	once bool
}

// contact is an overlap that an on_touch handler has been told of.
type contact struct {
	listener, other ecs.Entity
	tag             components.Tag
}

func compareContacts(a, b contact) int {
	if a.listener.Index != b.listener.Index {
		return cmp.Compare(a.listener.Index, b.listener.Index)
	}
	return cmp.Or(cmp.Compare(a.other.Index, b.other.Index), cmp.Compare(a.tag, b.tag),
		cmp.Compare(a.listener.Generation, b.listener.Generation), cmp.Compare(a.other.Generation, b.other.Generation))
}

// collisionTag returns the tag in a handler's name, if it is named like a collision handler.
func collisionTag(event string) (tag string, once, found bool) {
	if tag, found = strings.CutPrefix(event, touchPrefix); found {
		return tag, true, true
	}
	tag, found = strings.CutPrefix(event, overlapPrefix)
	return tag, false, found
}

func isEntity(t *types.Type) bool {
	return t.Name == "entity" && len(t.Fields) == 2 && t.Fields[0].Type.Kind == types.KindInt && t.Fields[1].Type.Kind == types.KindInt
}

func suitsCollisions(params []types.Field) bool {
	return len(params) == 0 || len(params) == 1 && isEntity(params[0].Type)
}

func listenersOf(script *systems.Script) (all []listener) {
	for _, handler := range script.Program.Events {
		if tag, once, found := collisionTag(handler.Name); found && suitsCollisions(handler.Params.Fields) {
			all = append(all, listener{script.Event(handler.Name), components.TagOf(tag), once})
		}
	}
	// The order of declarations is no part of a script's meaning.
	slices.SortFunc(all, func(a, b listener) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

// collider turns overlaps into events.
type collider struct {
	builtin.Collisions
	next   []contact
	others []ecs.Entity
	room   int
	piled  ecs.Entity
}

func (c *collider) run(rt *Runtime) {
	queries := 0
	for _, table := range rt.world.Store.Tables {
		queries += table.Len() * len(rt.listenersIn(table))
	}
	c.next, c.room, c.piled = c.next[:0], contactsInTick, nobody
	if queries > 0 {
		c.Effort = max(leastEffort, effortInTick/queries)
		c.Update(rt.world.ECS)
		for _, table := range rt.world.Store.Tables {
			listeners := rt.listenersIn(table)
			for i := range listeners {
				for _, e := range table.Entities {
					c.tell(rt, e, &listeners[i])
				}
			}
		}
	}
	if rt.world.Paused {
		c.keepFrozen(rt)
	}
	slices.SortFunc(c.next, compareContacts)
	rt.contacts, c.next = slices.Compact(c.next), rt.contacts
	if c.piled != nobody {
		rt.report(c.piled, errPile)
	}
}

func (rt *Runtime) listenersIn(table *store.Table) []listener {
	if table.Len() == 0 || !table.Has(store.ComponentOf(components.Collider)) || rt.world.Paused && !table.Has(rt.world.RunsPaused) {
		return nil
	}
	if template := rt.catalog.TemplateOf(table); template != nil {
		return rt.listeners[template.Script]
	}
	return nil
}

func (c *collider) tell(rt *Runtime, e ecs.Entity, l *listener) {
	var complete bool
	c.others, complete = c.Touching(c.others[:0], e, l.tag)
	if allowed := max(1, min(c.room, contactsPerEntity)); len(c.others) > allowed {
		c.others, complete = c.others[:allowed], false
	}
	if c.room -= len(c.others); !complete {
		c.piled = e
	}
	for _, other := range c.others {
		if l.once {
			now := contact{e, other, l.tag}
			c.next = append(c.next, now)
			if _, told := slices.BinarySearchFunc(rt.contacts, now, compareContacts); told {
				continue
			}
		}
		rt.scratch.words = append(rt.scratch.words[:0], other.Index, other.Generation)
		rt.world.ReportRefusal(e, l.Event, rt.world.Send(e, l.Event, types.Value{Words: rt.scratch.words[:l.Params.Words]}))
	}
}

// keepFrozen carries over the contacts of paused entities, which would otherwise touch again on resuming.
func (c *collider) keepFrozen(rt *Runtime) {
	for _, old := range rt.contacts {
		if rt.world.ECS.Alive(old.listener) && !rt.world.ECS.Has(old.listener, components.RunsPaused) {
			c.next = append(c.next, old)
		}
	}
}
