package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/vm/fix"
)

// serve deals with the instruction at which the inner loop stopped, and returns
// the address from which the task goes on, or stopped.
func (r *Runner) serve() bytecode.Address {
	pc := r.task().pc
	instr := r.code.jump(pc).Instr
	switch {
	case instr.Op == bytecode.Perform:
		if r.Perform(&r.in.program.Routines[instr.B], r.window(instr)) {
			return pc + 1
		}
	case instr.Op == bytecode.GetProperty || instr.Op == bytecode.SetProperty:
		if r.convert(instr) {
			return pc + 1
		}
	case instr.Op <= bytecode.Wait:
		if r.retryOrFault(instr) {
			return pc
		}
	case instr.Op == bytecode.Sleep:
		if !r.sleep(r.frame()[instr.A]) {
			return pc + instr.C
		}
	case r.perform(instr):
		return pc + 1
	}
	return stopped
}

// frame returns the running task's registers. They move whenever a stack is made or grown.
func (r *Runner) frame() []int32 {
	t := r.task()
	return r.in.memory[t.fp:t.end]
}

// window returns a service's arguments and the room for its results.
func (r *Runner) window(instr *bytecode.Instr) []int32 { return r.frame()[instr.A:] }

// retryOrFault makes room for an instruction that the inner loop could not
// perform, or else faults.
func (r *Runner) retryOrFault(instr *bytecode.Instr) bool {
	switch instr.Op {
	case bytecode.Loop, bytecode.Count, bytecode.CountI, bytecode.Charge:
		return r.passBreakpoint(instr) || r.refuel(1)
	case bytecode.Call:
		return r.prepareCall(instr)
	case bytecode.GetElement, bytecode.SetElement:
		return r.listIndexFault(r.frame()[instr.C], r.in.heap.collection(r.frame()[instr.B]).count)
	case bytecode.Push:
		_, ok := r.makeRoom(r.frame()[instr.B])
		return ok
	case bytecode.GetValue:
		return r.missingKeyFault(r.in.heap.collection(r.frame()[instr.B]), r.frame()[instr.C:])
	case bytecode.SetValue:
		_, ok := r.addKey(r.frame()[instr.B], r.frame()[instr.C:instr.C+1])
		return ok
	case bytecode.Assert:
		return r.fault(FaultAssert, "assertion failed")
	case bytecode.CheckIndex:
		return r.indexFault(r.frame()[instr.A], instr.B)
	case bytecode.GetAt, bytecode.SetAt, bytecode.GetGlobalAt, bytecode.SetGlobalAt, bytecode.GetConstantAt:
		return r.indexFault(r.frame()[instr.C], int32(instr.Extent))
	case bytecode.Div, bytecode.Mod, bytecode.Quo, bytecode.Rem, bytecode.FixDiv, bytecode.FixQuo:
		return r.fault(FaultDivideByZero, "division by zero")
	default:
		panic(unhandled(instr))
	}
}

// unhandled describes a defect of the machine: no script can cause it.
func unhandled(instr *bytecode.Instr) string {
	return fmt.Sprintf("machine: nothing performs the operation %v", instr.Op)
}

func (r *Runner) indexFault(index, length int32) bool {
	return r.fault(FaultIndex, fmt.Sprintf("index %d is out of range: this array has the indices 0 to %d", index, length-1))
}

func (r *Runner) prepareCall(call *bytecode.Instr) bool {
	if r.frame()[bytecode.DepthReg] >= r.maxDepth {
		return r.fault(FaultCallDepth, fmt.Sprintf("more than %d nested calls: does a function call itself without end?", r.maxDepth))
	}
	t := r.task()
	if end := t.fp + call.B + r.code.jump(t.pc+call.C).A; end > t.end {
		return r.growStack(end)
	}
	return r.refuel(1)
}

// perform does a service, and reports whether the task goes straight on.
func (r *Runner) perform(instr *bytecode.Instr) bool {
	switch instr.Op {
	case bytecode.CallExtern:
		return r.callExtern(instr)
	case bytecode.Sqrt:
		frame := r.frame()
		root, ok := arith.Eval(arith.Sqrt, frame[instr.B], 0)
		if !ok {
			return r.fault(FaultSqrtNegative, fmt.Sprintf("square root of a negative number, %v", fix.Fix(frame[instr.B])))
		}
		frame[instr.A] = root
		return true
	case bytecode.Magnitude:
		frame := r.frame()
		frame[instr.A] = int32(fix.Vec{X: fix.Fix(frame[instr.B]), Y: fix.Fix(frame[instr.C])}.Magnitude())
		return true
	case bytecode.Copy:
		return r.transfer(&r.in.program.Transfers[instr.B])
	case bytecode.Fill:
		return r.fill(instr)
	case bytecode.Trace:
		return r.tracePoint(instr)
	case bytecode.Fire:
		return r.fire(instr)
	case bytecode.Say:
		return r.say(instr)
	case bytecode.Enter:
		return r.growStack(r.task().fp + instr.A)
	case bytecode.Finish:
		return r.finish()
	case bytecode.Spawn:
		return r.spawn(instr)
	case bytecode.Cancel, bytecode.Pause, bytecode.Resume, bytecode.IsRunning:
		return r.control(instr)
	case bytecode.Await:
		return r.await(instr)
	case bytecode.MakeChannel:
		return r.makeChannel(instr)
	case bytecode.Send, bytecode.TrySend, bytecode.Receive, bytecode.TryReceive, bytecode.Close:
		return r.useChannel(instr)
	default:
		panic(unhandled(instr))
	}
}
