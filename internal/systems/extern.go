package systems

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Extern is the host's side of an extern function.
type Extern struct {
	// Parallel externs may run on several goroutines at once. They change only
	// the calling entity's components, and what belongs to Call.Chunk or Call.Worker.
	Parallel bool
	// Bind is called at load, for each script that has the extern. A variadic one
	// is bound once for each list of argument types.
	Bind func(*bytecode.Extern) (ExternFunc, *bind.Mismatch)
	// Quick, if set, offers a faster form of what Bind has accepted.
	Quick QuickBinder
}

// QuickBinder is called once for each table of entities. It may return nil.
type QuickBinder func(*bytecode.Extern, Callers) machine.QuickFunc

// Callers is to a [machine.QuickFunc] what [Call] is to other externs.
type Callers struct{ group *group }

// Table returns the one that has their components.
func (c Callers) Table() *store.Table { return c.group.table }

// Worker is [Call.Worker] for a row.
func (c Callers) Worker(row int) int { return c.group.spans[row/chunkRows].worker }

// ExternFunc runs an extern. An error or a panic faults the calling task.
type ExternFunc func(Call) error

// Call is one call of an extern. It is kept to two words, which Go passes in registers.
type Call struct {
	*machine.Call
	group *group
}

// Entity returns the caller.
func (c Call) Entity() ecs.Entity { return c.group.table.Entities[c.Row] }

// Table returns the one that has the caller's components, at Row.
func (c Call) Table() *store.Table { return c.group.table }

// Chunk returns a number below what [World.PlanScripts] returned. Chunks are in
// entity order, and one goroutine makes all the calls of a chunk.
func (c Call) Chunk() int { return c.group.spans[c.Row/chunkRows].chunk }

// Worker returns a number for the calling goroutine, below [World.Cores] and the number of chunks.
func (c Call) Worker() int { return Callers{c.group}.Worker(c.Row) }

// IsFirstTick reports whether the caller's script has not run before this tick.
func (c Call) IsFirstTick() bool { return instancesOf(c.group.table)[c.Row].Frame() == 0 }
