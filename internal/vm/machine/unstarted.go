package machine

import "github.com/tapir/tapir/internal/lang/bytecode"

// dropUnstarted kills the unwanted handlers, from a task on, that have yet to run. It reports whether there were any.
func (in *Instance) dropUnstarted(from int, unwanted func(*bytecode.Func) bool) (dropped bool) {
	for i := from; i < len(in.tasks); i++ {
		t := &in.tasks[i]
		if fn := in.funcOf(t); t.state == ready && !t.named() && t.fn() != 0 && t.pc == fn.Entry && unwanted(fn) {
			in.kill(t)
			dropped = true
		}
	}
	return dropped
}

// DropUnstarted ends the handlers that were sent and have yet to run, if unwanted says so. It is for between ticks.
func (in *Instance) DropUnstarted(unwanted func(*bytecode.Func) bool) (dropped bool) {
	if dropped = in.dropUnstarted(0, unwanted); dropped {
		var scratch []int32
		in.removeDead(&scratch)
	}
	return dropped
}

// DropUnstarted is [Instance.DropUnstarted] for the instance that is being ticked. It is for externs.
func (r *Runner) DropUnstarted(unwanted func(*bytecode.Func) bool) {
	if r.in.dropUnstarted(r.index+1, unwanted) {
		r.flags |= anyDead
	}
}
