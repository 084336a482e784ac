package library

import (
	"sync"
	"sync/atomic"
)

// once is a [sync.Once] that can be used again.
type once struct {
	done atomic.Bool
	lock sync.Mutex
}

// do calls f unless it has done so since the last reset. Other goroutines wait for it.
func (o *once) do(f func()) {
	if !o.done.Load() {
		o.doSlowly(f)
	}
}

func (o *once) doSlowly(f func()) {
	o.lock.Lock()
	defer o.lock.Unlock()
	if !o.done.Load() {
		f()
		o.done.Store(true)
	}
}

func (o *once) reset() { o.done.Store(false) }

// raise sets a flag that many cores set, without their fighting over its cache line.
func raise(flag *atomic.Bool) {
	if !flag.Load() {
		flag.Store(true)
	}
}
