package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

func (w *writer) instr(i int) {
	switch in := &w.fn.Code[i]; in.Op {
	case ir.Move:
		w.move(w.regs[in.Dst], in.X)
	case ir.Arith:
		w.arith(in)
	case ir.Frame:
		w.emit(bytecode.Frame, w.regs[in.Dst], 0, 0)
	case ir.Load:
		w.access(in, w.regs[in.Dst])
	case ir.Store:
		w.store(in)
	case ir.Read:
		w.transfer(w.locate(in.Results[0].Place, ir.Operand{}), w.locate(in.Place, in.Y), in.Results[0].Type.Words)
	case ir.Write:
		w.transfer(w.locate(in.Place, in.Y), w.locate(in.Args[0].Place, ir.Operand{}), in.Args[0].Type.Words)
	case ir.Fill:
		w.emit(bytecode.Fill, w.regs[in.Place.Block], in.X.Const, w.fn.Regs[in.Place.Block].BlockWords)
	case ir.Check:
		w.emit(bytecode.CheckIndex, w.x(in.X), in.Y.Const, 0)
	case ir.Assert:
		w.emit(bytecode.Assert, w.x(in.X), 0, 0)
	case ir.Mark, ir.Head:
		w.labels[in.Label] = w.pc()
	case ir.Call, ir.Service:
		w.call(in, w.fn.Addresses[i])
	case ir.Runtime:
		w.routine(in)
	case ir.ScopeStart, ir.ScopeEnd:
		w.scope(in)
	case ir.Wait:
		w.wait(in, i)
	default:
		w.leave(in)
	}
}

// leave writes an instruction that may not go on to the next.
func (w *writer) leave(in *ir.Instr) {
	switch in.Op {
	case ir.Jump:
		w.emitJump(bytecode.Jump, 0, 0, in.Label)
	case ir.Branch:
		w.branch(in)
	case ir.Loop:
		w.emitJump(bytecode.Loop, 0, 0, in.Label)
	case ir.Count:
		if in.Y.IsConst() {
			w.emitJump(bytecode.CountI, w.regs[in.Dst], in.Y.Const, in.Label)
		} else {
			w.emitJump(bytecode.Count, w.regs[in.Dst], w.regs[in.Y.Reg], in.Label)
		}
	default:
		w.returnValues(in.Args)
	}
}

// x and y return a register that holds an operand. A constant is put in the
// window's header, which is free until a call.
func (w *writer) x(o ir.Operand) bytecode.Reg { return w.inRegister(o, 0) }

func (w *writer) y(o ir.Operand) bytecode.Reg { return w.inRegister(o, 1) }

func (w *writer) inRegister(o ir.Operand, scratch int32) bytecode.Reg {
	if !o.IsConst() {
		return w.regs[o.Reg]
	}
	reg := w.window + scratch
	w.move(reg, o)
	return reg
}

func (w *writer) move(to bytecode.Reg, from ir.Operand) {
	if from.IsConst() {
		w.emit(bytecode.Const, to, from.Const, 0)
	} else if w.regs[from.Reg] != to {
		w.emit(bytecode.Move, to, w.regs[from.Reg], 0)
	}
}

func (w *writer) locate(place ir.Place, offset ir.Operand) bytecode.Place {
	located := bytecode.Place{Space: place.Space, Offset: w.regs[place.Block] + place.Offset, Extent: place.Extent}
	if place.Extent > 0 {
		located.Index = w.y(offset)
	}
	return located
}

func (w *writer) store(in *ir.Instr) {
	if in.Place.Space == bytecode.InFrame && in.Place.Extent == 0 {
		w.move(w.regs[in.Place.Block]+in.Place.Offset, in.X)
	} else {
		w.access(in, w.x(in.X))
	}
}

// access writes a Load into a register, or a Store from one.
func (w *writer) access(in *ir.Instr, reg bytecode.Reg) {
	place, own := w.locate(in.Place, in.Y), bytecode.Place{Offset: reg}
	switch isDirect := !in.NeedsTransfer(); {
	case !isDirect && in.Op == ir.Load:
		w.transfer(own, place, 1)
	case !isDirect:
		w.transfer(place, own, 1)
	default:
		get, set := accessors(place, in.Place.Kind)
		if in.Op == ir.Store {
			get = set
		}
		pc := w.emit(get, reg, place.Offset, place.Index)
		w.out.Code[pc].Extent = uint16(place.Extent)
	}
}

// accessors returns the operations that move one word from and to a place.
func accessors(place bytecode.Place, kind types.Kind) (get, set bytecode.Op) {
	isIndexed := place.Extent > 0
	switch {
	case place.Space == bytecode.InProperties && kind == types.KindBool:
		return bytecode.GetFlag, bytecode.SetFlag
	case place.Space == bytecode.InProperties:
		return bytecode.GetProperty, bytecode.SetProperty
	case place.Space == bytecode.InConstants:
		return bytecode.GetConstantAt, 0
	case place.Space == bytecode.InGlobals && isIndexed:
		return bytecode.GetGlobalAt, bytecode.SetGlobalAt
	case place.Space == bytecode.InGlobals:
		return bytecode.GetGlobal, bytecode.SetGlobal
	case isIndexed:
		return bytecode.GetAt, bytecode.SetAt
	default:
		return bytecode.Move, 0
	}
}

func (w *writer) transfer(to, from bytecode.Place, words int32) {
	w.out.Transfers = append(w.out.Transfers, bytecode.Transfer{To: to, From: from, Words: words})
	w.emit(bytecode.Copy, 0, int32(len(w.out.Transfers)-1), 0)
}

func (w *writer) wait(in *ir.Instr, at int) {
	op, ticks := bytecode.Wait, bytecode.Reg(0)
	if in.X != ir.Constant(1) {
		op, ticks = bytecode.Sleep, w.x(in.X)
	}
	if to, jumps := w.fn.WaitsAndJumps(at); jumps {
		w.record(in, w.emitJump(op, ticks, 0, to))
	} else {
		w.record(in, w.emit(op, ticks, 0, 1))
	}
}
