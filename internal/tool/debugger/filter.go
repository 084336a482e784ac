package debugger

import (
	"errors"
	"maps"
	"strconv"
	"strings"
)

// filter is what breakpoints of both kinds have.
type filter struct {
	ID   BreakpointID
	hits hitCount
	// invalid is what is wrong with its hit condition.
	invalid error
}

// hitCount is a function of the position, so that it goes down again on the way back.
type hitCount struct {
	// test is nil if there is no hit condition.
	test func(count int64) bool
	// since is where the breakpoint was set. Earlier hits are not counted, and all pass.
	since position
	count int64
	// before holds the count at the start of each later tick.
	before map[int64]int64
}

func (d *Debugger) newFilter(hitCondition string) filter {
	d.lastID++
	f := filter{ID: d.lastID, hits: hitCount{since: d.at.position, before: map[int64]int64{}}}
	if text := strings.TrimSpace(hitCondition); text != "" {
		f.hits.test, f.invalid = parseHitCondition(text)
	}
	return f
}

func parseHitCondition(text string) (func(int64) bool, error) {
	digits := strings.TrimLeft(text, "<>=% ")
	n, err := strconv.ParseInt(digits, 10, 64)
	test := map[string]func(int64) bool{
		"":   func(count int64) bool { return count == n },
		"=":  func(count int64) bool { return count == n },
		"==": func(count int64) bool { return count == n },
		">":  func(count int64) bool { return count > n },
		">=": func(count int64) bool { return count >= n },
		"<":  func(count int64) bool { return count < n },
		"<=": func(count int64) bool { return count <= n },
		"%":  func(count int64) bool { return n > 0 && count%n == 0 },
	}[strings.TrimSpace(strings.TrimSuffix(text, digits))]
	if err != nil || n < 0 || test == nil {
		return nil, errors.New("write the hit count as `5` for the fifth hit, `>= 5` for all from there, or `% 5` for every fifth")
	}
	return test, nil
}

func (h *hitCount) beginTick(tick int64) {
	if h.test == nil {
		return
	}
	if count, isKnown := h.before[tick]; isKnown || tick <= h.since.tick {
		h.count = count
	} else {
		h.before[tick] = h.count
		delete(h.before, tick-historyTicks-2*mostTicks)
	}
}

func (h *hitCount) forgetAfter(p position) {
	maps.DeleteFunc(h.before, func(tick, _ int64) bool { return tick > p.tick })
	if p.before(h.since) {
		h.since, h.count = p, 0
	}
}

func (d *Debugger) eachFilter(visit func(*filter)) {
	for _, file := range d.files {
		for _, b := range file.breakpoints {
			visit(&b.filter)
		}
	}
	for _, w := range d.watches {
		visit(&w.filter)
	}
}

func (d *Debugger) countsHits() (counts bool) {
	d.eachFilter(func(f *filter) { counts = counts || f.hits.test != nil })
	return counts
}

// passes counts a hit if the condition, which may be nil, holds. One that fails to give an answer passes, with its error.
func (d *Debugger) passes(f *filter, condition *expression, in scope) (bool, error) {
	if condition != nil {
		if holds, err := d.evaluate(condition, in); err != nil || holds.Words[0] == 0 {
			return err != nil, err
		}
	}
	if h := &f.hits; h.test != nil && h.since.before(d.at.position) {
		h.count++
		return h.test(h.count), nil
	}
	return true, nil
}
