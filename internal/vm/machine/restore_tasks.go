package machine

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

// outcome is what an edit does to a task.
type outcome uint8

const (
	kept outcome = iota
	restarted
	// gone tasks have lost their function. Their descendants go on.
	gone
	// respawned tasks descend from one that is restarted, and will be spawned again.
	respawned
)

func (b *restorer) restoreTasks() {
	in, saved := &b.in, b.saved.tasks
	main := in.program.Funcs[0]
	outcomes := make([]outcome, len(saved))
	mainIsAlive := len(saved) > 0 && saved[0].fn.name == main.FuncName
	mainRestarts := b.saved.script.topLevel != main.Fingerprint || b.match.enums.edits(main) ||
		mainIsAlive && b.ownOutcome(&saved[0]) != kept
	if mainRestarts && !mainIsAlive {
		in.startTask(main, noParent)
		b.report.Restarted = append(b.report.Restarted, TaskName{Func: main.Name})
	}
	// newIndices holds the index of the new task that stands for each saved one as a parent.
	newIndices := make([]int32, len(saved))
	for i := 0; i < len(saved) && b.err == nil; i++ {
		t := &saved[i]
		outcomes[i] = b.ownOutcome(t)
		if t.parent == topLevel && mainRestarts || t.parent >= 0 && (outcomes[t.parent] == restarted || outcomes[t.parent] == respawned) {
			outcomes[i] = respawned
		}
		if t.parent >= 0 {
			t.parent = newIndices[t.parent]
		}
		newIndices[i] = t.parent
		name := TaskName{Func: t.fn.name.Name}
		if t.named {
			name.ID = t.id
		}
		switch outcomes[i] {
		case kept:
			b.report.Kept = append(b.report.Kept, name)
		case restarted:
			b.report.Restarted = append(b.report.Restarted, name)
		default:
			b.report.Cancelled = append(b.report.Cancelled, name)
			continue
		}
		newIndices[i] = int32(len(in.tasks))
		b.restoreTask(t, outcomes[i])
	}
}

// ownOutcome is the outcome of a task whose ancestors are all kept.
func (b *restorer) ownOutcome(t *savedTask) outcome {
	p, enums := b.in.program, b.match.enums
	fn := p.Func(t.fn.name)
	if fn == nil || fn.Signature != t.fn.signature || enums.broken[fn.Params] || enums.broken[fn.Result.Type] {
		return gone
	}
	if fn.Fingerprint != t.fn.fingerprint || enums.edits(fn) {
		return restarted
	}
	for i, frame := range t.frames {
		saved := frame.point
		point := fn.PointOf(saved.token)
		if saved.fn.name != fn.FuncName || saved.fn.fingerprint != fn.Fingerprint || enums.edits(fn) ||
			point == nil || fn.Layout(point) != saved.layout {
			return restarted
		}
		instr := p.Code[point.PC]
		if (instr.Op == bytecode.Call) == (i == len(t.frames)-1) {
			return restarted
		}
		if instr.Op == bytecode.Call {
			fn = p.FuncAt(point.PC + instr.C)
		}
	}
	return kept
}

func (b *restorer) restoreTask(saved *savedTask, outcome outcome) {
	in := &b.in
	fn := in.program.Func(saved.fn.name)
	if int(in.alive) >= b.limits.Tasks {
		b.fail(fmt.Errorf("%w: the limit is %d", ErrTaskLimit, b.limits.Tasks))
	}
	if !b.afford(StartBytes(fn)) || !b.convert(saved.args, fn.Params) {
		return
	}
	t := in.startTask(fn, saved.parent)
	t.id, t.state = saved.id, saved.state&paused
	if saved.named {
		t.fnHigh |= namedBit
	}
	copy(in.firstArgs(t), saved.args)
	in.restart(t)
	if outcome == kept {
		t.state, t.waitsFor = saved.state, saved.waitsFor
		b.restoreFrames(t, saved.frames)
	}
}

// restoreFrames makes the calls that t was in, without running them.
func (b *restorer) restoreFrames(t *task, frames []savedFrame) {
	in := &b.in
	if len(frames)-1 > b.limits.CallDepth {
		b.fail(fmt.Errorf("%w: the limit is %d", ErrCallDepth, b.limits.CallDepth))
		return
	}
	for depth, frame := range frames {
		fn := in.program.Func(frame.point.fn.name)
		caller := bytecode.RootCall
		if depth > 0 {
			caller = t.pc
		}
		t.fp += in.program.Code[caller].B
		if extra := t.fp + fn.Words - t.end; extra > 0 {
			if !b.afford(int64(extra) * wordBytes) {
				return
			}
			in.extendStack(t, extra)
		}
		in.memory[t.fp+bytecode.ReturnReg], in.memory[t.fp+bytecode.DepthReg] = caller, int32(depth)
		point := fn.PointOf(frame.point.token)
		t.pc = point.PC
		b.restoreRegisters(in.memory[t.fp:t.end], fn, point, frame.words)
	}
}

func (b *restorer) restoreRegisters(registers []int32, fn *bytecode.Func, point *bytecode.Point, saved []int32) {
	fn.EachLive(point, func(live *bytecode.Live) {
		value := saved[:min(int(live.Type.Words), len(saved))]
		saved = saved[len(value):]
		if !b.convert(value, live.Type) {
			return
		}
		for _, run := range live.Runs {
			if run.Space == bytecode.InFrame {
				copy(registers[run.Offset:], value[:run.Words])
			}
			value = value[run.Words:]
		}
	})
	if len(saved) > 0 {
		b.damaged("a call's frame")
	}
}
