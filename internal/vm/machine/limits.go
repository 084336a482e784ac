package machine

// Limits bounds what one instance may do. A field that is zero or less takes its default.
type Limits struct {
	// TaskSteps bounds one task's steps in a tick. The default is 1,000,000.
	TaskSteps int
	// TickSteps bounds the steps of all tasks together in a tick. The default is 4,000,000.
	TickSteps int
	// CallDepth bounds nested calls. The default is 1,024.
	CallDepth int
	// Tasks bounds the tasks alive at once. The default is 1,024.
	Tasks int
	// Spawns bounds the spawns in a tick. The default is 4,096.
	Spawns int
	// Bytes bounds stacks, heap objects, and a tick's triggers and said lines. The default is 16 MiB.
	Bytes int
}

const (
	defaultBytes = 16 << 20
	mostBytes    = 1 << 29
)

// WithDefaults fills in the defaults, and lowers what the machine could not count.
func (l Limits) WithDefaults() Limits {
	orDefault := func(limit, standard, most int) int {
		if limit <= 0 {
			return standard
		}
		return min(limit, most)
	}
	return Limits{
		TaskSteps: orDefault(l.TaskSteps, 1_000_000, 1<<30),
		TickSteps: orDefault(l.TickSteps, 4_000_000, 1<<30),
		CallDepth: orDefault(l.CallDepth, 1024, 1<<24),
		Tasks:     orDefault(l.Tasks, 1024, 1<<22),
		Spawns:    orDefault(l.Spawns, 4096, 1<<22),
		Bytes:     orDefault(l.Bytes, defaultBytes, mostBytes),
	}
}

// Governor lets a host put limits on many instances together. A Runner asks
// it, in the middle of a tick, only for what goes beyond FreeSteps and FreeBytes.
type Governor interface {
	// MoreSteps returns how many more steps the instance at row may take in this
	// tick, having taken spent. With 0 the running task faults, and the others
	// get a few steps each; after several refusals they all end.
	MoreSteps(row int, spent int64) int64
	// AllowBytes reports whether the instance at row may hold total bytes in this
	// tick. Several totals may be tried; the highest one allowed stands.
	AllowBytes(row int, total int64) bool
}
