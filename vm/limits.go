package vm

import "github.com/tapir/tapir/internal/vm/machine"

// Limits bounds what one instance may do. A task that passes one faults. A
// field that is zero or less takes its default, so the zero Limits is safe for
// scripts from strangers.
type Limits struct {
	// TaskSteps bounds one task's steps in a tick. A step is a loop turn or a
	// call; a long body or a large copy is several. The default is 1,000,000.
	TaskSteps int
	// TickSteps bounds the steps of all tasks together in a tick. Past it they
	// all end. The default is 4,000,000.
	TickSteps int
	// CallDepth bounds nested calls. The default is 1,024.
	CallDepth int
	// Tasks bounds the tasks alive at once. The default is 1,024.
	Tasks int
	// Spawns bounds the spawns in a tick. The default is 4,096.
	Spawns int
	// Bytes bounds stacks, lists, maps, strings, channels, results, and a tick's
	// triggers and said lines. The default is 16 MiB.
	Bytes int
}

// Errors with which an event or a save is refused. Test for them with errors.Is.
var (
	// ErrRunning means that an extern tried to act on the instance that called it.
	ErrRunning = machine.ErrRunning
	// ErrTaskLimit means that the instance would pass Limits.Tasks.
	ErrTaskLimit = machine.ErrTaskLimit
	// ErrMemoryLimit means that the instance would pass Limits.Bytes.
	ErrMemoryLimit = machine.ErrMemoryLimit
)
