package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// constContext is a place that needs a constant.
type constContext struct {
	role role
	// help says what to do about an expression that is not one.
	help    string
	refused bool
	// skipping is set in a part that is not computed, where a division by zero does no harm.
	skipping bool
}

// unevaluatedValue checks what is known not to be computed: a side of && or ||, or an arm of a match.
func (c *checker) unevaluatedValue(e syntax.Expr, hint *types.Type) operand {
	if d := c.constContext; d != nil && !d.skipping {
		d.skipping = true
		defer func() { d.skipping = false }()
	}
	return c.value(e, hint)
}

// constant checks e as a constant of type want, or of any type if want is nil.
// If the result has no value, an error has been reported.
func (c *checker) constant(e syntax.Expr, want *types.Type, r role, help string) operand {
	outer, failures := c.constContext, c.failures
	c.constContext = &constContext{role: r, help: help}
	x := c.expect(e, want, r)
	if x.value == nil && c.failures == failures {
		c.refuseInConstant(e.Span(), "`%s` is known only while the script runs", quote(e))
	}
	if c.constContext = outer; x.value != nil && want != nil {
		x.typ = want
	}
	return x
}

// refuseInConstant reports whether a constant is needed here, and if so gives
// the error, once for each constant.
func (c *checker) refuseInConstant(at source.Span, format string, args ...any) bool {
	d := c.constContext
	if d == nil {
		return false
	}
	if c.failures++; !d.refused {
		d.refused = true
		c.errorf(at, "%v must be a constant, but "+format, append([]any{d.role}, args...)...).Help = d.help
	}
	return true
}

// mayCompute reports whether there is room in the budget for a value of type t.
func (c *checker) mayCompute(t *types.Type, at source.Span) bool {
	return c.spend(c.stepBudget(), c.sizeOf(t).cost(), at)
}

// mayCompare is mayCompute for a comparison with the constant string x.
func (c *checker) mayCompare(x operand, at source.Span) bool {
	return c.spend(c.stepBudget(), int64(len(x.value.Text(x.word()))/bytesPerStep), at)
}

func (c *checker) stepBudget() *budget {
	if c.constContext == nil {
		return &c.budgets.folding
	}
	return &c.budgets.evaluation
}

func allConstant(list []operand) bool {
	return !slices.ContainsFunc(list, func(x operand) bool { return x.value == nil })
}

func valuesOf(list []operand) []types.Value {
	values := make([]types.Value, len(list))
	for i, x := range list {
		values[i] = *x.value
	}
	return values
}

// composite builds a struct or array of type t.
func (c *checker) composite(t *types.Type, parts []operand, at source.Span) operand {
	result := operandOf(&tree.Composite{Typed: tree.Typed{Type: t, At: at}, Parts: exprsOf(parts)})
	if c.mayCompose(t, parts, at) {
		result.value, result.zeroID = new(join(t, valuesOf(parts))), c.zeroIDOf(parts)
	}
	return result
}

// mayCompose reports whether a struct or array of these parts is a constant that there is room for.
func (c *checker) mayCompose(t *types.Type, parts []operand, at source.Span) bool {
	return allConstant(parts) && (!t.HasCollections || c.constContext != nil && c.mayGather(parts, 1, at)) && c.mayCompute(t, at)
}

// primitive applies op to one or two operands.
func (c *checker) primitive(op arith.Op, typed tree.Typed, operands ...operand) operand {
	x, y := operands[0], operands[len(operands)-1]
	result := operand{typ: typed.Type}
	if op.IsUnary() {
		result.expr = &tree.Unary{Typed: typed, Op: op, X: x.expr}
	} else {
		result.expr = &tree.Binary{Typed: typed, Op: op, X: x.expr, Y: y.expr}
	}
	switch {
	case x.value != nil && y.value != nil && (x.typ != types.String || c.mayCompare(x, typed.At)):
		word, foldError := apply(op, x.typ, *x.value, *y.value)
		if c.reportFoldError(foldError, typed.At) {
			result.value = new(wordValue(word))
		}
	case op.Divides():
		c.checkDivisor(y, typed.At)
	}
	return result
}

func (c *checker) checkDivisor(y operand, at source.Span) {
	if y.value != nil && y.word() == 0 {
		c.reportFoldError(dividesByZero, at)
	}
}

// foldCall returns the value of a call of a library's function, if that is constant.
func (c *checker) foldCall(f *function, args []operand, at source.Span) *types.Value {
	if f.scope == c.scope || f.code == nil || f.Type.Kind == types.KindTuple || !allConstant(args) {
		return nil
	}
	var run interpreter
	result := run.call(f.code, valuesOf(args))
	if run.foldError == notConstant {
		return nil
	}
	if run.stopped() {
		result = types.Value{Words: make([]int32, f.Type.Words)}
	}
	if c.reportFoldError(run.foldError, at) {
		return &result
	}
	if c.constContext != nil {
		c.constContext.refused = true
	}
	return nil
}

// reportFoldError reports t, as an error where a constant is needed and otherwise
// as a warning. It returns whether there is a value to go on with.
func (c *checker) reportFoldError(t foldError, at source.Span) bool {
	if t == noFoldError || c.constContext != nil && c.constContext.skipping {
		return true
	}
	says := foldErrors[t]
	if c.constContext != nil {
		c.errorf(at, "%s", says.what).Help = says.help
		return false
	}
	c.warnf(at, "%s, so %s", says.what, says.outcome).Help = says.help
	return t == overflows
}

var foldErrors = [...]struct{ what, outcome, help string }{
	overflows: {
		"this constant arithmetic overflows", "the value wraps round",
		"an int stays between -2147483648 and 2147483647, and a fix between -8388608 and 8388608",
	},
	dividesByZero: {
		"this is a division by zero", "its task will fault",
		"divide by something else; a fix between -1/256 and 1/256 is zero too",
	},
	negativeRoot: {"this takes the square root of a negative number", "its task will fault", "take the root of its `.abs()`"},
}
