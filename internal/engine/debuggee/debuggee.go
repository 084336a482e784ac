// Package debuggee is what a debugger and the thing that it debugs know of each
// other. It is only interfaces, so that a game links no debugger unless it asks for one.
package debuggee

import (
	"errors"
	"iter"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Debugger is told of all that its [Target] does, on the goroutine that steps that.
type Debugger interface {
	systems.Debugger
	// Attach is called once the target has loaded.
	Attach(Target) error
	// Step is called in place of running a tick. It may run earlier ones again
	// before it returns, and does not return while the debugger has stopped.
	Step(Tick)
	// SystemsRan is called in a tick, before the scripts, if the host has just had its hands on the world.
	SystemsRan()
	// WorldReplaced is called between ticks, after the host has loaded or rewound.
	WorldReplaced()
	// Reloaded is called between ticks. Earlier snapshots are then of no use.
	Reloaded()

	// Update calls update, which steps the target, but returns nil early while the
	// debugger has stopped. Further calls then go on with the same call of update.
	Update(update func() error) error
	// OnHold sets what is called whenever the debugger has a new moment for a window to show.
	OnHold(show func())
	// Release lets an unfinished Update run to its end, and stops nowhere from then on.
	Release()
}

// Target is a game or a lone script, compiled for debugging and run on one core.
type Target interface {
	Scripts() []*compiler.Result
	// ReadSource returns what one of the scripts' files holds now.
	ReadSource(name string) (string, error)
	// Frame returns the number by which scripts and people know the running tick.
	Frame() int64

	// Entities yields those that have a script, in the order of their tables.
	Entities() iter.Seq[ecs.Entity]
	// Look works in the middle of a tick too.
	Look(ecs.Entity) (seen Scripted, found bool)
	// Unpack must come before a Look whose instance is to be changed.
	Unpack(ecs.Entity)
	// Running returns the entity whose instance is being ticked with a row.
	Running(row int) ecs.Entity
	// Shared is in order of name.
	Shared() []Shared
	SetShared(name string, of *types.Type, value types.Value) error
	// Reader returns an extern for an expression to call, or [ErrNotAReader].
	Reader(*bytecode.Extern) (func(ecs.Entity, *machine.Call) error, error)

	// Snapshot may be called between ticks, and from [Debugger.SystemsRan].
	Snapshot() Snapshot
	// Mute decides, while scripts run, whether the rest of the tick reaches
	// anything outside the world: handlers, logs, files and the window.
	Mute(muted bool)
	// Diverge says that the world no longer follows from its input alone.
	Diverge()
}

// ErrNotAReader refuses an extern to an expression.
var ErrNotAReader = errors.New("it could change the game, which an expression may not")

// Tick is one tick with all its input.
type Tick interface {
	// Run runs it from the state in which it began. With again, it starts muted, and takes only recorded input.
	Run(again bool)
	// FromReplay reports whether its input would be the same whatever came before.
	FromReplay() bool
	Bytes() int
}

// Snapshot is a copy of a target's state.
type Snapshot interface {
	Restore()
	// Bytes does not understate the memory that it holds.
	Bytes() int
}

// Scripted is a view of an entity with a script. It holds until the tick's scripts have run.
type Scripted struct {
	Prefab string
	// Alone is set for a script that runs with no game.
	Alone    bool
	Instance *machine.Instance
	Row      machine.Row
}

// Shared is a value that scripts share.
type Shared struct {
	Name string
	// Getter is the function with which scripts read it.
	Getter string
	Type   *types.Type
	Value  types.Value
}

// Package engine sets these. They take and give its own types, which can't be named here.
var (
	// Option returns the engine.Option that puts a game under a debugger.
	Option func(Debugger) any
	// Of returns an *engine.Game as a target, which can be looked at even if it has no debugger.
	Of func(game any) (Target, Debugger)
)
