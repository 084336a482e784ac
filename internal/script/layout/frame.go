package layout

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// loopSpan is the instructions from a loop's head to its last jump back.
type loopSpan struct {
	head, end int32
	outer     *loopSpan
}

// findLoops returns the innermost loop around each instruction.
func findLoops(fn *ir.Func) []*loopSpan {
	ends := make([]int32, fn.Labels)
	for i := range fn.Code {
		if in := &fn.Code[i]; in.Op == ir.Loop || in.Op == ir.Count {
			ends[in.Label] = int32(i + 1)
		}
	}
	around := make([]*loopSpan, len(fn.Code)+1)
	var loop *loopSpan
	for i := range fn.Code {
		at := int32(i + 1)
		for loop != nil && loop.end < at {
			loop = loop.outer
		}
		if in := &fn.Code[i]; in.Op == ir.Head && ends[in.Label] != 0 {
			loop = &loopSpan{head: at, end: ends[in.Label], outer: loop}
			// An outer loop's last jump back may stand inside this one.
			for outer := loop.outer; outer != nil && outer.end < loop.end; outer = outer.outer {
				outer.end = loop.end
			}
		}
		around[at] = loop
	}
	return around
}

func findIntervals(fn *ir.Func) []ir.Interval {
	intervals := make([]ir.Interval, len(fn.Regs))
	var at int32
	touch := func(reg ir.Reg) {
		if span := &intervals[reg]; span.IsUsed {
			span.Last = max(span.Last, at)
		} else {
			*span = ir.Interval{First: at, Last: at, IsUsed: true}
		}
	}
	for i := range fn.Params {
		fn.Params[i].EachReg(touch)
	}
	for i := range fn.Code {
		at = int32(i + 1)
		fn.Code[i].EachUse(touch)
		fn.Code[i].EachDef(touch)
	}
	fn.EachRecorded(func(id bytecode.LiveID, lastAt int) {
		at = int32(lastAt + 1)
		fn.Lives[id-1].Value.EachReg(touch)
	})
	// What enters a loop from above is needed again in its next turn.
	around := findLoops(fn)
	for reg := range intervals {
		span := &intervals[reg]
		for loop := around[span.Last]; loop != nil && loop.head > span.First; loop = loop.outer {
			span.Last = max(span.Last, loop.end)
		}
	}
	return intervals
}

// findArguments returns, for each temporary that can be computed straight into
// the window, its place there, and otherwise 0. It also returns the size of the widest window.
func findArguments(fn *ir.Func, intervals []ir.Interval) (places []bytecode.Reg, widest int64) {
	places = make([]bytecode.Reg, len(fn.Regs))
	tally := fn.Tally()
	var disturbedAt int32
	for i := range fn.Code {
		in := &fn.Code[i]
		if in.UsesWindow() {
			offset := int64(bytecode.FirstParam)
			for _, arg := range in.Args {
				for j, word := range arg.Words {
					if reg := word.Reg; fn.IsTemporary(reg, tally) && fn.Regs[reg].Ref == nil && intervals[reg].First > disturbedAt {
						places[reg] = bytecode.Reg(offset) + bytecode.Reg(j)
					}
				}
				offset += int64(arg.Type.Words)
			}
			widest = max(widest, offset+ir.WordsOf(in.Results))
		}
		if in.UsesWindow() || in.Op == ir.Head {
			disturbedAt = int32(i + 1)
		}
	}
	return places, widest
}

// allocate lays a frame out by linear scan. It reports false if that is too large.
func allocate(fn *ir.Func) bool {
	fn.Homes, fn.Intervals = make([]bytecode.Reg, len(fn.Regs)), findIntervals(fn)
	inWindow, widest := findArguments(fn, fn.Intervals)
	s := scanner{fn: fn, regs: fn.Homes, size: int64(bytecode.FirstParam)}
	for i := range fn.Params {
		fn.Params[i].EachReg(s.take)
	}
	if !fn.ReturnsWord() {
		fn.Out.ResultReg = bytecode.Reg(s.size)
		s.size += int64(fn.Out.Result.Words)
	}
	s.scan(fn.Intervals, inWindow)
	if s.size+widest > maxFrameWords {
		return false
	}
	fn.Window = bytecode.Reg(s.size)
	for reg, offset := range inWindow {
		if offset != 0 {
			fn.Homes[reg] = fn.Window + offset
		}
	}
	return true
}

type scanner struct {
	fn   *ir.Func
	regs []bytecode.Reg
	size int64
	// free holds single words, and freeBlocks longer runs by their length.
	free       []bytecode.Reg
	freeBlocks map[int32][]bytecode.Reg
}

func (s *scanner) scan(intervals []ir.Interval, inWindow []bytecode.Reg) {
	// The registers that start and that end at each instruction, as linked lists.
	starting, ending := make([]ir.Reg, len(s.fn.Code)+1), make([]ir.Reg, len(s.fn.Code)+2)
	nextStarting, nextEnding := make([]ir.Reg, len(intervals)), make([]ir.Reg, len(intervals))
	for reg := ir.Reg(len(intervals) - 1); reg > 0; reg-- {
		if span := intervals[reg]; span.First > 0 && inWindow[reg] == 0 {
			// An instruction reads before it writes, so its result may take an operand's place.
			end := max(span.Last, span.First+1)
			nextStarting[reg], starting[span.First] = starting[span.First], reg
			nextEnding[reg], ending[end] = ending[end], reg
		}
	}
	for at := range starting {
		for reg := ending[at]; reg != 0; reg = nextEnding[reg] {
			s.give(reg)
		}
		for reg := starting[at]; reg != 0; reg = nextStarting[reg] {
			s.take(reg)
		}
	}
}

func (s *scanner) take(reg ir.Reg) {
	words := max(s.fn.Regs[reg].BlockWords, 1)
	if last := len(s.free) - 1; words == 1 && last >= 0 {
		s.regs[reg], s.free = s.free[last], s.free[:last]
	} else if free := s.freeBlocks[words]; len(free) > 0 {
		s.regs[reg], s.freeBlocks[words] = free[len(free)-1], free[:len(free)-1]
	} else {
		s.regs[reg] = bytecode.Reg(s.size)
		s.size += int64(words)
	}
}

func (s *scanner) give(reg ir.Reg) {
	words := s.fn.Regs[reg].BlockWords
	if words <= 1 {
		s.free = append(s.free, s.regs[reg])
		return
	}
	if s.freeBlocks == nil {
		s.freeBlocks = map[int32][]bytecode.Reg{}
	}
	s.freeBlocks[words] = append(s.freeBlocks[words], s.regs[reg])
}
