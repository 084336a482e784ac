// Package bytegen turns IR into bytecode: it gives each virtual register a place in
// the frame, picks the instructions, and writes out the suspension record and
// the collector's table.
package bytegen

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/text/source"
)

// TooLarge reports a function that the machine could never run.
type TooLarge struct {
	At      source.Span
	Message string
}

func (e *TooLarge) Error() string { return e.Message }

// maxFrameWords keeps sums of frame sizes within 32 bits.
const maxFrameWords = 1 << 28

// eagerWords is the largest frame that a new instance gets before its first
// tick, when no memory limit could refuse it.
const eagerWords = 256

// programWriter holds what all functions add to.
type programWriter struct {
	out *bytecode.Program
	// calls holds the instructions whose C is a function's index until all have addresses.
	calls     []bytecode.Address
	constants map[int32]int32
}

// Program fills in the code and the functions of p.Out.
func Program(p *ir.Program) error {
	w := &programWriter{out: p.Out, constants: map[int32]int32{}}
	size := 0
	for _, fn := range p.Funcs {
		size += len(fn.Code) + 4
	}
	w.out.Code = append(make([]bytecode.Instr, 0, size), bytecode.Preamble()...)
	w.out.Sites = make([]*bytecode.Site, len(w.out.Code), size)
	for _, fn := range p.Funcs {
		frame, ok := allocate(fn)
		if !ok {
			return &TooLarge{fn.Out.At, fmt.Sprintf("the locals and arguments of `%s` take more than 1 GiB", fn.Out.Name)}
		}
		newWriter(w, fn, frame).write()
	}
	for _, pc := range w.calls {
		call := &w.out.Code[pc]
		call.C = w.out.Funcs[call.C].Entry - pc
	}
	return nil
}

// What instructions weigh, in units of the cheapest. The loop turn or call that
// leads to some code pays for stepWeight of it; a longer path gets a Charge.
const (
	plainWeight   = 2
	divideWeight  = 8
	lookUpWeight  = 16
	serviceWeight = 24
	stepWeight    = 104
	// carriedWeight is the most that a loop's body may inherit from the code above it.
	carriedWeight = 24
)

func weightOf(op bytecode.Op) int32 {
	switch {
	case op == bytecode.Move || op == bytecode.Const:
		return 1
	case op >= bytecode.HasKey && op <= bytecode.SetValue:
		return lookUpWeight
	case op > bytecode.Wait:
		return serviceWeight
	case op >= bytecode.Div && op <= bytecode.FixQuo && op != bytecode.FixMul, op >= bytecode.DivI && op <= bytecode.FixDivI:
		return divideWeight
	default:
		return plainWeight
	}
}

// writer writes one function.
type writer struct {
	*programWriter
	fn *ir.Func
	frame
	site *bytecode.Site
	// starts holds the address of each IR instruction, and then the end.
	starts []bytecode.Address
	labels []labelState
	// jumps holds the instructions whose C is a label until all are placed.
	jumps []bytecode.Address
	// weight is that of the heaviest path to here since a step was counted.
	weight int32
}

type labelState struct {
	pc     bytecode.Address
	weight int32
}

func newWriter(w *programWriter, fn *ir.Func, frame frame) *writer {
	return &writer{
		programWriter: w, fn: fn, frame: frame, site: &bytecode.Site{At: fn.Out.At, Func: &fn.Out.FuncName},
		starts: make([]bytecode.Address, 0, len(fn.Code)+1), labels: make([]labelState, fn.Labels),
	}
}

func (w *writer) write() {
	out := w.fn.Out
	out.Entry, out.Words = w.emit(bytecode.Enter, 0, 0, 1), w.window
	w.weight = 0
	for i := range w.fn.Code {
		w.starts, w.site = append(w.starts, w.pc()), w.fn.Code[i].Site
		w.instr(i)
	}
	w.starts, out.End = append(w.starts, w.pc()), w.pc()
	for _, pc := range w.jumps {
		jump := &w.out.Code[pc]
		jump.C = w.labels[jump.C].pc - pc
	}
	out.StartWords, w.out.Code[out.Entry].A = out.Words, out.Words
	if out.Index == 0 && out.Words > eagerWords {
		out.StartWords, w.out.Code[out.Entry].C = bytecode.FirstParam, 0
	}
	w.writeLives()
	w.writeRefs()
}

func (w *writer) pc() bytecode.Address { return bytecode.Address(len(w.out.Code)) }

// emit returns the address of the instruction.
func (w *writer) emit(op bytecode.Op, a, b, c int32) bytecode.Address {
	if w.weight >= stepWeight {
		w.charge()
	}
	w.weight += weightOf(op)
	w.out.Code, w.out.Sites = append(w.out.Code, bytecode.Instr{Op: op, A: a, B: b, C: c}), append(w.out.Sites, w.site)
	return w.pc() - 1
}

func (w *writer) charge() {
	w.weight = 0
	w.emit(bytecode.Charge, 0, 0, 0)
}

func (w *writer) emitJump(op bytecode.Op, a, b int32, to ir.Label) bytecode.Address {
	pc := w.emit(op, a, b, int32(to))
	w.jumps = append(w.jumps, pc)
	w.labels[to].weight = max(w.labels[to].weight, w.weight)
	return pc
}

func (w *writer) place(in *ir.Instr) {
	if in.Op == ir.Head && w.weight > carriedWeight {
		w.charge()
	}
	label := &w.labels[in.Label]
	label.pc, w.weight = w.pc(), max(w.weight, label.weight)
}
