package native

import (
	"unsafe"

	"github.com/tapir/tapir/internal/vm/machine"
)

// Task is the running task. Its methods know a frame by at, which is 0 for that of the
// [Func] and grows by 1<<32, and by the words of the caller, with each call from there.
type Task machine.NativeTask

func (t *Task) runner() *machine.Runner { return (*machine.Runner)(unsafe.Pointer(t)) }

// Serve has the machine perform the instruction at an address, or make room for it. It returns the fuel, or [Stopped].
func (t *Task) Serve(pc int32, at, fuel int64) int64 { return t.runner().Serve(pc, at, fuel) }

// Fault ends the task at an instruction that can't take an operand. It returns [Stopped].
func (t *Task) Fault(pc int32, at, fuel int64, operand int32) int64 {
	return t.runner().Fault(pc, at, fuel, operand)
}

// Measure prepares for [Task.Fits].
func (t *Task) Measure() { t.runner().Measure() }

// Fits reports whether a call may have a frame of some words, without the machine's help.
func (t *Task) Fits(at int64, words int32) bool { return t.runner().Fits(at, words) }

// Turn notes that the jump back at an address was reached, in case a loop has to be blamed.
func (t *Task) Turn(pc int32) { t.runner().Turn(pc) }

// Frame returns a call's registers.
func (t *Task) Frame(at int64) Words { return Words(t.runner().FrameAt(at)) }

// Globals returns the instance's.
func (t *Task) Globals() Words { return Words(t.runner().Globals()) }

// Constants returns the program's.
func (t *Task) Constants() Words { return Words(t.runner().Constants()) }

// Property returns a word of the properties that is a number, an enum or a handle.
func (t *Task) Property(word int32) *int32 { return (*int32)(t.runner().Property(word)) }

// Flag returns a word of the properties that is a bool.
func (t *Task) Flag(word int32) *bool { return (*bool)(t.runner().Property(word)) }

// Now is a script's frame().
func (t *Task) Now() int32 { return t.runner().Now() }

// StringLen returns the number of characters in a string.
func (t *Task) StringLen(s int32) int32 { return t.runner().StringLen(s) }

// Len returns the length of a list or map.
func (t *Task) Len(collection int32) int32 { return t.runner().Len(collection) }

// Items returns some words, and the place among them of a list's first element.
func (t *Task) Items(list int32) (all Words, first int32) {
	words, first := t.runner().Items(list)
	return Words(words), first
}

// Push makes a list one element longer, and reports whether there was room for that.
func (t *Task) Push(list int32) bool { return t.runner().Push(list) }

// Pop makes a list that is not empty one element shorter.
func (t *Task) Pop(list int32) { t.runner().Pop(list) }

// Find returns a map's key of one word, with the value after it, or nil.
func (t *Task) Find(m, key int32) Words { return Words(t.runner().Find(m, key)) }

// FindPair is [Task.Find] for a key of two words.
func (t *Task) FindPair(m, first, second int32) Words {
	return Words(t.runner().FindPair(m, first, second))
}
