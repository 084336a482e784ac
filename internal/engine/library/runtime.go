// Package library is what the engine offers to scripts: input, entities,
// collisions, looks and so on. Each topic is two files; see [topics].
//
// Scripts run on many cores, so an extern may do only three things: read what
// does not change during the script phase, write the calling entity's own
// components, and leave a request in its worker's buffer. Requests are carried
// out after the phase, chunk by chunk, which is entity order. Whatever can be
// checked is checked in the call, where a fault still has the script's line.
// Only create needs its result at once, and so it alone is serial.
//
// A part that no script uses does no work: positions are copied only if a
// script can read them, tags are counted on the first question of a tick, and
// colliders are sorted only if a script has a handler for them.
//
// All that lasts from one tick to the next is in components or in [State].
package library

import (
	"slices"

	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/systems"
)

// Runtime is the library's side of one world. Call Register, then Open, then the
// phases of each tick in the order in which they stand here.
type Runtime struct {
	State
	// Input is what the next tick will see, and Seen what the running or last one saw.
	Input, Seen Input
	// PointerDown is whether the next tick will see the left mouse button, or a finger, down.
	PointerDown bool
	// Outside is for all other input.
	Outside Outside
	// Files and Window belong to the player, and not to the world.
	Files  PlayerFiles
	Window Window
	// Sounds are those that the last tick started.
	Sounds []StartedSound
	// Testing lets scripts work the input.
	Testing bool

	world *systems.World
	index
	// wasHeld has a bit for each action that was down in the tick before this one.
	wasHeld uint64
	// heldBeforePause is, in the tick that ends a pause, what was down when it began.
	heldBeforePause uint64
	nextScene       string
	typing          typing
	picker          picker
	// buffers has one for each worker, and outputs one for each of this tick's chunks.
	buffers []*buffer
	outputs []output
	// arena serves worldIndex, and then the collider.
	arena      spatial.Arena
	worldIndex worldIndex
	ground     ground
	properties systems.PropertyCopies
	searches   searchPool
	movement   systems.Movement
	collider   collider
	scratch    scratch
	// orphans is the memory of placeAttached.
	orphans []ecs.Entity
}

// index is what the runtime works out from a catalog.
type index struct {
	catalog   *catalog.Catalog
	actions   map[string]int
	listeners map[*systems.Script][]listener
	// heardTags has those of all the listeners.
	heardTags   map[components.Tag]bool
	reads       reading
	readsTyping bool
	// moving holds the templates that launch has given a velocity.
	moving map[*systems.Template]*systems.Template
}

// Register offers the library to a host's scripts.
func (rt *Runtime) Register(host *catalog.Host) {
	host.Compiler.Library = Declarations()
	host.LibraryExterns = map[string]systems.Extern{}
	for name, f := range allFunctions() {
		if f.bind != nil {
			host.LibraryExterns[name] = systems.Extern{Parallel: !f.serial, Bind: func(declared *bytecode.Extern) (systems.ExternFunc, *bind.Mismatch) {
				return f.bind(rt, declared)
			}, Quick: func(declared *bytecode.Extern, callers systems.Callers) machine.QuickFunc {
				if f.quick == nil {
					return nil
				}
				return f.quick(rt, declared, callers)
			}}
		}
	}
}

// Open puts the runtime in a world.
func (rt *Runtime) Open(world *systems.World, compiled *catalog.Catalog) {
	rt.world, world.RunsPaused = world, store.ComponentOf(components.RunsPaused)
	rt.worldIndex.arena, world.Prefetch = &rt.arena, rt.worldIndex.prefetch
	rt.topics, rt.collider.rt = newTopicStates(), rt
	rt.Reindex(compiled)
}

// Content returns the game's files as last loaded.
func (rt *Runtime) Content() *content.Game { return rt.catalog.Content }

// Reindex catches up with a new catalog.
func (rt *Runtime) Reindex(catalog *catalog.Catalog) {
	rt.index = index{catalog: catalog, actions: map[string]int{}, listeners: map[*systems.Script][]listener{}, moving: map[*systems.Template]*systems.Template{}}
	for i, action := range catalog.Content.Manifest.Actions {
		rt.actions[action.Name] = i
	}
	rt.chooseCopies()
	rt.heardTags = map[components.Tag]bool{}
	for _, script := range catalog.Scripts {
		if heard := listenersOf(script); heard != nil {
			rt.listeners[script] = heard
			for _, l := range heard {
				rt.heardTags[l.tag] = true
			}
		}
		rt.readsTyping = rt.readsTyping || slices.ContainsFunc(script.Program.Externs, func(e bytecode.Extern) bool {
			return e.InLibrary && e.Name == "typed"
		})
		for _, e := range script.Program.Externs {
			if e.InLibrary {
				rt.reads |= allFunctions()[e.Name].reads
			}
		}
	}
	rt.layGround()
}

// BeginTick takes the input.
func (rt *Runtime) BeginTick() {
	rt.Sounds = rt.Sounds[:0]
	rt.takeInput()
	rt.takeStorage()
	rt.takeTyping()
	rt.sendPointerEvents()
}

// BeforeScripts notes the world as the scripts find it. chunks is how many they run in.
func (rt *Runtime) BeforeScripts(chunks int) {
	rt.notePause()
	rt.arena.Reset()
	rt.worldIndex.begin(rt, rt.reads)
	rt.worldIndex.anticipate(rt.world)
	rt.properties.Take(rt.world)
	rt.movement.NoteNewSolids(rt.world)
	for len(rt.buffers) < min(rt.world.Cores(), max(chunks, 1)) {
		rt.buffers = append(rt.buffers, new(buffer))
	}
	rt.outputs = spatial.Resize(rt.outputs, chunks)
}

// Meanwhile sorts what the scripts are likely to ask about, while other cores run them.
func (rt *Runtime) Meanwhile() { rt.worldIndex.locateAhead() }

// AfterScripts carries out what the scripts asked for.
func (rt *Runtime) AfterScripts() {
	for i := range rt.outputs {
		rt.outputs[i].carryOut(rt)
		rt.keepLongTexts(&rt.outputs[i])
	}
	for _, b := range rt.buffers {
		b.reset()
	}
	rt.worldIndex.end()
	*sceneIsNew.of(rt) = false
}

// Move applies velocities, as far as solids allow, and brings attached entities along.
func (rt *Runtime) Move() {
	rt.movement.Run(rt.world, rt.terrain())
	rt.placeAttached()
}

// Collide sends the collision events, once entities have moved.
func (rt *Runtime) Collide() {
	rt.collider.sceneEnds = rt.nextScene != ""
	if len(rt.listeners) > 0 || len(rt.contacts) > 0 {
		rt.collider.run()
	}
	rt.tellBodies()
}

// AfterTick animates, and changes the scene. The tick's spawns and despawns must be done.
func (rt *Runtime) AfterTick() {
	rt.world.Animate()
	rt.shake.left = max(rt.shake.left-1, 0)
	if name := rt.nextScene; name != "" {
		rt.nextScene = ""
		rt.report(nobody, rt.ChangeScene(name))
	}
	rt.settleAttached()
	rt.moveCamera()
	rt.dropLongTexts()
}
