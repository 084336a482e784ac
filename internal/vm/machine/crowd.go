package machine

// TickRun is [Runner.TickPacked] for a row and the next ones, at far less cost for each. It goes on
// for as long as an instance is due again at once and has asked nothing of the Governor. It
// returns the last row that it has ticked with its Idle, and the steps of the rows before that.
func (r *Runner) TickRun(instances []Packed, row int) (last int, idle Ticks, earlierSteps int64) {
	p := &instances[row]
	if !p.isSettled() || r.binding.collections != nil {
		return row, r.TickPacked(p, row), 0
	}
	in := &r.unpacked
	r.in, in.program, in.heap, in.running = in, r.binding.program, nil, true
	r.row, r.rows.end, r.rows.steps = uintptr(row), uintptr(len(instances)), 0
	r.rows.fuel = min(r.FreeSteps, r.unwatchedSteps)
	for {
		p.unpack(in)
		r.tickState = tickState{}
		r.fuel, r.issued, r.taskMark = r.rows.fuel, r.rows.fuel, r.rows.fuel
		switch {
		case r.entries != nil:
			r.sweepNative(in)
		case p.tasks == 0 || p.data.firstTask().state != ready:
			r.sweep(0)
		default:
			t := p.data.firstTask()
			r.index, r.sweepEnd = 0, int(p.tasks)
			if interpret(t.pc+r.code.jump(t.pc).C, t, 0, r) {
				r.serveAndRun()
			}
			if r.index+1 < len(r.unpacked.tasks) {
				r.sweep(r.index + 1)
			}
		}
		// Whatever ends a task sets a flag, and a new task has a new id.
		in = &r.unpacked
		if r.flags == 0 && in.lastID == p.lastID && in.stackWords == int32(p.stackWords) && in.heap == nil &&
			p.tasks != 0 && p.data.firstTask().state == ready {
			p.frame++
		} else if idle = r.finishPacked(p); idle != 0 || r.flags&askedGovernor != 0 {
			break
		}
		if r.row+1 == r.rows.end || !p.next().isSettled() {
			break
		}
		p, r.row, r.rows.steps = p.next(), r.row+1, r.rows.steps+r.Steps()
	}
	in.running = false
	return int(r.row), idle, r.rows.steps
}

// rowRun is the state of TickRun, which as locals Go would save and fetch around each call.
type rowRun struct {
	end         uintptr
	fuel, steps int64
}

// isSettled reports whether p can be ticked in its block.
func (p *Packed) isSettled() bool { return p.wordRoom != 0 && p.frame != 0 }

func (r *Runner) finishPacked(p *Packed) Ticks {
	in := &r.unpacked
	idle := r.finishTick(in)
	p.close(in)
	in.running = true
	return idle
}
