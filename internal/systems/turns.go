package systems

import (
	"sync"
	"sync/atomic"
)

// turns lets a chunk wait for all that come before it in the queue. Since
// batches are taken and run in order, the first chunk not yet done never waits.
type turns struct {
	lock    sync.Mutex
	changed sync.Cond
	waiting atomic.Int32
	// front is a place before which all chunks are done.
	front int
}

func (t *turns) finish(c *chunk) {
	c.done.Store(true)
	if t.waiting.Load() > 0 {
		t.lock.Lock()
		defer t.lock.Unlock()
		t.changed.Broadcast()
	}
}

func (t *turns) await(queue []*chunk, place int) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.waiting.Add(1)
	defer t.waiting.Add(-1)
	for t.front < place {
		if queue[t.front].done.Load() {
			t.front++
		} else {
			t.changed.Wait()
		}
	}
}
