package lower

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

func (l *lowerer) assert(e *tree.Assert) {
	var sides []ir.Value
	var holds ir.Operand
	if e.ShowsSides {
		holds, sides = l.comparison(e.Cond)
	} else {
		holds = l.word(e.Cond)
	}
	l.at(e.At)
	if sides == nil && e.Message == nil {
		l.emit(ir.Instr{Op: ir.Assert, X: holds})
		return
	}
	outer, past := l.live, l.fn.NewLabel()
	l.branchOn(holds, true, past)
	message := scalar(types.String, ir.Constant(0))
	if e.Message != nil {
		for _, side := range sides {
			l.hold(side)
		}
		message = l.value(e.Message)
		l.release(outer)
	}
	l.at(e.At)
	l.routine(bytecode.AssertFailed, types.None, append([]ir.Value{message}, sides...)...)
	l.mark(past)
}

// comparison computes a comparison, and also returns the two values that it compared.
func (l *lowerer) comparison(e tree.Expr) (result ir.Operand, sides []ir.Value) {
	binary, isPrimitive := e.(*tree.Binary)
	if !isPrimitive {
		sides = l.operands(nil, argumentsOf(e))
		return l.invoke(e, sides).Words[0], sides
	}
	if isOrdering(binary.X) {
		result, sides = l.comparison(binary.X)
		return l.arith(binary.Op, result, ir.Constant(0)), sides
	}
	sides = l.operands(nil, []tree.Expr{binary.X, binary.Y})
	return l.arith(binary.Op, sides[0].Words[0], sides[1].Words[0]), sides
}

// isOrdering reports whether e is the first half of a comparison, which gives -1, 0 or 1.
func isOrdering(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Binary:
		return e.Op == arith.CompareIntFix || e.Op == arith.CompareFixInt
	case *tree.Runtime:
		return e.Routine == bytecode.StringCompare
	}
	return false
}
