package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// TaskInfo describes a task between ticks.
type TaskInfo struct {
	Trace
	// Func is the function with which the task started.
	Func   string
	Status TaskStatus
	Paused bool
	// Ticks, for TaskWaiting, is 1 if the task goes on in the next tick, and so on.
	Ticks Ticks
	// Awaited is set for TaskAwaiting.
	Awaited TaskID
}

// TaskStatus says what a task waits for.
type TaskStatus string

// The statuses.
const (
	TaskNew       TaskStatus = "new"
	TaskWaiting   TaskStatus = "wait"
	TaskAwaiting  TaskStatus = "await"
	TaskSending   TaskStatus = "send"
	TaskReceiving TaskStatus = "receive"
)

// Tasks describes the live tasks, oldest first. During a tick, the place of the
// running task is that of its extern call.
func (in *Instance) Tasks() []TaskInfo {
	infos := make([]TaskInfo, 0, in.alive)
	for i := range in.tasks {
		t := &in.tasks[i]
		if t.state == dead {
			continue
		}
		info := TaskInfo{Trace: in.trace(t), Func: in.funcOf(t).Name, Paused: t.state&paused != 0}
		switch t.state &^ paused {
		case awaiting:
			info.Status, info.Awaited = TaskAwaiting, TaskID(t.waitsFor)
		case sending:
			info.Status = TaskSending
		case receiving:
			info.Status = TaskReceiving
		default:
			info.Status, info.Ticks = TaskWaiting, Ticks(t.waitsFor)+1
		}
		if in.program.Code[t.pc].Op == bytecode.Enter {
			info.Status, info.Ticks = TaskNew, 0
		}
		infos = append(infos, info)
	}
	return infos
}

// WaitsFor says in words what the task waits for.
func (t TaskInfo) WaitsFor() string {
	var text string
	switch {
	case t.Status == TaskNew:
		text = "not started yet"
	case t.Status == TaskAwaiting:
		text = fmt.Sprintf("awaits task %d", t.Awaited)
	case t.Status == TaskSending:
		text = "waits to send on a full channel"
	case t.Status == TaskReceiving:
		text = "waits to receive from an empty channel"
	case t.Ticks == 1:
		text = "waits 1 tick"
	default:
		text = fmt.Sprintf("waits %d ticks", t.Ticks)
	}
	if t.Paused {
		return "paused; " + text
	}
	return text
}
