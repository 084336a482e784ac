package machine

import (
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// Native code works on the interpreter's own stacks, and names places by their addresses in
// the bytecode. It keeps most registers in Go's, but a frame always has what the rest of the
// machine reads: its return address, whatever refers to the heap, and at a suspension all
// that is recorded. So faults, limits, the collector and saves know nothing of it.
//
// A function that may suspend is a NativeFunc, and is left and entered again through
// runNative. One that can't is called by Go, and t.fp stays at the last frame of the first
// kind, called the top. Such a call knows its frame by an Offset from there.

// Stopped is given for an address or for fuel once the running task has ended or been suspended.
const Stopped = math.MinInt32

// Offset has the number of calls since the top frame in its upper half, and of words in its lower.
type Offset = int64

// nativeState is a Runner's part of running native code.
type nativeState struct {
	// entries is nil unless the bound program runs natively.
	entries []NativeFunc
	top     words
	// deepest and wordsLeft bound an Offset. They hold once Measure has been called.
	deepest   Offset
	wordsLeft int32
	// turned has a flag for each address: whether a jump back was reached there since watchLoops.
	turned []bool
}

func (r *Runner) bindNative(b *Binding) {
	if r.entries = nil; b.conversions == nil && r.maxDepth <= maxNativeDepth {
		r.entries, r.turned = b.entries, zeroExtended(r.turned, len(b.entries))
	}
}

// sweepNative is a tick's first sweep.
func (r *Runner) sweepNative(in *Instance) {
	for i := 0; i < len(in.tasks); i++ { //nolint:intrange // a task may spawn others
		t := &in.tasks[i]
		if r.index = i; t.state != ready {
			r.visitWaiting(t)
			continue
		}
		// This is runNative, with the commonest ending at hand.
		r.taskMark, r.top = r.fuel, wordsOf(in.memory).from(t.fp)
		if pc, fuel := r.entries[t.pc](r, t.pc, r.fuel); pc >= 0 {
			in.tasks[r.index].pc, r.fuel = pc, fuel
		} else if r.changeFrame(pc, fuel) {
			r.runNative()
		}
	}
}

// runNative runs the running task until it is suspended or ends.
func (r *Runner) runNative() {
	for {
		t := r.task()
		r.top = wordsOf(r.in.memory).from(t.fp)
		pc, fuel := r.entries[t.pc](r, t.pc, r.fuel)
		if pc >= 0 {
			r.task().pc, r.fuel = pc, fuel
			return
		}
		if !r.changeFrame(pc, fuel) {
			return
		}
	}
}

// changeFrame performs the Call or Return that a NativeFunc has asked for, and reports whether the task goes on.
func (r *Runner) changeFrame(asked bytecode.Address, fuel int64) bool {
	if asked == Stopped {
		return false
	}
	t, code := r.task(), r.in.program.Code
	t.pc, r.fuel = ^asked, fuel
	instr := &code[t.pc]
	if instr.Op == bytecode.Call {
		if !r.allowCall(instr) {
			return false
		}
		frame := r.frame()
		frame[instr.B+bytecode.ReturnReg], frame[instr.B+bytecode.DepthReg] = t.pc, frame[bytecode.DepthReg]+1
		t.pc, t.fp, r.fuel = t.pc+instr.C, t.fp+instr.B, r.fuel-1
		return true
	}
	frame := r.frame()
	t.pc = frame[bytecode.ReturnReg]
	if t.fp -= code[t.pc].B; instr.Op == bytecode.ReturnWord {
		r.frame()[code[t.pc].A] = frame[instr.A]
	}
	return t.pc != bytecode.RootCall || r.finish()
}

// allowCall sees to the step and the stack that a call needs, or faults.
func (r *Runner) allowCall(call *bytecode.Instr) bool {
	t := r.task()
	for r.fuel <= 0 || r.frame()[bytecode.DepthReg] >= r.maxDepth || t.fp+call.B+r.code.jump(t.pc+call.C).A > t.end {
		if !r.prepareCall(call) {
			return false
		}
	}
	return true
}

// interpretInstead stands for a function that has no native code.
func (r *Runner) interpretInstead(pc bytecode.Address, fuel int64) (bytecode.Address, int64) {
	next := pc + 1
	if instr := r.code.jump(pc); instr.Op != bytecode.Call {
		next = pc + instr.C
	}
	if r.fuel, r.sweepEnd = fuel, 0; r.run(next) {
		r.serveAndRun()
	}
	return Stopped, 0
}

// Measure finds how far calls may go from the top frame.
func (r *Runner) Measure() { r.measureFrom(r.task()) }

func (r *Runner) measureFrom(t *task) {
	r.wordsLeft = t.end - t.fp
	r.deepest = Offset(r.maxDepth-*r.top.at(bytecode.DepthReg))<<32 | math.MaxUint32
}

// Serve is serve for native code, whose frame holds the instruction's operands. It performs a
// service. For any other instruction it only makes room, or faults. It returns the fuel, or Stopped.
func (r *Runner) Serve(pc bytecode.Address, at Offset, fuel int64) int64 {
	t, instr := r.task(), r.code.jump(pc).Instr
	t.pc, t.fp, r.fuel = pc, t.fp+int32(at), fuel
	var ok bool
	switch instr.Op {
	case bytecode.Perform:
		ok = r.Perform(&r.in.program.Routines[instr.B], r.in.memory[t.fp+instr.A:t.end])
	case bytecode.CallExtern:
		ok = r.callExtern(instr)
	case bytecode.Call:
		r.frame()[bytecode.DepthReg] = *r.top.at(bytecode.DepthReg) + int32(at>>32)
		ok = r.allowCall(instr)
	case bytecode.Loop, bytecode.Count, bytecode.CountI:
		ok, r.turned[pc] = r.refuel(1), true
	default:
		ok = r.serve() != stopped
	}
	if !ok {
		return Stopped
	}
	t = r.task()
	t.fp -= int32(at)
	r.top = wordsOf(r.in.memory).from(t.fp)
	r.measureFrom(t)
	return r.fuel
}

// Fault is Serve for an instruction that is known to fault. Its frame lacks the operand that is to blame, if there is one.
func (r *Runner) Fault(pc bytecode.Address, at Offset, fuel int64, operand int32) int64 {
	frame := r.frame()[int32(at):]
	switch instr := r.code.jump(pc); instr.Op {
	case bytecode.CheckIndex:
		frame[instr.A] = operand
	case bytecode.Sqrt:
		frame[instr.B] = operand
	case bytecode.GetAt, bytecode.SetAt, bytecode.GetGlobalAt, bytecode.SetGlobalAt, bytecode.GetConstantAt,
		bytecode.GetElement, bytecode.SetElement, bytecode.GetValue:
		frame[instr.C] = operand
	case bytecode.Copy:
		transfer := &r.in.program.Transfers[instr.B]
		frame[max(transfer.To.Index, transfer.From.Index)] = operand
	default:
	}
	return r.Serve(pc, at, fuel)
}
