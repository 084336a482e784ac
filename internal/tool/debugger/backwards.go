package debugger

import (
	"fmt"

	"github.com/tapir/tapir/internal/text/source"
)

// landing is an earlier position at which to stop.
type landing struct {
	position
	stop Stop
}

// search runs one segment after another, the latest first, until its finder has a place to land.
type search struct {
	finder
	// origin is where it started. It ends before that, unless there is nothing there.
	origin position
	// reason is for stopping where the history starts.
	reason Reason

	segment *segment
	// isFirst says that the history has no earlier segment.
	isFirst bool
	// limit is the last position of this run, and earliest its first statement, if that is before the origin.
	limit, earliest position
}

// finder picks a position. It sees those of each segment in order.
type finder interface {
	// mayFind lets a segment be passed over. It is called before each is run.
	mayFind(*segment) bool
	// see is called for the origin too, where the effect of the statement before shows.
	see(d *Debugger, origin position)
	// result is called after each run. It gives a landing, or a search to make instead, or neither to go on.
	result(s *search) (*landing, *search)
}

// ReverseContinue goes back to the last hit of any kind of breakpoint.
func (d *Debugger) ReverseContinue() error {
	if !d.stopped {
		return ErrNotStopped
	}
	d.trail = nil
	d.startSearch(&search{finder: &hitFinder{}, origin: d.at.position, reason: AtEntry})
	return nil
}

// StepBack undoes the last step forwards, or else goes to a thread's statement before, over any calls.
func (d *Debugger) StepBack(thread Thread) error {
	if !d.stopped {
		return ErrNotStopped
	}
	if last := len(d.trail) - 1; last >= 0 && thread == d.lastStop.Thread && d.history.segmentOf(d.trail[last].tick) != nil {
		to := d.trail[last]
		d.trail = d.trail[:last]
		d.land(&to)
		return nil
	}
	d.trail = nil
	var f finder = &causeFinder{thread: thread}
	if task, found := d.taskOf(thread); found {
		if call := task.Calls()[0]; call.PC != call.Func().Entry {
			f = &stepFinder{thread: thread, depth: call.Depth()}
		}
	}
	d.startSearch(&search{finder: f, origin: d.at.position, reason: AfterStep})
	return nil
}

func (d *Debugger) startSearch(s *search) {
	first := d.history.segmentOf(s.origin.tick)
	if first == nil {
		d.listener.Logged(d.HistoryReach(), source.Span{})
		d.listener.Stopped(Stop{Reason: s.reason, Thread: d.lastStop.Thread, Description: d.HistoryReach()})
		return
	}
	s.earliest = s.origin
	s.mayFind(first)
	d.runSegment(s, first, s.origin)
}

func (d *Debugger) runSegment(s *search, next *segment, limit position) {
	s.segment, s.limit, s.isFirst = next, limit, d.history.segmentOf(next.first-1) == nil
	d.stopped, d.search = false, s
	d.forgetWatches()
	d.goBackTo(next)
}

func (d *Debugger) searchHere() {
	s, p := d.search, &d.at
	if p.kind == statement && p.before(s.earliest) {
		s.earliest = p.position
	}
	if s.see(d, s.origin); p.before(s.limit) {
		return
	}
	found, instead := s.result(s)
	earlier := d.history.segmentOf(s.segment.first - 1)
	switch {
	case found != nil:
		d.land(found)
	case instead != nil:
		d.startSearch(instead)
	case d.pausing != "":
		d.land(&landing{position{tick: s.segment.first}, Stop{Reason: d.pausing}})
	case earlier == nil:
		if s.earliest.tick > s.segment.first {
			s.earliest = position{tick: s.segment.first}
		}
		description := "Nothing earlier: " + d.HistoryReach()
		d.listener.Logged(description, source.Span{})
		d.land(&landing{s.earliest, Stop{Reason: s.reason, Description: description}})
	default:
		for !s.mayFind(earlier) && d.history.segmentOf(earlier.first-1) != nil {
			earlier = d.history.segmentOf(earlier.first - 1)
		}
		// The start of the next segment is where a change shows that this one's last tick made.
		d.runSegment(s, earlier, position{tick: earlier.first + int64(len(earlier.ticks))})
	}
}

func (d *Debugger) land(to *landing) {
	d.stopped, d.search, d.landing, d.recounts = false, nil, to, d.countsHits()
	d.forgetWatches()
	d.goBackTo(d.history.segmentOf(to.tick))
}

// approach runs to the landing. It only has to count the hits of that last tick, where a watched value may have changed since the one before.
func (d *Debugger) approach() *Stop {
	if d.recounts && d.at.tick >= d.landing.tick-1 {
		d.checkBreakpoints(false)
	}
	if d.at.before(d.landing.position) {
		return nil
	}
	return &d.landing.stop
}

// HistoryReach says how far back the history goes.
func (d *Debugger) HistoryReach() string {
	h := &d.history
	if len(h.segments) == 0 || h.segments[0].snapshot == nil {
		return "there is no going back: a snapshot of this world would not fit in the debugger's memory"
	}
	text := fmt.Sprintf("the history reaches back to tick %d, %s before the present", h.segments[0].frame, seconds(h.end()-1-h.segments[0].first))
	if h.lacksRoom {
		text += ", which is all that fits in its memory"
	}
	return text
}

func seconds(ticks int64) string { return fmt.Sprintf("%.1f s", float64(ticks)/ticksPerSecond) }
