package machine

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// A task mostly runs out of steps in an inner loop, even when it is an outer one that
// never waits. So once a task has used half of its steps, it goes on in a copy of the
// code where each jump back stops the inner loop once. The fault then names the
// outermost loop that has turned since. Tasks that use fewer steps pay nothing.
// Native code has no such copy, and sets a flag at each jump back instead.

// loopWatch is in use while the flag watchesLoops is set.
type loopWatch struct {
	task     int
	original cursor
	code     []bytecode.Instr
	// turned holds the addresses of the jumps back that were reached.
	turned []bytecode.Address
}

// stepsUntilWatch returns how many steps the running task may take before it is looked at again.
func (r *Runner) stepsUntilWatch(wanted int64) int64 {
	if left := r.unwatchedSteps - (r.taskMark - r.fuel); left >= wanted {
		return left
	}
	if r.flags&watchesLoops == 0 || r.watch.task != r.index {
		r.watchLoops()
	}
	return max(r.unwatchedSteps, wanted)
}

func (r *Runner) watchLoops() {
	w := &r.watch
	if r.flags&watchesLoops == 0 {
		r.flags, w.original = r.flags|watchesLoops, r.code
	}
	w.task, w.turned = r.index, w.turned[:0]
	clear(r.turned)
	w.code = copyInto(w.code, w.original.code(len(r.in.program.Code)))
	for i := range w.code {
		if instr := &w.code[i]; instr.Op.IsLoop() {
			instr.Dispatch = bytecode.Breakpoint
		} else if instr.Loops() {
			instr.Dispatch = instr.Op
		}
	}
	r.code = cursor{&w.code[0]}
}

// passBreakpoint reports whether the running task has stopped at one, and removes it.
func (r *Runner) passBreakpoint(instr *bytecode.Instr) bool {
	if instr.Dispatch != bytecode.Breakpoint {
		return false
	}
	instr.Dispatch = instr.Op
	r.watch.turned = append(r.watch.turned, r.task().pc)
	return true
}

// blameLoop moves a task that is about to fault to the end of the loop that is to blame.
func (r *Runner) blameLoop() {
	if r.flags&watchesLoops == 0 || r.watch.task != r.index {
		return
	}
	t, turned := r.task(), r.watch.turned
	for pc := range r.entries {
		if r.turned[pc] {
			turned = append(turned, bytecode.Address(pc))
		}
	}
	slices.Sort(turned)
	for pc, fp := range r.in.frames(t) {
		first, _ := slices.BinarySearch(turned, pc)
		for _, end := range turned[first:] {
			if end >= r.in.program.FuncAt(pc).End {
				break
			}
			if end+r.in.program.Code[end].C <= pc {
				t.pc, t.fp = end, fp
			}
		}
	}
}
