// Package bytegen turns IR that has its layout into bytecode: it picks the
// instructions, and writes out the suspension record and the collector's table.
package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// programWriter holds what all functions add to.
type programWriter struct {
	out *bytecode.Program
	// calls holds the instructions whose C is a function's index until all have addresses.
	calls     []bytecode.Address
	constants map[int32]int32
}

// Program fills in the code and the functions of p.Out.
func Program(p *ir.Program) {
	w := &programWriter{out: p.Out, constants: map[int32]int32{}}
	size := 0
	for _, fn := range p.Funcs {
		size += len(fn.Code) + len(fn.Charges) + 4
	}
	w.out.Code = append(make([]bytecode.Instr, 0, size), bytecode.Preamble()...)
	w.out.Sites = make([]*bytecode.Site, len(w.out.Code), size)
	for _, fn := range p.Funcs {
		(&writer{programWriter: w, fn: fn, regs: fn.Homes, window: fn.Window}).write()
	}
	for _, pc := range w.calls {
		call := &w.out.Code[pc]
		call.C = w.out.Funcs[call.C].Entry - pc
	}
}

// writer writes one function.
type writer struct {
	*programWriter
	fn     *ir.Func
	regs   []bytecode.Reg
	window bytecode.Reg
	site   *bytecode.Site
	labels []bytecode.Address
	// jumps holds the instructions whose C is a label until all are placed.
	jumps []bytecode.Address
	// firstJumps has the place of the first jump to each label, counting from 1, or 0.
	firstJumps []int32
}

func (w *writer) write() {
	fn, out, charges := w.fn, w.fn.Out, ir.Charges(w.fn.Charges)
	w.site, w.labels = &bytecode.Site{At: out.At, Func: &out.FuncName}, make([]bytecode.Address, fn.Labels)
	if out.Entry = w.emit(bytecode.Enter, out.Words, 0, 1); out.StartWords < out.Words {
		w.out.Code[out.Entry].C = 0
	}
	fn.Addresses = make([]bytecode.Address, len(fn.Code)+1)
	for i := range fn.Code {
		fn.Addresses[i], w.site = w.pc(), fn.Code[i].Site
		w.charge(charges.Take(i, false))
		w.instr(i)
		w.charge(charges.Take(i, true))
	}
	fn.Addresses[len(fn.Code)], out.End = w.pc(), w.pc()
	for _, pc := range w.jumps {
		jump := &w.out.Code[pc]
		jump.C = w.labels[jump.C] - pc
	}
	w.writeLives()
	w.writeRefs()
}

func (w *writer) pc() bytecode.Address { return bytecode.Address(len(w.out.Code)) }

// emit returns the address of the instruction.
func (w *writer) emit(op bytecode.Op, a, b, c int32) bytecode.Address {
	w.out.Code, w.out.Sites = append(w.out.Code, bytecode.Instr{Op: op, A: a, B: b, C: c}), append(w.out.Sites, w.site)
	return w.pc() - 1
}

func (w *writer) charge(steps int) {
	for range steps {
		w.emit(bytecode.Charge, 0, 0, 0)
	}
}

func (w *writer) emitJump(op bytecode.Op, a, b int32, to ir.Label) bytecode.Address {
	pc := w.emit(op, a, b, int32(to))
	w.jumps = append(w.jumps, pc)
	return pc
}
