package systems

import (
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// visitSteps is roughly what ticking an entity costs beyond its steps.
	visitSteps = 4
	// parallelSteps is the least work for which waking other cores pays.
	parallelSteps = 4 * chunkRows * visitSteps
	// batchSteps is the most work that a worker takes at once. Cores that take
	// turns chunk by chunk prefetch each other's rows, and lose a fifth of their speed.
	batchSteps = 16 * chunkRows * visitSteps
)

// chunk is one unit of a script phase.
type chunk struct {
	group      *group
	start, end int

	// What running it left: parts of its worker's output, and its faults.
	worker         *worker
	triggers, said [2]int
	faults         []Fault
	heldChange     int64
	work           work
	done           atomic.Bool
	_              [64]byte // keeps two chunks off one cache line
}

// likelySteps estimates the work in c.
func (c *chunk) likelySteps() int64 {
	return int64(c.end-c.start) * (visitSteps + c.group.script.usual)
}

// batch is some neighbours in the queue. Which chunks share one affects only speed.
type batch struct{ start, end int }

// crew runs the chunks of a phase.
type crew struct {
	maxWorkers int
	workers    []*worker
	// chunks is in entity order. Those beyond its length are kept for reuse.
	chunks []*chunk
	// queue holds the chunks that may run in parallel.
	queue      []*chunk
	queueSteps int64
	// batches cuts the queue into runs, and next is the first that no worker has taken.
	batches []batch
	next    atomic.Int64
	running bool
	helpers sync.WaitGroup
	turns   turns
}

func (c *crew) init(workers int) {
	c.maxWorkers = workers
	c.turns.changed.L = &c.turns.lock
}

// PlanScripts works out which chunks have an entity that is due, and returns
// how many. Call it after BeginTick; RunScripts must follow, with no Send between.
func (w *World) PlanScripts() int {
	c := &w.crew
	c.chunks, c.queue, c.queueSteps = c.chunks[:0], c.queue[:0], 0
	for _, t := range w.Store.Tables {
		if t.Len() == 0 {
			continue
		}
		switch g := w.groupOf(t); {
		case g == nil:
		case w.Paused && !t.Has(w.RunsPaused):
			g.postpone()
		default:
			c.plan(g, w.clock)
		}
	}
	w.refillPools()
	return len(c.chunks)
}

func (c *crew) plan(g *group, now tick) {
	for i := range g.spans {
		if g.spans[i].due-now > 0 {
			continue
		}
		index := len(c.chunks)
		if index == cap(c.chunks) {
			c.chunks = append(c.chunks, nil)
		}
		if c.chunks = c.chunks[:index+1]; c.chunks[index] == nil {
			c.chunks[index] = new(chunk)
		}
		next := c.chunks[index]
		*next = chunk{group: g, start: i * chunkRows, end: min((i+1)*chunkRows, g.table.Len())}
		g.spans[i].chunk = index
		if !g.script.serial {
			c.queue = append(c.queue, next)
			c.queueSteps += next.likelySteps()
		}
	}
}

// RunScripts ticks the planned chunks and logs their faults. Their triggers and
// said lines wait for [World.Deliver].
func (w *World) RunScripts() {
	c := &w.crew
	w.mailbox.sent = 0
	count := w.hire()
	c.cutBatches(count)
	c.turns.front = 0
	c.running, w.Store.Frozen = true, true
	c.helpers.Add(count - 1)
	for _, helper := range c.workers[1:count] {
		go helper.help()
	}
	if count > 1 {
		// Go holds the newest goroutine back for this core, and other cores sleep before they steal it.
		go func() {}()
	}
	c.workers[0].work()
	c.helpers.Wait()
	w.Store.Frozen = false

	for _, serial := range c.chunks {
		if serial.group.script.serial {
			c.workers[0].run(serial, len(c.queue))
		}
	}
	c.running = false
	w.clock++
	w.closeLedgers()
	for _, ran := range c.chunks {
		for i := range ran.faults {
			w.Log.add(&ran.faults[i], w.Frame)
		}
	}
	w.deliverPosted()
}

// cutBatches makes them smaller toward the end, so that the workers finish together.
func (c *crew) cutBatches(workers int) {
	c.batches = c.batches[:0]
	c.next.Store(0)
	start, steps, left := 0, int64(0), c.queueSteps
	for i, queued := range c.queue {
		steps += queued.likelySteps()
		if steps >= min(batchSteps, left/int64(2*workers)) || i == len(c.queue)-1 {
			c.batches = append(c.batches, batch{start, i + 1})
			start, steps, left = i+1, 0, left-steps
		}
	}
}

// hire returns how many workers the phase needs, and has them ready.
func (w *World) hire() int {
	c, count := &w.crew, 1
	if c.queueSteps >= parallelSteps {
		if count = c.maxWorkers; count <= 0 {
			count = runtime.GOMAXPROCS(0)
		}
		count = min(count, len(c.queue))
	}
	for len(c.workers) < count {
		c.workers = append(c.workers, newWorker(w))
	}
	for _, hand := range c.workers {
		hand.runner.Out.Reset()
	}
	return count
}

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
