package check

import (
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// operatorAssert is an assert of a comparison that the script declares.
type operatorAssert struct {
	assert   *tree.Assert
	operator *tree.Func
}

func (c *checker) assert(args []operand, typed tree.Typed) operand {
	checked := &tree.Assert{Typed: typed, Cond: args[0].expr}
	if len(args) > 1 {
		checked.Message = args[1].expr
	}
	comparison, ok := unparen(args[0].node).(*syntax.Binary)
	checked.ShowsSides = ok && comparison.Op.IsComparison()
	if call, ok := checked.Cond.(*tree.Call); ok && checked.ShowsSides {
		c.operatorAsserts = append(c.operatorAsserts, operatorAssert{checked, call.Func})
	}
	return operandOf(checked)
}

// hideSidesAcrossWaits leaves out the operands of an operator that can wait, since
// a save that is made inside it does not hold them. It needs spreadYields.
func (c *checker) hideSidesAcrossWaits() {
	waits := map[*tree.Func]bool{}
	for _, f := range c.funcs {
		if f.Kind == KindOperator {
			waits[f.code] = f.yields
		}
	}
	for _, a := range c.operatorAsserts {
		a.assert.ShowsSides = !waits[a.operator]
	}
}
