package opt

import "github.com/tapir/tapir/internal/script/ir"

// tidyJumps shortens jumps that lead to jumps, and drops those that lead nowhere.
// It works from the bottom up, so that what a label leads to is already final.
func tidyJumps(fn *ir.Func) {
	// after holds, for each label, the first instruction that does something there.
	after := make([]*ir.Instr, fn.Labels)
	var next, afterNext *ir.Instr
	nextHasLabel := false
	for i := len(fn.Code) - 1; i >= 0; i-- {
		in := &fn.Code[i]
		if in.Op == ir.Mark {
			after[in.Label], nextHasLabel = next, true
			continue
		}
		if in.Op == ir.Jump || in.Op == ir.Branch {
			switch target := after[in.Label]; {
			case target == next:
				*in = ir.Instr{}
				continue
			case in.Op == ir.Branch && target == afterNext && next.Op == ir.Jump && !nextHasLabel:
				in.Arith, in.Label = ir.Negate(in.Arith), next.Label
				*next, next = ir.Instr{}, afterNext
			case target.Op == ir.Jump:
				in.Label = target.Label
			case in.Op == ir.Jump && target.Op == ir.Loop:
				*in = *target
			}
		}
		next, afterNext, nextHasLabel = in, next, false
	}
	dropNops(fn)
}
