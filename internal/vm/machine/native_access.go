package machine

import (
	"unsafe"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// This is all that native code knows of how an instance is laid out. Package vm/native
// documents each method. All but the two searches must be small enough to be inlined through it.

// NativeTask is the type from which native.Task is defined.
type NativeTask struct{ _ Runner }

// FrameAt is native.Task.Frame.
func (r *Runner) FrameAt(at Offset) unsafe.Pointer {
	return unsafe.Add(r.top.first, uintptr(uint32(at))*wordBytes)
}

// Globals is native.Task.Globals.
func (r *Runner) Globals() unsafe.Pointer { return wordsOf(r.in.memory).first }

// Constants is native.Task.Constants.
func (r *Runner) Constants() unsafe.Pointer { return wordsOf(r.in.program.Constants).first }

// Property is native.Task.Property.
func (r *Runner) Property(word int32) unsafe.Pointer {
	s := (*slot)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(r.slots)), uintptr(word)*unsafe.Sizeof(slot{})))
	return unsafe.Add(s.first, r.row*s.stride)
}

// Now is native.Task.Now.
func (r *Runner) Now() int32 { return r.in.frame }

// Fits is native.Task.Fits.
func (r *Runner) Fits(at Offset, size int32) bool {
	return at <= r.deepest && int32(at)+size <= r.wordsLeft
}

// Turn is native.Task.Turn.
func (r *Runner) Turn(pc bytecode.Address) {
	*(*bool)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(r.turned)), pc)) = true
}

// StringLen is native.Task.StringLen.
func (r *Runner) StringLen(word int32) int32 { return r.in.length(word) }

func (store *collectionStore) at(word int32) *collection {
	return (*collection)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(store.slots)), uintptr(word-1)*unsafe.Sizeof(collection{})))
}

// Len is native.Task.Len.
func (r *Runner) Len(word int32) int32 { return r.in.heap.collections.at(word).count }

// Items is native.Task.Items.
func (r *Runner) Items(list int32) (all unsafe.Pointer, first int32) {
	store := r.in.heap.collections
	return unsafe.Pointer(unsafe.SliceData(store.items)), store.at(list).at
}

// Push is native.Task.Push.
func (r *Runner) Push(list int32) bool {
	c := r.in.heap.collections.at(list)
	if c.count >= c.paid {
		return false
	}
	c.count++
	return true
}

// Pop is native.Task.Pop.
func (r *Runner) Pop(list int32) { r.in.heap.collections.at(list).count-- }

// Find is native.Task.Find.
func (r *Runner) Find(word, key int32) unsafe.Pointer {
	store := r.in.heap.collections
	c := store.at(word)
	if c.count == 0 {
		return nil
	}
	block := wordsOf(store.items).from(c.at)
	for link := *block.at(c.chainOf(mixed(keySeed, key))); link != 0; link = *block.at(link - 1 + entryNext) {
		if found := block.from(link - 1 + entryKey); *found.at(0) == key {
			return found.first
		}
	}
	return nil
}

// FindPair is native.Task.FindPair.
func (r *Runner) FindPair(word, first, second int32) unsafe.Pointer {
	store := r.in.heap.collections
	c := store.at(word)
	if c.count == 0 {
		return nil
	}
	block := wordsOf(store.items).from(c.at)
	for link := *block.at(c.chainOf(mixed(mixed(keySeed, first), second))); link != 0; link = *block.at(link - 1 + entryNext) {
		if found := block.from(link - 1 + entryKey); *found.at(0) == first && *found.at(1) == second {
			return found.first
		}
	}
	return nil
}
