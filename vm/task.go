package vm

// TaskID is the handle that `spawn` gives. It is 0 for the top-level task and
// for event handlers, which have none.
type TaskID uint32

// TaskStatus says what a task waits for.
type TaskStatus string

// The statuses of a task between ticks.
const (
	TaskNew       TaskStatus = "new"
	TaskWaiting   TaskStatus = "wait"
	TaskAwaiting  TaskStatus = "await"
	TaskSending   TaskStatus = "send"
	TaskReceiving TaskStatus = "receive"
)

// Task describes a live task, for debugging.
type Task struct {
	ID TaskID
	// Func is the function with which it started.
	Func   string
	Status TaskStatus
	Paused bool
	// WaitsFor says in words, for people, what it waits for.
	WaitsFor string
	// Stack starts with the innermost call, and is never empty.
	Stack []StackFrame
}
