package systems

import (
	"sync"
	"sync/atomic"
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

// scriptPhase is the part of a tick in which scripts run: its chunks, and the workers that run them.
type scriptPhase struct {
	maxWorkers, cores int
	workers           []*worker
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

func (c *scriptPhase) init(workers int) {
	c.maxWorkers = workers
	c.countCores()
	c.turns.changed.L = &c.turns.lock
}

// PlanScripts works out which chunks have an entity that is due, and returns
// how many. Call it after BeginTick; RunScripts must follow, with no Send between.
func (w *World) PlanScripts() int {
	c := &w.phase
	c.countCores()
	c.chunks, c.queue, c.queueSteps = c.chunks[:0], c.queue[:0], 0
	for _, t := range w.Store.Tables {
		if t.Len() == 0 {
			continue
		}
		switch g := w.groupOf(t); {
		case g == nil:
		case w.Paused && !t.Has(w.RunsPaused):
			w.postpone(g)
		default:
			c.plan(g, w.clock)
		}
	}
	w.resetBudgets()
	return len(c.chunks)
}

func (c *scriptPhase) plan(g *group, now tick) {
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
		if !g.script.Serial {
			c.queue = append(c.queue, next)
			c.queueSteps += next.likelySteps()
		}
	}
}

// HasSerialScripts reports whether any of the planned chunks may change the world while scripts run.
func (w *World) HasSerialScripts() bool { return len(w.phase.queue) < len(w.phase.chunks) }

// RunScripts ticks the planned chunks and logs their faults. Their triggers and
// said lines wait for [World.RouteTriggers]. If other cores take part, this one first calls
// meanwhile, which may do what a parallel extern may.
func (w *World) RunScripts(meanwhile func()) {
	c := &w.phase
	w.events.sent = 0
	count := w.prepareWorkers()
	c.cutBatches(count)
	c.turns.front = 0
	c.running, w.Store.Frozen = true, true
	if w.Debugger != nil {
		w.Debugger.ScriptsBegin()
	}
	c.helpers.Add(count - 1)
	for _, helper := range c.workers[1:count] {
		go helper.help()
	}
	if count > 1 {
		// Go holds the newest goroutine back for this core, and other cores sleep before they steal it.
		go func() {}()
		meanwhile()
	}
	c.workers[0].work()
	c.helpers.Wait()
	w.Store.Frozen = false

	for _, serial := range c.chunks {
		if serial.group.script.Serial {
			c.workers[0].run(serial, len(c.queue))
		}
	}
	c.running = false
	w.clock++
	w.mail = w.mail[:0]
	w.shrinkInstances()
	w.addUpUsage()
	for _, ran := range c.chunks {
		for i := range ran.faults {
			w.Log.add(&ran.faults[i], w.Frame)
		}
	}
	w.deliverQueued()
}
