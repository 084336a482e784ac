package machine

import (
	"slices"
	"sort"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// TaskID is a task's handle; 0 is the empty one.
type TaskID uint32

// task holds no pointers, so the garbage collector never looks at an instance's tasks. It is 32 bytes.
type task struct {
	state state
	// fnHigh and fnLow hold an index of Program.Funcs, and namedBit.
	fnHigh uint8
	fnLow  uint16
	// pc is the instruction at which the task stands, and fp its innermost frame.
	pc bytecode.Address
	fp int32
	// Its stack is memory[base:end]: the first arguments, then the frames.
	base, end int32
	id        TaskID
	// waitsFor is the ticks still to sleep, or the handle on which it is blocked.
	waitsFor int32
	// parent is the index of the nearest ancestor alive, topLevel, or noParent and below.
	parent int32
}

const namedBit = 0x80

// fn returns the index of its first function.
func (t *task) fn() int32 { return int32(t.fnHigh&^namedBit)<<16 | int32(t.fnLow) }

// named is false for the top-level task and for handlers. Their id is the last
// one given out before them, which keeps the tasks sorted by id.
func (t *task) named() bool { return t.fnHigh&namedBit != 0 }

// serial tells apart the unnamed tasks that have one id. They keep it in place of a parent, and it is not saved.
func (t *task) serial() int32 { return noParent - t.parent }

// taskBytes is what a task counts for against the memory limit.
const taskBytes = 40

// Parents that are not an index. The top-level task stays one after it has ended.
const (
	topLevel = -1
	noParent = -2
)

// state is one of the constants below, with or without the paused bit. Saves store it.
type state uint8

const (
	// ready tasks run when the first sweep of a tick comes to them.
	ready state = iota
	sleeping
	awaiting
	sending
	receiving
	dead

	paused state = 8
)

// isBlocked is false for a paused task.
func (s state) isBlocked() bool { return s >= awaiting && s <= receiving }

func (t *task) countDown(ticks int32) {
	if t.waitsFor -= ticks; t.waitsFor <= 0 {
		t.state, t.waitsFor = ready, 0
	}
}

// StartBytes returns what a new task adds to [Instance.Bytes].
func StartBytes(fn *bytecode.Func) int64 {
	return taskBytes + int64(fn.Params.Words+fn.StartWords)*wordBytes
}

// startTask adds an unnamed task. If fn has parameters, fill in firstArgs and restart it.
func (in *Instance) startTask(fn *bytecode.Func, parent int32) *task {
	size := fn.Params.Words + fn.StartWords
	base := in.allocateStack(size)
	if last := len(in.tasks) - 1; parent == noParent && last >= 0 && !in.tasks[last].named() {
		parent -= (in.tasks[last].serial() + 1) % (1 << 30)
	}
	in.tasks = append(in.tasks, task{})
	in.alive++
	t := &in.tasks[len(in.tasks)-1]
	t.base, t.end, t.id, t.parent, t.fnHigh, t.fnLow = base, base+size, in.lastID, parent, uint8(fn.Index>>16), uint16(fn.Index)
	t.pc, t.fp = fn.Entry, base+fn.Params.Words
	in.memory[t.fp+bytecode.ReturnReg], in.memory[t.fp+bytecode.DepthReg] = bytecode.RootCall, 0
	return t
}

// StartHandler is [Instance.Send] with no checks, for a handler that takes up to two words with no reference.
func (in *Instance) StartHandler(handler *bytecode.Func, args *[2]int32) {
	t := in.startTask(handler, noParent)
	for i, word := range args[:handler.Params.Words] {
		in.memory[int(t.base)+i], in.memory[int(t.fp+bytecode.FirstParam)+i] = word, word
	}
}

func (in *Instance) funcOf(t *task) *bytecode.Func { return in.program.Funcs[t.fn()] }

// firstArgs returns the copy of its arguments from which a reload can start t again.
func (in *Instance) firstArgs(t *task) []int32 {
	return in.memory[t.base : t.base+in.funcOf(t).Params.Words]
}

// restart puts t at the start of its function.
func (in *Instance) restart(t *task) {
	fn := in.funcOf(t)
	t.pc, t.fp = fn.Entry, t.base+fn.Params.Words
	frame := in.memory[t.fp:t.end]
	frame[bytecode.ReturnReg], frame[bytecode.DepthReg] = bytecode.RootCall, 0
	copy(frame[bytecode.FirstParam:], in.memory[t.base:t.fp])
}

// findTask returns the index of the live task with a handle, or -1.
func (in *Instance) findTask(handle int32) int {
	id, tasks := TaskID(handle), in.tasks
	if id == 0 || id > in.lastID {
		return -1
	}
	// Recent ids are usually all there, which gives the place at once.
	i := len(tasks) - 1 - int(min(in.lastID-id, TaskID(len(tasks))))
	if i < 0 || tasks[i].id != id || !tasks[i].named() {
		i = sort.Search(len(tasks), func(i int) bool { return tasks[i].id >= id })
	}
	if i == len(tasks) || tasks[i].id != id || !tasks[i].named() || tasks[i].state == dead {
		return -1
	}
	return i
}

// kill marks t as dead. It keeps its place until removeDead, so that indices hold for the tick.
func (in *Instance) kill(t *task) {
	t.state = dead
	in.alive--
	in.releaseStack(t, t.base)
}

// removeDead removes the dead tasks, and gives their children to their parents.
func (in *Instance) removeDead(scratch *[]int32) {
	// Handlers that end at once are the youngest, and so nobody's parents.
	if !slices.ContainsFunc(in.tasks[:in.alive], func(t task) bool { return t.state == dead }) {
		in.tasks = trimmed(in.tasks[:in.alive], sizeOf[task]())
		return
	}
	newIndices := slices.Grow((*scratch)[:0], len(in.tasks))
	alive := in.tasks[:0]
	for _, t := range in.tasks {
		if t.parent >= 0 {
			t.parent = newIndices[t.parent]
		}
		if t.state == dead {
			newIndices = append(newIndices, t.parent)
			continue
		}
		newIndices = append(newIndices, int32(len(alive)))
		alive = append(alive, t)
	}
	in.tasks, *scratch = trimmed(alive, sizeOf[task]()), newIndices
}

// canContinue reports whether what a blocked task waits for has happened.
func (in *Instance) canContinue(t *task) bool {
	if t.state == awaiting {
		return in.findTask(t.waitsFor) < 0
	}
	ch := in.heap.channel(t.waitsFor)
	if t.state == sending {
		return !ch.blocksSenders()
	}
	return !ch.blocksReceivers()
}
