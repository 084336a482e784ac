package opt

import (
	"math/bits"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/vm/fix"
)

// fold simplifies an instruction by what is known of its operands. One that would fault stays.
func (n *numberer) fold(in *ir.Instr) {
	switch in.Op {
	case ir.Arith:
		n.fuseComparison(in)
		foldArith(in)
	case ir.Branch:
		n.fuseComparison(in)
		n.foldBranch(in)
	case ir.Load, ir.Store, ir.Read, ir.Write:
		n.foldPlace(in)
	case ir.Check:
		if in.X.IsConst() && uint32(in.X.Const) < uint32(in.Y.Const) {
			*in = ir.Instr{}
		}
	case ir.Assert:
		if in.X.IsConst() && in.X.Const != 0 {
			*in = ir.Instr{}
		}
	default:
	}
}

// fuseComparison turns a test of a comparison's result into that comparison.
func (n *numberer) fuseComparison(in *ir.Instr) {
	state := &n.regs[in.X.Reg]
	if in.Arith != arith.Eq && in.Arith != arith.Ne || in.Y != ir.Constant(0) || state.test == 0 ||
		!n.holds(fact{state.x, state.setAt}) || !n.holds(fact{state.y, state.setAt}) {
		return
	}
	test := state.test
	if in.Arith == arith.Eq {
		test = ir.Negate(test)
	}
	in.Arith, in.X, in.Y = test, state.x.Operand, state.y.Operand
}

func (n *numberer) foldBranch(in *ir.Instr) {
	if !in.X.IsConst() || !in.Y.IsConst() {
		return
	}
	n.changedFlow = true
	if taken, _ := arith.Eval(in.Arith, in.X.Const, in.Y.Const); taken != 0 {
		*in = ir.Instr{Op: ir.Jump, Label: in.Label, Site: in.Site}
	} else {
		*in = ir.Instr{}
	}
}

func (n *numberer) foldPlace(in *ir.Instr) {
	if in.Y.IsConst() && uint32(in.Y.Const) < uint32(in.Place.Extent) {
		in.Place.Offset += in.Y.Const
		in.Place.Extent, in.Y = 0, ir.Operand{}
	}
	if in.Op == ir.Load && in.Place.Space == bytecode.InConstants && in.Place.Extent == 0 {
		becomeMove(in, ir.Constant(n.constants[in.Place.Offset]))
	}
}

func becomeMove(in *ir.Instr, from ir.Operand) {
	*in = ir.Instr{Op: ir.Move, Dst: in.Dst, X: from, Site: in.Site}
}

func foldArith(in *ir.Instr) {
	if in.X.IsConst() && in.Y.IsConst() {
		if result, ok := arith.Eval(in.Arith, in.X.Const, in.Y.Const); ok {
			becomeMove(in, ir.Constant(result))
		}
		return
	}
	if mirrored, ok := ir.Mirror(in.Arith); ok && in.X.IsConst() {
		in.Arith, in.X, in.Y = mirrored, in.Y, in.X
	}
	if !in.Y.IsConst() || in.Arith.IsUnary() {
		return
	}
	// Euclidean division by a power of two is exactly a shift, negative numbers included.
	if c := in.Y.Const; c > 0 && c&(c-1) == 0 && in.Arith == arith.Div {
		in.Arith, in.Y.Const = arith.Shr, int32(bits.TrailingZeros32(uint32(c)))
	} else if c > 0 && c&(c-1) == 0 && in.Arith == arith.Mod {
		in.Arith, in.Y.Const = arith.And, c-1
	}
	switch op, c := in.Arith, in.Y.Const; {
	case isIdentity(op, c):
		becomeMove(in, in.X)
	case c == 0 && (op == arith.Mul || op == arith.FixMul || op == arith.And):
		becomeMove(in, in.Y)
	}
}

func isIdentity(op arith.Op, right int32) bool {
	switch op {
	case arith.Add, arith.Sub, arith.Or, arith.Shl, arith.Shr:
		return right == 0
	case arith.Mul, arith.Quo:
		return right == 1
	case arith.FixMul, arith.FixDiv:
		return right == int32(fix.One)
	default:
		return false
	}
}
