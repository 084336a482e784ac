package engine

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Option is an argument of [Load]. One may serve any number of games.
type Option interface{ apply(*options) }

type optionFunc func(*options)

func (f optionFunc) apply(o *options) { f(o) }

type options struct {
	host       catalog.Host
	components []*store.Component
	prefabs    []goPrefab
	systems    [stageCount][]func(*Game)
	limits     systems.Limits
	workers    int
	onFault    []func(Fault)
	onSay      []func(Line)
	onTrigger  []func(Fired)
	afterLoad  []func(*Game)
	lib        libraryOptions
	debugger   debuggee.Debugger
	// err holds the mistakes in the options themselves.
	err error
}

func (o *options) failf(format string, args ...any) {
	o.err = errors.Join(o.err, fmt.Errorf("engine: "+format, args...))
}

// need reports the mistake of giving nil to the option of a name.
func (o *options) need(option string, given bool) {
	if !given {
		o.failf("%s was given nil", option)
	}
}

// Component makes components known to the game. Scripts can declare their fields
// that are tagged `tapir:"name"` as properties, and an entity gets each component
// that holds a property of its script or prefab. A fix.Vec tagged
// `tapir:"aim,aim_x,aim_y"` can be declared whole or by parts.
//
// A game can be saved only if all its components are known and hold numbers,
// bools and strings, in arrays, structs, slices and maps, or types with MarshalBinary
// and UnmarshalBinary. Fields tagged `save:"-"` are left out; see [AfterLoad].
func Component(components ...ecs.Component) Option {
	return optionFunc(func(o *options) {
		o.components = append(o.components, o.stored(components)...)
	})
}

func (o *options) stored(components []ecs.Component) (held []*store.Component) {
	for _, c := range components {
		// A package-level variable that was never assigned is a nil pointer inside an interface.
		if c == nil || reflect.ValueOf(c).Kind() == reflect.Pointer && reflect.ValueOf(c).IsNil() {
			o.failf("a component is nil: make it with ecs.NewComponentType")
		} else {
			held = append(held, store.ComponentOf(c))
		}
	}
	return held
}

// StrictProperties makes it an error for a script to declare a property that no
// component holds. Otherwise such a property gets storage of its own, unless it
// looks like a misspelling of a tagged field.
func StrictProperties() Option {
	return optionFunc(func(o *options) { o.host.StrictProperties = true })
}

// Prefab defines a prefab with no file: an entity that has a position, the script
// at a path in the game's files (or none, for ""), and any further components at
// their zero values, or for the engine's own at their defaults.
//
// If the game's files have a prefab of that name, it is used
// instead, and gets the components.
func Prefab(name, script string, components ...ecs.Component) Option {
	return optionFunc(func(o *options) {
		if name == "" || slices.ContainsFunc(o.prefabs, func(p goPrefab) bool { return p.name == name }) {
			o.failf("the prefab name %q is empty or given twice", name)
		}
		prefab := goPrefab{name, script, slices.DeleteFunc(o.stored(components), func(c *store.Component) bool { return c.Managed })}
		o.prefabs, o.components = append(o.prefabs, prefab), append(o.components, prefab.components...)
	})
}

type goPrefab struct {
	name, script string
	components   []*store.Component
}

func (p goPrefab) addTo(game *content.Game) {
	if game.Prefabs[p.name] == nil {
		prefab := &content.Prefab{Name: p.name, Script: content.Ref{Name: p.script}}
		game.Prefabs[p.name], game.Templates = prefab, append(game.Templates, prefab)
	}
}

// Stage is a place in the tick for a [System].
type Stage uint8

// The stages, in order.
const (
	// BeforeScripts follows the input. Events sent here start in this tick.
	BeforeScripts Stage = iota
	// AfterMovement follows the engine's collisions, and comes before spawns and despawns.
	AfterMovement
	// AfterTick follows spawns and despawns.
	AfterTick

	stageCount = iota
)

// System runs a function in every tick, paused ones included. The systems of one
// stage run in the order given.
func System(stage Stage, run func(*Game)) Option {
	return optionFunc(func(o *options) {
		if stage >= stageCount || run == nil {
			o.failf("a system needs one of the stages and a function")
			return
		}
		o.systems[stage] = append(o.systems[stage], run)
	})
}

// Workers sets the most goroutines that run scripts at once. The default, 0, is
// one for each core. The number changes nothing but speed.
func Workers(n int) Option { return optionFunc(func(o *options) { o.workers = n }) }

// Limits bounds what scripts can take of their host, and is an [Option]. A field
// that is zero or less takes its default. All are counts, never times, so they
// strike alike on every machine.
type Limits struct {
	// Instance bounds each entity's script.
	Instance vm.Limits
	// ScriptSteps bounds the steps that all the entities of one script take in a
	// tick, beyond a small share that each is sure of. The default is 40,000,000.
	ScriptSteps int64
	// Bytes bounds what all scripts hold, and a tick's triggers and said lines,
	// beyond 2 KiB for each entity. One script may have half. The default is 256 MiB.
	Bytes int64
	// Entities bounds spawning. The default is 250,000.
	Entities int
	// Events bounds the events sent in one tick. The default is 1,000,000.
	Events int
	// Triggers bounds, roughly, the triggers and said lines of all the entities of
	// one script in a tick, beyond a few for each. The default is 250,000.
	Triggers int
	// Lines bounds the said lines that are passed on in one tick; one more tells
	// how many were left out. The default is 1,000.
	Lines int
}

func (l Limits) apply(o *options) {
	o.limits = systems.Limits{
		Instance: machine.Limits(l.Instance), ScriptSteps: l.ScriptSteps, Bytes: l.Bytes,
		Entities: l.Entities, Events: l.Events, Triggers: l.Triggers, Lines: l.Lines,
	}
}
