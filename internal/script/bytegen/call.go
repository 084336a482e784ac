package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// call writes a Call or Service whose code starts at an address.
func (w *writer) call(in *ir.Instr, start bytecode.Address) {
	args := w.window + bytecode.FirstParam
	results := w.put(args, in.Args)
	if in.Op == ir.Service {
		pc := w.emit(in.Service, args, in.Index, 1)
		if in.Service.Blocks() {
			w.out.Code[pc].C = start - pc
		}
		w.record(in, pc)
		w.take(in.Results, results)
		return
	}
	dst := w.window // free again once the callee returns
	if in.Callee.ReturnsWord() {
		dst = w.onlyWord(in.Results)
	}
	pc := w.emit(bytecode.Call, dst, w.window, in.Callee.Out.Index)
	w.calls = append(w.calls, pc)
	w.record(in, pc)
	if !in.Callee.ReturnsWord() {
		w.take(in.Results, results)
	}
}

// onlyWord returns the register for results that are one word in all.
func (w *writer) onlyWord(results []ir.Value) bytecode.Reg {
	reg := w.window
	for i := range results {
		results[i].EachReg(func(own ir.Reg) { reg = w.regs[own] })
	}
	return reg
}

// put lays values out from a register on, and returns the one after them.
func (w *writer) put(to bytecode.Reg, values []ir.Value) bytecode.Reg {
	for _, value := range values {
		if value.InMemory {
			w.transfer(bytecode.Place{Offset: to}, w.locate(value.Place, ir.Operand{}), value.Type.Words)
		}
		for i, word := range value.Words {
			w.move(to+int32(i), word)
		}
		to += value.Type.Words
	}
	return to
}

// take is the reverse of put.
func (w *writer) take(values []ir.Value, from bytecode.Reg) {
	for _, value := range values {
		if value.InMemory {
			w.transfer(w.locate(value.Place, ir.Operand{}), bytecode.Place{Offset: from}, value.Type.Words)
		}
		for i, word := range value.Words {
			if !word.IsConst() {
				w.emit(bytecode.Move, w.regs[word.Reg], from+int32(i), 0)
			}
		}
		from += value.Type.Words
	}
}

func (w *writer) returnValues(values []ir.Value) {
	switch {
	case !w.fn.ReturnsWord() || len(values) == 0:
		w.put(w.fn.Out.ResultReg, values)
		w.emit(bytecode.Return, 0, 0, 0)
	case len(values[0].Words) == 1:
		w.emit(bytecode.ReturnWord, w.x(values[0].Words[0]), 0, 0)
	default:
		w.put(w.window, values)
		w.emit(bytecode.ReturnWord, w.window, 0, 0)
	}
}
