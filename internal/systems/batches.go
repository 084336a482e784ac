package systems

const (
	// visitSteps is roughly what ticking an entity costs beyond its steps.
	visitSteps = 4
	// parallelSteps is the least work for which waking other cores pays.
	parallelSteps = 4 * chunkRows * visitSteps
	// batchSteps is the most work that a worker takes at once. Cores that take
	// turns chunk by chunk prefetch each other's rows, and lose a fifth of their speed.
	batchSteps = 16 * chunkRows * visitSteps
)

// likelySteps estimates the work in c.
func (c *chunk) likelySteps() int64 {
	return int64(c.end-c.start) * (visitSteps + c.group.script.History.Usual)
}

// batch is some neighbours in the queue. Which chunks share one affects only speed.
type batch struct{ start, end int }

// cutBatches makes them smaller toward the end, so that the workers finish together.
func (c *scriptPhase) cutBatches(workers int) {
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

// prepareWorkers returns how many workers the phase needs, and has them ready.
func (w *World) prepareWorkers() int {
	c, count := &w.phase, 1
	if c.queueSteps >= parallelSteps {
		count = min(w.Cores(), len(c.queue))
	}
	for len(c.workers) < count {
		c.workers = append(c.workers, newWorker(w))
	}
	for _, wk := range c.workers {
		wk.runner.Out.Reset()
	}
	return count
}
