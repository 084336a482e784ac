package systems

import "github.com/tapir/tapir/internal/vm/machine"

// worker is one goroutine's share of a phase. It is also its runner's governor.
type worker struct {
	world  *World
	number int
	runner *machine.Runner
	// help is made once, so that starting a goroutine allocates nothing.
	help func()

	chunk *chunk
	// place is the chunk's in the queue: it has the turn once all before that are done.
	place       int
	faultPlaces map[faultKey]int // in chunk.faults
	grant
	// touched keeps Go from leaving out the reads of prefetch.
	touched int32
	others  []int32
	_       [64]byte // keeps two workers off one cache line
}

func newWorker(w *World) *worker {
	wk := &worker{world: w, number: len(w.phase.workers), runner: machine.NewRunner(w.limits.Instance), faultPlaces: map[faultKey]int{}}
	wk.runner.Governor, wk.runner.Debugger = wk, w.Debugger
	wk.help = func() {
		defer w.phase.helpers.Done()
		wk.work()
	}
	return wk
}

func (wk *worker) work() {
	c := &wk.world.phase
	for {
		taken := int(c.next.Add(1) - 1)
		if taken >= len(c.batches) {
			return
		}
		for place := c.batches[taken].start; place < c.batches[taken].end; place++ {
			wk.run(c.queue[place], place)
			c.turns.finish(c.queue[place])
		}
	}
}

func (wk *worker) run(c *chunk, place int) {
	g, runner := c.group, wk.runner
	wk.chunk, wk.place, c.worker = c, place, wk
	g.spans[c.start/chunkRows].worker = wk.number
	runner.Bind(g.binding)
	runner.FreeSteps, runner.FreeBytes = g.script.freeSteps, freeBytes
	c.triggers[0], c.said[0] = len(runner.Out.Triggers), len(runner.Out.Said)
	if g.isScattered() {
		wk.prefetch(c)
	}
	g.spans[c.start/chunkRows].due = wk.tickRows(c)
	c.triggers[1], c.said[1] = len(runner.Out.Triggers), len(runner.Out.Said)
	wk.foldFaults()
	clear(wk.faultPlaces)
}

// tickRows is the loop around the machine. It returns when the chunk is next due.
func (wk *worker) tickRows(c *chunk) tick {
	t, serial, runner, now := c.group.table, c.group.script.Serial, wk.runner, wk.world.clock
	instances, schedules := instancesOf(t)[:c.end], schedulesOf(t)[:c.end]
	soonest, busy, busyEnd := tick(longestSleep), schedule{due: now, reached: now}, 0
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
		var idle machine.Ticks
		switch in := &instances[row]; {
		case *s == busy && !serial:
			// Most rows ran in the last phase and hold nothing, and so do their neighbours.
			for busyEnd = max(busyEnd, row); busyEnd < len(schedules) && schedules[busyEnd] == busy; {
				busyEnd++
			}
			var last int
			var steps int64
			if last, idle, steps = runner.TickRun(instances[:busyEnd], row); last > row {
				soonest, c.work = 1, work{c.work.ticks + int64(last-row), c.work.steps + steps}
			}
			for ; row < last; row++ {
				schedules[row].due, schedules[row].reached = now+1, now+1
			}
			s = &schedules[row]
		case s.hasMail():
			s.catchUp(in, now)
			idle = wk.tickWithMail(in, s, row)
		default:
			s.catchUp(in, now)
			idle = runner.TickPacked(in, row)
		}
		wait := 1 + tick(min(idle, longestSleep))
		s.due, s.reached = now+wait, now+1
		soonest = min(soonest, wait)
		c.work.ticks++
		c.work.steps += runner.Steps()
		if s.held != 0 || wk.asked {
			wk.recordUsage(&instances[row], s)
		}
	}
	return now + soonest
}
