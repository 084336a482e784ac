// Package library implements the library that internal/engine/library declares: input,
// entities, collisions, shared values, scenes, looks, the camera and sound.
//
// Scripts run on many cores, so an extern may do only three things: read what
// does not change during the script phase, write the calling entity's own
// components, and leave a request in its chunk's buffer. Requests are carried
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
	"sync"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	builtin "github.com/tapir/tapir/systems"
)

// Library returns the checked declarations.
var Library = sync.OnceValue(func() *compiler.Library {
	checked, err := compiler.NewLibrary(FileName, Source().Text)
	if err != nil {
		panic(err) // the text is embedded, and a test compiles it
	}
	return checked
})

// Stage is the library's side of one world. Call Equip, then Open, then the
// phases of each tick in the order in which they stand here.
type Stage struct {
	State
	// Input is what the next tick will see, and Seen what the running or last one saw.
	Input, Seen Input
	// Sounds are those that the last tick started.
	Sounds []StartedSound
	// Testing lets scripts work the input.
	Testing bool

	world *systems.World
	index
	// wasHeld has a bit for each action that was down in the tick before this one.
	wasHeld   uint64
	nextScene string
	// buffers has one for each of this tick's chunks, and then spare ones.
	buffers  []*buffer
	chunks   int
	census   census
	collider collider
	scratch  scratch
}

// index is what the stage works out from a catalog.
type index struct {
	catalog        *systems.Catalog
	actions        map[string]int
	listeners      map[*systems.Script][]listener
	readsPositions bool
	// moving holds the templates that launch has given a velocity.
	moving map[*systems.Template]*systems.Template
}

// Equip offers the library to a host's scripts.
func (s *Stage) Equip(host *systems.Host) {
	host.Compiler.Library = Library()
	host.LibraryExterns = map[string]systems.Extern{}
	for name, each := range externs() {
		host.LibraryExterns[name] = each.on(s)
	}
}

// Open puts the stage in a world.
func (s *Stage) Open(world *systems.World) {
	s.world, world.RunsPaused = world, store.ComponentOf(components.RunsPaused)
	s.Reindex()
}

// Content returns the game's files as last loaded.
func (s *Stage) Content() *content.Game { return s.world.Catalog.Content }

// Reindex catches up with a new catalog.
func (s *Stage) Reindex() {
	catalog := s.world.Catalog
	s.index = index{catalog: catalog, actions: map[string]int{}, listeners: map[*systems.Script][]listener{}, moving: map[*systems.Template]*systems.Template{}}
	for i, action := range catalog.Content.Manifest.Actions {
		s.actions[action.Name] = i
	}
	for _, script := range catalog.Scripts {
		if heard := listenersOf(script); heard != nil {
			s.listeners[script] = heard
		}
		s.readsPositions = s.readsPositions || slices.ContainsFunc(script.Program.Externs, func(e bytecode.Extern) bool {
			return e.InLibrary && externs()[e.Name].readsPositions
		})
	}
}

// BeginTick takes the input.
func (s *Stage) BeginTick() {
	s.Sounds = s.Sounds[:0]
	s.takeInput()
}

// BeforeScripts notes the world as the scripts find it. chunks is how many they run in.
func (s *Stage) BeforeScripts(chunks int) {
	s.census.begin(s.world.Store, s.readsPositions)
	for len(s.buffers) < chunks {
		s.buffers = append(s.buffers, new(buffer))
	}
	s.chunks = chunks
}

// AfterScripts carries out what the scripts asked for.
func (s *Stage) AfterScripts() {
	for _, b := range s.buffers[:s.chunks] {
		b.carryOut(s)
	}
}

// Move applies velocities.
func (s *Stage) Move() { s.unlessPaused(builtin.Move) }

func (s *Stage) unlessPaused(system func(*ecs.World, ...ecs.Component)) {
	if s.world.Paused {
		system(s.world.ECS, onlyUnpaused...)
	} else {
		system(s.world.ECS)
	}
}

var onlyUnpaused = []ecs.Component{components.RunsPaused}

// Collide sends the collision events, once entities have moved.
func (s *Stage) Collide() {
	if len(s.listeners) > 0 || len(s.contacts) > 0 {
		s.collider.run(s)
	}
}

// AfterTick animates, and changes the scene. The tick's spawns and despawns must be done.
func (s *Stage) AfterTick() {
	s.unlessPaused(builtin.Animate)
	s.shake.left = max(s.shake.left-1, 0)
	if name := s.nextScene; name != "" {
		s.nextScene = ""
		s.report(nobody, s.ChangeScene(name))
	}
}
