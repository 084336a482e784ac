package spatial

import (
	"sync"
	"unsafe"
)

// Arena is memory for what is built afresh in one phase of a tick and dead by the
// next, so that the phases share the same bytes. The zero value is ready.
type Arena struct {
	lock  sync.Mutex
	words []uint64
	// wanted counts the words asked for since Reset, which may be more than there are.
	wanted int
}

// Reset takes back all that Take gave out.
func (a *Arena) Reset() {
	if a.wanted > len(a.words) {
		a.words = make([]uint64, a.wanted+a.wanted/32+min(a.wanted, 4096))
	}
	a.wanted = 0
}

// Take returns n items of any value, and of a type that has no pointers. Any goroutine may call it.
// If the arena is nil, it is [Resize] of old.
func Take[T any](a *Arena, old []T, n int) []T {
	if a == nil {
		return Resize(old, n)
	}
	a.lock.Lock()
	defer a.lock.Unlock()
	start := a.wanted
	if a.wanted += (n*int(unsafe.Sizeof(*new(T))) + 7) / 8; a.wanted > len(a.words) || n == 0 {
		return make([]T, n)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&a.words[start])), n)
}
