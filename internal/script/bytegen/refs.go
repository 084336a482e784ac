package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// writeRefs tells the collector about each register with references, from after the instruction
// that first sets it to the end of the last that needs it.
//
// It leaves out where the register may not be set yet, such as the second arm of a match that
// gives its value. What its home holds there differs between the back ends, and keeping that
// alive would make the memory limit strike differently. Places count as intervals do.
func (w *writer) writeRefs() {
	var landings []int32
	for reg, span := range w.fn.Intervals {
		switch {
		case w.fn.Regs[reg].Ref == nil || span.Last <= span.First:
			continue
		case landings == nil:
			landings = w.findLandings()
		}
		if landings[span.First] == 0 || landings[span.First] > span.Last {
			w.addRef(ir.Reg(reg), span.First, span.Last)
		} else {
			w.addRefsWhereSet(ir.Reg(reg), span)
		}
	}
}

func (w *writer) addRef(reg ir.Reg, after, last int32) {
	out, from := w.fn.Out, w.fn.Addresses[after]
	if after == 0 {
		from = out.Entry
	}
	if to := w.fn.Addresses[last] - 1; from <= to {
		out.Refs = append(out.Refs, bytecode.Ref{From: from, To: to, Reg: w.regs[reg], Type: w.fn.Regs[reg].Ref})
	}
}

// findLandings returns, for each place, the nearest Mark to which a jump over that place leads, or 0. It also sets firstJumps.
func (w *writer) findLandings() []int32 {
	code := w.fn.Code
	w.firstJumps = make([]int32, w.fn.Labels)
	for i := len(code) - 1; i >= 0; i-- {
		if code[i].Jumps() {
			w.firstJumps[code[i].Label] = int32(i + 1)
		}
	}
	landings := make([]int32, len(code)+1)
	var ahead []int32
	for at := int32(len(code)); at > 0; at-- {
		for len(ahead) > 0 && w.firstJumps[code[ahead[len(ahead)-1]-1].Label] >= at {
			ahead = ahead[:len(ahead)-1]
		}
		if len(ahead) > 0 {
			landings[at] = ahead[len(ahead)-1]
		}
		if in := &code[at-1]; in.Op == ir.Mark && w.firstJumps[in.Label] != 0 {
			ahead = append(ahead, at)
		}
	}
	return landings
}

func (w *writer) addRefsWhereSet(reg ir.Reg, span ir.Interval) {
	// The register is set on every path since setAt, which is 0 where it is not.
	setAt, fallsThrough, reachedUnset := span.First, true, map[ir.Label]bool{}
	for at := span.First + 1; at <= span.Last; at++ {
		in, isSet := &w.fn.Code[at-1], setAt != 0
		if in.Op == ir.Mark {
			jump := w.firstJumps[in.Label]
			isSet = (isSet || !fallsThrough) && !reachedUnset[in.Label] && (jump == 0 || jump > span.First)
		} else if !isSet {
			isSet = in.Place.Block == reg && (in.Op == ir.Store || in.Op == ir.Write)
			isRead := false
			in.EachUse(func(other ir.Reg) { isRead = isRead || other == reg && !isSet })
			in.EachDef(func(other ir.Reg) { isSet = isSet || other == reg })
			if isRead { // so the path on which it is not set is never taken
				w.addRef(reg, span.First, span.Last)
				return
			}
		}
		if !isSet && in.Jumps() {
			reachedUnset[in.Label] = true
		}
		if fallsThrough = !in.EndsPath(); isSet && setAt == 0 {
			setAt = at
		} else if !isSet && setAt != 0 {
			w.addRef(reg, setAt, at)
			setAt = 0
		}
	}
	if setAt != 0 {
		w.addRef(reg, setAt, span.Last)
	}
}
