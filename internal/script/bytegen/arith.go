package bytegen

import (
	"math"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// forms holds the instructions for an operation: on registers, and with a
// constant on the right. Zero means that there is none.
type forms struct{ onRegisters, withConstant bytecode.Op }

var valueForms = [...]forms{
	arith.Add: {bytecode.Add, bytecode.AddI}, arith.Sub: {bytecode.Sub, 0}, arith.Mul: {bytecode.Mul, bytecode.MulI},
	arith.Div: {bytecode.Div, bytecode.DivI}, arith.Mod: {bytecode.Mod, bytecode.ModI},
	arith.Quo: {bytecode.Quo, 0}, arith.Rem: {bytecode.Rem, 0},
	arith.FixMul: {bytecode.FixMul, bytecode.FixMulI}, arith.FixDiv: {bytecode.FixDiv, bytecode.FixDivI}, arith.FixQuo: {bytecode.FixQuo, 0},
	arith.And: {bytecode.And, bytecode.AndI}, arith.Or: {bytecode.Or, bytecode.OrI},
	arith.Shl: {bytecode.Shl, bytecode.ShlI}, arith.Shr: {bytecode.Shr, bytecode.ShrI},
	arith.Min: {bytecode.Min, bytecode.MinI}, arith.Max: {bytecode.Max, bytecode.MaxI},
	arith.Magnitude: {bytecode.Magnitude, 0}, arith.CompareIntFix: {bytecode.CompareIntFix, 0},
	arith.Eq: {bytecode.Eq, bytecode.EqI}, arith.Ne: {bytecode.Ne, bytecode.NeI},
	arith.Lt: {bytecode.Lt, bytecode.LtI}, arith.Le: {bytecode.Le, 0}, arith.Gt: {0, bytecode.GtI},
	arith.Abs: {bytecode.Abs, 0}, arith.Ceil: {bytecode.Ceil, 0}, arith.Round: {bytecode.Round, 0},
	arith.Sqrt: {bytecode.Sqrt, 0}, arith.Sin: {bytecode.Sin, 0}, arith.Cos: {bytecode.Cos, 0},
}

var branchForms = [...]forms{
	arith.Eq: {bytecode.JumpEq, bytecode.JumpEqI}, arith.Ne: {bytecode.JumpNe, bytecode.JumpNeI},
	arith.Lt: {bytecode.JumpLt, bytecode.JumpLtI}, arith.Le: {bytecode.JumpLe, 0},
	arith.Gt: {0, bytecode.JumpGtI}, arith.Ge: {},
}

// choose picks a form for a binary operation, and returns its two operands.
func (w *writer) choose(table []forms, op arith.Op, x, y ir.Operand) (chosen bytecode.Op, left, right int32) {
	if mirrored, ok := ir.Mirror(op); ok && x.IsConst() {
		op, x, y = mirrored, y, x
	}
	if y.IsConst() {
		switch {
		case op == arith.Sub:
			op, y.Const = arith.Add, -y.Const
		case op == arith.Le && y.Const < math.MaxInt32:
			op, y.Const = arith.Lt, y.Const+1
		case op == arith.Ge && y.Const > math.MinInt32:
			op, y.Const = arith.Gt, y.Const-1
		}
		if table[op].withConstant != 0 && (y.Const > 0 || !op.Divides()) {
			return table[op].withConstant, w.x(x), y.Const
		}
	}
	if table[op].onRegisters == 0 {
		op, _ = ir.Mirror(op)
		x, y = y, x
	}
	return table[op].onRegisters, w.x(x), w.y(y)
}

func (w *writer) arith(in *ir.Instr) {
	dst := w.regs[in.Dst]
	switch {
	case in.Arith.IsUnary():
		w.emit(valueForms[in.Arith].onRegisters, dst, w.x(in.X), 0)
	case in.Arith == arith.Sub && in.X.IsConst():
		w.emit(bytecode.SubFromI, dst, w.y(in.Y), in.X.Const)
	case in.Arith == arith.CompareFixInt:
		w.emit(bytecode.CompareIntFix, dst, w.y(in.Y), w.x(in.X))
		w.emit(bytecode.SubFromI, dst, dst, 0)
	default:
		op, left, right := w.choose(valueForms[:], in.Arith, in.X, in.Y)
		w.emit(op, dst, left, right)
	}
}

func (w *writer) branch(in *ir.Instr) {
	op, left, right := w.choose(branchForms[:], in.Arith, in.X, in.Y)
	w.emitJump(op, left, right, in.Label)
}
