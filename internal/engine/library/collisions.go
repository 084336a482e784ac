package library

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/systems"
)

// What the names of collision handlers start with. The rest is a tag.
const (
	touchPrefix   = "on_touch_"
	overlapPrefix = "on_overlap_"
)

// maxListeners is the most collision handlers in one script.
const maxListeners = 32

func collisionFunctions() functions {
	return functions{"set_collider": does1(setCollider)}
}

func setCollider(c call, on bool) error {
	if collider := components.Collider.Get(c.world.ECS, c.Entity()); collider != nil {
		collider.Off = !on
	}
	return nil
}

// listener is one collision handler.
type listener struct {
	*systems.Event
	tag components.Tag
	// once is whether it hears only of new contacts.
	once bool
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

func isListener(handler *bytecode.Func) bool {
	_, _, found := collisionTag(handler.Name)
	return found && suitsCollisions(handler.Params.Fields)
}

func listenersOf(script *systems.Script) (all []listener) {
	for _, handler := range script.Program.Events {
		if tag, once, _ := collisionTag(handler.Name); isListener(handler) {
			all = append(all, listener{script.Event(handler.Name), components.TagOf(tag), once})
		}
	}
	// The order of declarations is no part of a script's meaning.
	slices.SortFunc(all, func(a, b listener) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

// collisionHandlers returns a test for the handlers that collisions start on a table's entities.
func collisionHandlers(t *store.Table) func(*bytecode.Func) bool {
	if t.Has(store.ComponentOf(components.Body)) {
		return func(handler *bytecode.Func) bool { return isListener(handler) || isBodyHandler(handler) }
	}
	return isListener
}

// stopColliding keeps a bullet that despawns on its first hit from hearing of a second in the same tick.
// Version 1 replays go without: their hashes count the steps of a handler that only sees that it is too late.
func stopColliding(c call, e ecs.Entity) error {
	if e == c.Entity() && !c.Outside.FirstRules && c.Table().Has(store.ComponentOf(components.Collider)) {
		c.world.DropUnstartedOfCaller(c.Call, collisionHandlers(c.Table()))
	}
	return nil
}

// dropCollisions keeps what persistent entities met in a scene from reaching them in the next.
func (rt *Runtime) dropCollisions() {
	if rt.collider.sceneEnds {
		rt.collider.sceneEnds = false // none were sent
		return
	}
	for _, t := range rt.world.Store.Tables {
		if t.Has(store.ComponentOf(components.Collider)) {
			for _, e := range t.Entities {
				rt.world.DropUnstarted(e, collisionHandlers(t))
			}
		}
	}
}

// contact is a meeting that lasts, and that its listener has been told of.
type contact struct {
	listener, other ecs.Entity
	tag             components.Tag
}

func compareContacts(a, b contact) int {
	switch {
	case a.listener.Index != b.listener.Index:
		return cmp.Compare(a.listener.Index, b.listener.Index)
	case a.other.Index != b.other.Index:
		return cmp.Compare(a.other.Index, b.other.Index)
	}
	return cmp.Or(cmp.Compare(a.tag, b.tag), cmp.Compare(a.listener.Generation, b.listener.Generation), cmp.Compare(a.other.Generation, b.other.Generation))
}
