package gogen

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// An innermost `for` loop gets a second copy, which runs if the fuel is known to last. It
// counts its steps without looking at them and makes no calls, so Go keeps all of it in
// registers and drops most checks of an index. A few constant turns, such as those over a cell's
// neighbours, are written out one after the other, which Go never does by itself.

const (
	maxPrepaidSize  = 150
	maxUnrolled     = 9
	maxUnrolledSize = 200
)

// countedLoop is a loop that ends in a Count, and takes no steps but those of its turns and Charges.
type countedLoop struct {
	loop
	// first and turns are set if it is to be unrolled.
	first, turns int32
	// steps is the most that a turn takes, and size the instructions that a turn comes to.
	steps, size int
}

// counted describes the loop at a Head, if all the loops within it can be unrolled.
func (w *writer) counted(head int) (c countedLoop, ok bool) {
	c = countedLoop{loop: w.loopAt(head), steps: 1}
	code := w.fn.Code
	count := &code[c.end]
	if c.end-head > maxPrepaidSize || c.suspends || count.Op != ir.Count || count.Label != code[head].Label {
		return c, false
	}
	for i := head + 1; i < c.end; i++ {
		if code[i].Op != ir.Head {
			if c.size++; code[i].Op == ir.Count || w.mayTakeSteps(i) {
				return c, false
			}
			continue
		}
		inner, ok := w.counted(i)
		if !ok || inner.turns == 0 {
			return c, false
		}
		c.steps, c.size, i = c.steps+inner.steps*int(inner.turns), c.size+inner.size*int(inner.turns), inner.end
	}
	// Those of the inner loops count once too often, which does no harm.
	for _, op := range w.Out.Code[w.fn.Addresses[head+1]:w.fn.Addresses[c.end+1]] {
		if op.Op == bytecode.Charge {
			c.steps++
		}
	}
	if slices.ContainsFunc(code[head:c.end], func(in ir.Instr) bool { return sets(&in, count.Dst) || sets(&in, count.Y.Reg) }) {
		return c, false
	}
	if first, isKnown := w.constantBefore(head, count.Dst); isKnown && count.Y.IsConst() {
		if turns := int64(count.Y.Const) - int64(first); turns > 0 && turns <= maxUnrolled && int(turns)*c.size <= maxUnrolledSize {
			c.first, c.turns = first, int32(turns)
		}
	}
	return c, c.size <= maxUnrolledSize
}

func sets(in *ir.Instr, reg ir.Reg) (does bool) {
	in.EachDef(func(other ir.Reg) { does = does || other == reg })
	return does
}

// mayTakeSteps reports whether the instruction at an index may, apart from its Charges and from a fault.
func (w *writer) mayTakeSteps(at int) bool {
	switch in := &w.fn.Code[at]; in.Op {
	case ir.Loop, ir.Call, ir.Service, ir.Wait, ir.Fill, ir.Return:
		return in.Op != ir.Return || slices.ContainsFunc(in.Args, func(v ir.Value) bool { return v.InMemory })
	case ir.Runtime:
		return !leavesHeapAlone(in) || !isSmallRoutine(in) || len(in.Args) > 1 && in.Args[1].Type.Words > 2
	case ir.Read, ir.Write:
		return !isFree(&w.Out.Transfers[w.Out.Code[w.fn.Addresses[at+1]-1].B])
	default:
		return !leavesHeapAlone(in)
	}
}

// constantBefore returns the constant that a register has just been set to.
func (w *writer) constantBefore(at int, reg ir.Reg) (value int32, ok bool) {
	const furthest = 8
	for i := at - 1; i >= max(at-furthest, 0); i-- {
		if in := &w.fn.Code[i]; sets(in, reg) || in.IsBoundary() && in.Op != ir.Branch {
			return in.X.Const, in.Op == ir.Move && in.X.IsConst()
		}
	}
	return 0, false
}

// prepay writes the second copy of the loop at a Head, if it gets one.
func (w *writer) prepay(head int) {
	c, ok := w.counted(head)
	if !ok || head < w.prepaidUntil {
		return
	}
	count, charges := &w.fn.Code[c.end], w.charges
	counter, end := w.read(ir.Operand{Reg: count.Dst}), w.read(count.Y)
	w.prepaidUntil, w.isPrepaid = c.end, true
	if c.turns > 0 {
		w.printf("if fuel >= %d {", int(c.turns)*c.steps)
		w.unroll(c)
	} else {
		// The loop itself would take one turn before it looks at its counter, which a save may have supplied.
		w.printf("if %s < %s && fuel >= (int64(%[2]s)-int64(%[1]s))*%[3]d {\nfor ; %[1]s < %[2]s; %[1]s++ {", counter, end, c.steps)
		w.prepaidTurn(c)
		w.printf("}")
		w.reachable = true
	}
	if w.reachable {
		w.jump(doneLabel(c.end))
	}
	w.printf("}")
	w.index, w.charges, w.reachable, w.isPrepaid = head, charges, true, false
	clear(w.copies)
}

func (w *writer) unroll(c countedLoop) {
	counter, charges := w.fn.Code[c.end].Dst, w.charges
	for turn := int32(0); turn < c.turns && w.reachable; turn++ {
		w.charges = charges
		if w.prepaidTurn(c); w.reachable {
			w.assign(counter, fmt.Sprint(c.first+turn+1))
		}
	}
}

// prepaidTurn writes one copy of a loop's body, with labels of its own, and leaves index at its Count.
func (w *writer) prepaidTurn(c countedLoop) {
	w.lastCopy, w.found = w.lastCopy+1, lookUp{}
	for _, in := range w.fn.Code[c.head:c.end] {
		if in.Op == ir.Mark {
			w.copies[in.Label] = w.lastCopy
		}
	}
	w.writeRange(c.head+1, c.end+1)
	w.index = c.end
}
