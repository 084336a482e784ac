package debugger

// hitFinder finds the last hit of a breakpoint.
type hitFinder struct{ last *landing }

func (*hitFinder) mayFind(*segment) bool { return true }

func (f *hitFinder) see(d *Debugger, origin position) {
	_, hit := d.checkBreakpoints(false)
	for _, candidate := range hit {
		if candidate.before(origin) && (f.last == nil || !candidate.before(f.last.position)) {
			f.last = &candidate
		}
	}
}

func (f *hitFinder) result(*search) (*landing, *search) { return f.last, nil }

// callPoint is a statement or the start of a call.
type callPoint struct {
	position
	depth   int32
	isEntry bool
}

// callPoints holds the latest point of a thread at each depth, down to that of the last one.
type callPoints []callPoint

func (c *callPoints) note(p *point) {
	if p.kind == statement || p.kind == funcEntry {
		*c = append(c.upTo(p.depth-1), callPoint{p.position, p.depth, p.kind == funcEntry})
	}
}

func (c callPoints) upTo(depth int32) callPoints {
	for len(c) > 0 && c[len(c)-1].depth > depth {
		c = c[:len(c)-1]
	}
	return c
}

// stepFinder finds a thread's last statement in the same call or one further out.
type stepFinder struct {
	thread Thread
	depth  int32
	seen   callPoints
}

func (f *stepFinder) mayFind(s *segment) bool {
	f.seen = f.seen[:0]
	return s.threads.mayHave(f.thread)
}

func (f *stepFinder) see(d *Debugger, origin position) {
	if d.at.thread == f.thread && d.at.before(origin) {
		f.seen.note(&d.at)
	}
}

func (f *stepFinder) result(s *search) (*landing, *search) {
	for f.seen = f.seen.upTo(f.depth); len(f.seen) > 0; f.seen = f.seen.upTo(f.depth) {
		switch last := f.seen[len(f.seen)-1]; {
		case !last.isEntry:
			return &landing{last.position, Stop{Reason: AfterStep}}, nil
		case last.depth == 0:
			return nil, &search{finder: &causeFinder{thread: f.thread}, origin: s.origin, reason: AfterStep}
		default:
			f.depth = last.depth - 1
		}
	}
	return nil, nil
}

// causeFinder steps back from the start of a task: to the statement that spawned it; or else
// to its entity's last, if that ran in this tick or the one before; or else to anyone's last.
type causeFinder struct {
	thread      Thread
	own, anyone *position
	// hasAnyone keeps earlier segments from replacing what a later one had.
	hasAnyone bool
}

func (f *causeFinder) mayFind(*segment) bool {
	f.hasAnyone = f.anyone != nil
	return true
}

func (f *causeFinder) see(d *Debugger, origin position) {
	p := &d.at
	if p.kind != statement || !p.before(origin) {
		return
	}
	if !f.hasAnyone {
		f.anyone = new(p.position)
	}
	if id := f.thread.Task.ID; p.thread.Entity == f.thread.Entity && p.tick >= origin.tick-1 && (id == 0 || p.task.Instance.LastID() < id) {
		f.own = new(p.position)
	}
}

func (f *causeFinder) result(s *search) (*landing, *search) {
	found := f.own
	if found == nil && (s.segment.first < s.origin.tick || s.isFirst) {
		found = f.anyone
	}
	if found == nil {
		return nil, nil
	}
	return &landing{*found, Stop{Reason: AfterStep}}, nil
}
