package machine

import "github.com/tapir/tapir/internal/lang/bytecode"

// transfer copies a large value, or one that the inner loop can't: a string,
// list or map among the properties, or a property at a computed index.
func (r *Runner) transfer(t *bytecode.Transfer) bool {
	to, ok := r.locate(t.To)
	if !ok {
		return false
	}
	from, ok := r.locate(t.From)
	if !ok || !r.charge(copySteps(t.Words)) {
		return false
	}
	switch {
	case (t.To.Space == bytecode.InProperties || t.From.Space == bytecode.InProperties) && !r.charge(propertySteps(t.Words)):
		return false
	case t.To.Space == bytecode.InProperties:
		r.properties().write(to, r.space(t.From.Space)[from:from+t.Words], r.in.text, r.in.hold)
		return r.binding.conversions == nil || r.storeConverted(to, r.space(t.From.Space)[from:from+t.Words])
	case t.From.Space == bytecode.InProperties:
		var need, steps int64
		r.properties().eachText(from, t.Words, func(s string) {
			need += r.in.internBytes(s)
			steps += textSteps(len(s))
		})
		if !r.charge(steps) || !r.reserveOnHeap(need) {
			return false
		}
		r.properties().read(from, r.space(t.To.Space)[to:to+t.Words], r.in.intern, r.in.heldWord)
		return r.binding.conversions == nil || r.loadConverted(from, r.space(t.To.Space)[to:to+t.Words])
	default:
		copy(r.space(t.To.Space)[to:to+t.Words], r.space(t.From.Space)[from:from+t.Words])
	}
	return true
}

func (r *Runner) locate(place bytecode.Place) (offset int32, ok bool) {
	if place.Extent == 0 {
		return place.Offset, true
	}
	index := r.frame()[place.Index]
	if uint32(index) >= uint32(place.Extent) {
		return 0, r.indexFault(index, place.Extent)
	}
	return place.Offset + index, true
}

func (r *Runner) space(space bytecode.Space) []int32 {
	switch space {
	case bytecode.InGlobals:
		return r.in.memory
	case bytecode.InConstants:
		return r.in.program.Constants
	default:
		return r.frame()
	}
}

func (r *Runner) fill(instr *bytecode.Instr) bool {
	if !r.charge(copySteps(instr.C)) {
		return false
	}
	repeat(r.window(instr)[:instr.C], int(instr.B))
	return true
}
