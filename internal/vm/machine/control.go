package machine

import (
	"fmt"
	"math"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

func (r *Runner) spawn(instr *bytecode.Instr) bool {
	in := r.in
	fn := in.program.Funcs[instr.B]
	need := StartBytes(fn)
	if fn.HasTaskResult {
		need += resultBytes(fn.Result)
	}
	if !r.maySpawn() || !r.charge(spawnSteps+copySteps(fn.Params.Words)) || !r.reserveOnHeap(need) {
		return false
	}
	parent := int32(r.index)
	if r.task().fn() == 0 {
		parent = topLevel
	}
	r.spawns++
	in.lastID++
	in.closeGaps(&r.scratch)
	t := in.startTask(fn, parent)
	t.fnHigh |= namedBit
	if fn.HasTaskResult {
		in.ownHeap().expectResult(t.id, fn.Result)
	}
	window := r.window(instr)
	if copy(in.firstArgs(t), window) > 0 {
		in.restart(t)
	}
	window[fn.Params.Words] = int32(t.id)
	if r.flags&inLaterSweeps != 0 {
		r.waiters.visit(len(in.tasks) - 1)
	}
	return true
}

func (r *Runner) maySpawn() bool {
	switch {
	case int(r.in.alive) >= r.limits.Tasks:
		return r.fault(FaultTaskLimit, fmt.Sprintf("more than %d tasks alive at once", r.limits.Tasks))
	case int(r.spawns) >= r.limits.Spawns:
		return r.fault(FaultTaskLimit, fmt.Sprintf("more than %d spawns in one tick", r.limits.Spawns))
	case r.in.lastID == math.MaxUint32:
		return r.fault(FaultTaskLimit, "the script has used every task id")
	}
	return true
}

// finish ends a task that has returned, keeping its result if a handle can reach it.
func (r *Runner) finish() bool {
	t := r.task()
	if fn := r.in.funcOf(t); fn.HasTaskResult && t.named() {
		if result := r.in.heap.result(int32(t.id)); result.is(fn.Result) {
			result.done = true
			copy(r.in.heap.wordsOf(result), r.frame()[fn.ResultReg:])
		}
	}
	r.end(t)
	return false
}

func (r *Runner) end(t *task) {
	r.in.kill(t)
	r.flags |= anyDead
	if t.named() {
		r.wake(awaiting, int32(t.id))
	}
}

// sleep reports whether the task has to wait.
func (r *Runner) sleep(ticks int32) bool {
	if ticks > 1 {
		t := r.task()
		t.state, t.waitsFor = sleeping, ticks-1
	}
	return ticks > 0
}

// control performs a method of a task's handle.
func (r *Runner) control(instr *bytecode.Instr) bool {
	window := r.window(instr)
	i := r.in.findTask(window[0])
	if instr.Op == bytecode.IsRunning {
		window[1] = arith.Word(i >= 0)
		return true
	}
	if i < 0 {
		return true
	}
	t := &r.in.tasks[i]
	switch instr.Op {
	case bytecode.Cancel:
		r.end(t)
	case bytecode.Pause:
		t.state |= paused
	case bytecode.Resume:
		r.resume(i)
		return true
	default:
		panic(unhandled(instr))
	}
	return i != r.index
}

func (r *Runner) resume(i int) {
	t := &r.in.tasks[i]
	t.state &^= paused
	if t.state.isBlocked() {
		r.flags |= anyWoken
		if r.flags&inLaterSweeps != 0 {
			r.waiters.visit(i)
		}
	}
}

func (r *Runner) await(instr *bytecode.Instr) bool {
	of := r.in.program.Types[instr.B]
	handle := r.window(instr)[0]
	if r.in.findTask(handle) >= 0 {
		return r.block(awaiting, handle)
	}
	if !r.charge(copySteps(of.Words)) {
		return false
	}
	results := r.window(instr)[1:]
	result := r.in.heap.result(handle)
	ok := result.is(of) && result.done
	if ok {
		copy(results, r.in.heap.wordsOf(result))
	} else if !r.makeZero(results, of.Type) {
		return false
	}
	results[of.Words] = arith.Word(ok)
	return true
}

// block suspends the running task. It will perform its instruction again.
func (r *Runner) block(why state, handle int32) bool {
	if r.charge(blockSteps) {
		t := r.task()
		t.state, t.waitsFor = why, handle
		r.spent = zeroExtended(r.spent, r.index+1)
		r.spent[r.index] = int32(r.taskMark - r.fuel)
		r.flags |= anyBlocked
	}
	return false
}
