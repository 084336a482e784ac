package machine

import (
	"iter"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// frames yields the address and start of each of t's frames, innermost first.
func (in *Instance) frames(t *task) iter.Seq2[bytecode.Address, int32] {
	return func(yield func(bytecode.Address, int32) bool) {
		for pc, fp := t.pc, t.fp; pc != bytecode.RootCall && yield(pc, fp); {
			pc = in.memory[fp+bytecode.ReturnReg]
			fp -= in.program.Code[pc].B
		}
	}
}

// allocateStack takes words from the end of memory, which may move. They are not cleared.
func (in *Instance) allocateStack(size int32) (base int32) {
	base = int32(len(in.memory))
	if int(base+size) > cap(in.memory) {
		in.memory = grown(in.memory, int(size))
	}
	in.memory = in.memory[:base+size]
	in.stackWords += size
	return base
}

// releaseStack gives up t's stack from newEnd on.
func (in *Instance) releaseStack(t *task, newEnd int32) {
	if int(t.end) == len(in.memory) {
		in.memory = in.memory[:newEnd]
	}
	in.stackWords -= t.end - newEnd
	t.end = newEnd
}

// extendStack adds words to t's stack, moving it if another stack follows it.
func (in *Instance) extendStack(t *task, extra int32) {
	if int(t.end) != len(in.memory) {
		size := t.end - t.base
		base := in.allocateStack(size)
		copy(in.memory[base:], in.memory[t.base:t.end])
		in.stackWords -= size
		t.moveTo(base)
	}
	in.allocateStack(extra)
	t.end += extra
}

func (t *task) moveTo(base int32) {
	by := base - t.base
	t.base, t.fp, t.end = base, t.fp+by, t.end+by
}

// shrinkStack gives up what t's frames do not need.
func (in *Instance) shrinkStack(t *task) {
	end := t.base
	for pc, fp := range in.frames(t) {
		end = max(end, fp+in.program.FuncAt(pc).Words)
	}
	in.releaseStack(t, min(end, t.end))
}

// closeGaps moves the stacks together once the gaps outweigh them, which keeps
// its cost in proportion to what was allocated.
func (in *Instance) closeGaps(scratch *[]int32) {
	globals := int32(len(in.program.FirstGlobals))
	if gaps := int32(len(in.memory)) - globals - in.stackWords; gaps <= in.stackWords+int32(len(in.tasks))-in.alive {
		return
	}
	packed := (*scratch)[:0]
	for i := range in.tasks {
		if t := &in.tasks[i]; t.state != dead {
			base := globals + int32(len(packed))
			packed = append(packed, in.memory[t.base:t.end]...)
			t.moveTo(base)
		}
	}
	in.memory, *scratch = append(in.memory[:globals], packed...), packed
}

// growStack makes the running task's stack reach to the word end, or faults.
func (r *Runner) growStack(end int32) bool {
	in, t := r.in, r.task()
	least := func() int64 { return int64(end - t.end) }
	if !r.fits(least()*wordBytes) && (!r.reclaim() || !r.fitsOrFault(least()*wordBytes)) {
		return false
	}
	extra := r.affordable(least(), int64(t.end-t.base), wordBytes)
	if !r.charge(copySteps(t.end - t.base)) {
		return false
	}
	in.closeGaps(&r.scratch)
	in.extendStack(t, int32(extra))
	return true
}
