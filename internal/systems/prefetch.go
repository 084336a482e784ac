package systems

// isScattered reports whether the instances have probably left the order in which they were made, and are too many for the cache.
func (g *group) isScattered() bool {
	const leastChanges, leastChunks = 8, 16
	return g.changes >= leastChanges && len(g.spans) >= leastChunks
}

// prefetch brings what a chunk is about to read into the cache. Go has no instruction
// for that, but the reads of a short loop wait for memory all at once.
func (wk *worker) prefetch(c *chunk) {
	w, t, sum := wk.world, c.group.table, int32(0)
	instances, schedules := instancesOf(t)[:c.end], schedulesOf(t)[:c.end]
	var letters [chunkRows]letterID
	count := 0
	for row := c.start; row < len(schedules); row++ {
		s := &schedules[row]
		if s.due-w.clock <= 0 {
			sum += instances[row].Touch()
		}
		letters[count%chunkRows] = s.lastLetter()
		count += int(uint32(s.held) >> 31) // hasMail, with no branch
	}
	if w.Prefetch != nil && count > 0 {
		// An entity's first and last letters are mostly all that it has.
		wk.others = wk.others[:0]
		for _, id := range letters[:count] {
			last := &w.mail[id]
			wk.others = append(wk.others, last.args[0], w.mail[last.next].args[0])
		}
		sum += w.Prefetch(wk.others)
	}
	wk.touched = sum
}
