package sim

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/tapir/tapir/internal/machine"
)

const (
	// visitSteps is roughly what ticking an entity costs beyond its steps.
	visitSteps = 4
	// parallelSteps is the least work for which waking other cores pays.
	parallelSteps = 4 * chunkRows * visitSteps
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

// crew runs the chunks of a phase.
type crew struct {
	maxWorkers int
	workers    []*worker
	// chunks is in entity order. Those beyond its length are kept for reuse.
	chunks []*chunk
	// queue holds the chunks that may run in parallel, and next the first that no worker has taken.
	queue      []*chunk
	queueSteps int64
	next       atomic.Int64
	running    bool
	helpers    sync.WaitGroup
	turns      turns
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
			c.queueSteps += int64(next.end-next.start) * (visitSteps + g.script.usual)
		}
	}
}

// RunScripts ticks the planned chunks and logs their faults. Their triggers and
// said lines wait for [World.Deliver].
func (w *World) RunScripts() {
	c := &w.crew
	w.mailbox.sent = 0
	count := w.hire()
	c.next.Store(0)
	c.turns.front = 0
	c.running, w.Store.Frozen = true, true
	c.helpers.Add(count - 1)
	for _, helper := range c.workers[1:count] {
		go helper.help()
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

// worker is one goroutine's share of a phase. It is also its runner's governor.
type worker struct {
	world  *World
	runner *machine.Runner
	// help is made once, so that starting a goroutine allocates nothing.
	help func()

	chunk *chunk
	// place is the chunk's in the queue: it has the turn once all before that are done.
	place       int
	faultPlaces map[faultKey]int // in chunk.faults
	request
	_ [64]byte // keeps two workers off one cache line
}

func newWorker(w *World) *worker {
	hand := &worker{world: w, runner: machine.NewRunner(w.limits.Instance), faultPlaces: map[faultKey]int{}}
	hand.runner.Governor = hand
	hand.help = func() {
		defer w.crew.helpers.Done()
		hand.work()
	}
	return hand
}

func (hand *worker) work() {
	c := &hand.world.crew
	for {
		place := int(c.next.Add(1) - 1)
		if place >= len(c.queue) {
			return
		}
		hand.run(c.queue[place], place)
		c.turns.finish(c.queue[place])
	}
}

func (hand *worker) run(c *chunk, place int) {
	g, runner := c.group, hand.runner
	hand.chunk, hand.place, c.worker = c, place, hand
	runner.Bind(g.binding)
	runner.FreeSteps, runner.FreeBytes = g.script.freeSteps, freeBytes
	c.triggers[0], c.said[0] = len(runner.Out.Triggers), len(runner.Out.Said)
	g.spans[c.start/chunkRows].due = hand.tickRows(c)
	c.triggers[1], c.said[1] = len(runner.Out.Triggers), len(runner.Out.Said)
	hand.foldFaults()
	clear(hand.faultPlaces)
}

// tickRows is the loop around the machine. It returns when the chunk is next due.
func (hand *worker) tickRows(c *chunk) tick {
	t, serial, runner, now := c.group.table, c.group.script.serial, hand.runner, hand.world.clock
	instances, schedules := instancesOf(t)[:c.end], schedulesOf(t)[:c.end]
	soonest := tick(longestSleep)
	for row := c.start; row < len(schedules); row++ {
		s := &schedules[row]
		if wait := s.due - now; wait > 0 {
			soonest = min(soonest, wait)
			continue
		}
		// A serial extern may have destroyed the entity.
		if serial && t.Entities[row].Generation == 0 {
			continue
		}
		in := &instances[row]
		s.catchUp(in, now)
		wait := 1 + tick(min(runner.Tick(in, row), longestSleep))
		s.due, s.reached = now+wait, now+1
		soonest = min(soonest, wait)
		c.work.ticks++
		c.work.steps += runner.Steps()
		if s.held != 0 || hand.asked {
			hand.settle(in, s)
		}
	}
	return now + soonest
}

// turns lets a chunk wait for all that come before it in the queue. Since
// chunks are taken in order, those are all running or done.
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
