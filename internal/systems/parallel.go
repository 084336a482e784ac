package systems

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Jobs is work that is cut into parts which depend on nothing but themselves.
type Jobs interface {
	// Do does one part. No two goroutines have the same worker number at once.
	Do(worker, job int)
}

// Team does jobs on several cores, and allocates nothing once warm. The zero value is ready.
type Team struct {
	jobs  Jobs
	count int64
	next  atomic.Int64
	// helpers are made once, so that starting a goroutine allocates nothing.
	helpers []func()
	busy    sync.WaitGroup
}

// Workers returns how many goroutines are worth waking for so many jobs of a chunk's rows each.
func (w *World) Workers(jobs int) int {
	const leastJobsEach = 4
	if jobs < 2*leastJobsEach {
		return 1
	}
	return min(w.Cores(), jobs/leastJobsEach)
}

// Cores returns the most goroutines that a tick may use.
func (w *World) Cores() int {
	return w.phase.cores
}

// countCores is called once in a tick, since Go may change its own count at any moment.
func (c *scriptPhase) countCores() {
	if c.cores = c.maxWorkers; c.cores <= 0 {
		c.cores = runtime.GOMAXPROCS(0)
	}
}

// Run does jobs 0 to count-1, on the calling goroutine and workers-1 others.
func (t *Team) Run(jobs Jobs, count, workers int) {
	if workers == 1 {
		for job := range count {
			jobs.Do(0, job)
		}
		return
	}
	t.jobs, t.count = jobs, int64(count)
	t.next.Store(0)
	for len(t.helpers) < workers-1 {
		worker := len(t.helpers) + 1
		t.helpers = append(t.helpers, func() {
			defer t.busy.Done()
			t.work(worker)
		})
	}
	t.busy.Add(workers - 1)
	for _, help := range t.helpers[:workers-1] {
		go help()
	}
	// Go holds the newest goroutine back for this core, and other cores sleep before they steal it.
	go func() {}()
	t.work(0)
	t.busy.Wait()
}

func (t *Team) work(worker int) {
	for job := t.next.Add(1) - 1; job < t.count; job = t.next.Add(1) - 1 {
		t.jobs.Do(worker, int(job))
	}
}
