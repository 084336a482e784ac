package check

import (
	"fmt"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// operator is one use of a binary operator.
type operator struct {
	kind  syntax.Kind
	at    source.Span
	token syntax.TokenIndex
}

func (op operator) isEquality() bool { return op.kind == syntax.Eq || op.kind == syntax.NotEq }

// primitives gives each operator's meaning on ints and, if it has one, on fixes.
var primitives = map[syntax.Kind]struct{ onInt, onFix arith.Op }{
	syntax.Plus:           {arith.Add, arith.Add},
	syntax.Minus:          {arith.Sub, arith.Sub},
	syntax.Star:           {arith.Mul, arith.FixMul},
	syntax.Slash:          {arith.Div, arith.FixDiv},
	syntax.Percent:        {arith.Mod, arith.Mod},
	syntax.SlashSlash:     {arith.Quo, arith.FixQuo},
	syntax.PercentPercent: {arith.Rem, arith.Rem},
	syntax.Amp:            {onInt: arith.And},
	syntax.Pipe:           {onInt: arith.Or},
	syntax.Shl:            {onInt: arith.Shl},
	syntax.Shr:            {onInt: arith.Shr},
	syntax.Eq:             {arith.Eq, arith.Eq},
	syntax.NotEq:          {arith.Ne, arith.Ne},
	syntax.Less:           {arith.Lt, arith.Lt},
	syntax.LessEq:         {arith.Le, arith.Le},
	syntax.Greater:        {arith.Gt, arith.Gt},
	syntax.GreaterEq:      {arith.Ge, arith.Ge},
}

func (c *checker) binary(e *syntax.Binary, x operand, hint *types.Type) operand {
	op := operator{e.Op, e.File.TokenSpan(e.OpAt), e.OpAt}
	switch e.Op {
	case syntax.KwThen:
		y, _ := fit(c.expr(e.Y, hint), hint)
		return c.then(x, y, op.at)
	case syntax.AndAnd, syntax.OrOr:
		return c.logical(op, x, e.Y)
	}
	x = c.single(x)
	return c.operate(op, x, c.rightOperand(op.kind, x.typ, e.Y))
}

// rightOperand checks e, which is a list if it is an array literal and the operator takes a list there.
func (c *checker) rightOperand(op syntax.Kind, left *types.Type, e syntax.Expr) operand {
	switch unparen(e).(type) {
	case *syntax.ArrayLit, *syntax.RepeatLit:
		if left != nil && left.Kind == types.KindStruct {
			return c.value(e, c.scope.listOperands[operatorKey{op: op, left: keyOf(left)}])
		}
		if left != nil && left.Kind == types.KindList && isEmptyLiteral(e) {
			return c.value(e, left) // so that the error is about the operator
		}
	}
	return c.value(e, nil)
}

func (c *checker) then(x, y operand, at source.Span) operand {
	if y.typ == nil {
		return y
	}
	result := operandOf(&tree.Then{Typed: tree.Typed{Type: y.typ, At: at}, X: x.expr, Y: y.expr})
	if x.value != nil {
		result.value = y.value
	}
	return result
}

func (c *checker) logical(op operator, x operand, right syntax.Expr) operand {
	side, errors := role{"each side of `%s`", op.kind.String()}, c.errors
	x = c.convert(c.single(x), types.Bool, side)
	leftFailed, isOr := c.errors > errors, op.kind == syntax.OrOr
	leftDecides := x.value != nil && (x.word() != 0) == isOr
	var y operand
	if leftDecides {
		y = c.unevaluatedValue(right, nil)
	} else {
		y = c.value(right, nil)
	}
	comparison, _ := x.node.(*syntax.Binary)
	switch {
	case leftFailed:
		// In "a || b" on two numbers, the choice of operator is the one mistake.
	case comparison != nil && comparison.Op.IsComparison() && isNumberLiteral(right):
		p := c.errorf(y.span(), "each side of `%v` must be a `bool`, but this is a number", op.kind)
		suggestFix(p, "repeat the comparison: `%s`", fmt.Sprint(quote(comparison.X), " ", comparison.Op, " ", quote(right)))
	default:
		y = c.convert(y, types.Bool, side)
	}
	if x.typ == nil || y.typ != types.Bool {
		return c.invalid()
	}
	result := operandOf(&tree.Logical{Typed: tree.Typed{Type: types.Bool, At: op.at}, IsOr: isOr, X: x.expr, Y: y.expr})
	if x.value != nil && y.value != nil {
		if result.value = y.value; leftDecides {
			result.value = x.value
		}
	}
	return result
}

// operate applies an operator other than &&, || and then.
func (c *checker) operate(op operator, x, y operand) operand {
	if x.typ == nil || y.typ == nil {
		return c.invalid()
	}
	meaning := primitives[op.kind]
	resultOr := func(t *types.Type) tree.Typed {
		if op.kind.IsComparison() {
			t = types.Bool
		}
		return tree.Typed{Type: t, At: op.at}
	}
	switch {
	case x.typ == types.Int && y.typ == types.Int:
		return c.primitive(meaning.onInt, resultOr(types.Int), x, y)
	case isNumber(x.typ) && isNumber(y.typ) && meaning.onFix != 0:
		x, _ = fit(x, types.Fix)
		y, _ = fit(y, types.Fix)
		if x.typ != y.typ && op.kind.IsComparison() {
			return c.compareMixed(meaning.onFix, op.at, x, y)
		}
		return c.primitive(meaning.onFix, resultOr(types.Fix), c.toFix(x, op.at), c.toFix(y, op.at))
	case op.isEquality() && hasEquality(x.typ, y.typ):
		return c.primitive(meaning.onInt, resultOr(nil), x, y)
	case x.typ == types.String && y.typ == types.String && op.kind.IsComparison():
		return c.orderStrings(meaning.onInt, op.at, x, y)
	case x.typ == types.String && y.typ == types.String && op.kind == syntax.Plus:
		return c.concat(op.at, x, y)
	}
	if result, found := c.overload(op, x, y); found {
		return result
	}
	if result, found := c.scaleByInt(op, x, y); found {
		return result
	}
	c.reportNoOperator(op, x, y)
	return c.invalid()
}

// hasEquality reports whether two types have a built-in ==.
func hasEquality(x, y *types.Type) bool {
	return x.IsScalar() && !x.IsCollection() && types.Identical(x, y) || x.Kind == types.KindTask && y.Kind == types.KindTask
}

// scaleByInt multiplies or divides a fix2 by an int, which goes through to_fix. It
// is no operator of the library, since that would take the literals that go to
// "fix2 * fix", and saves hold those as fixes.
func (c *checker) scaleByInt(op operator, x, y operand) (result operand, found bool) {
	switch fix2 := c.scope.core().types["fix2"].Type; {
	case x.typ == fix2 && y.typ == types.Int && (op.kind == syntax.Star || op.kind == syntax.Slash):
		return c.overload(op, x, c.toFix(y, op.at))
	case x.typ == types.Int && y.typ == fix2 && op.kind == syntax.Star:
		return c.overload(op, c.toFix(x, op.at), y)
	}
	return operand{}, false
}

func (c *checker) toFix(x operand, at source.Span) operand {
	if x.typ == types.Fix {
		return x
	}
	return c.primitive(arith.ToFix, tree.Typed{Type: types.Fix, At: at}, x)
}

func (c *checker) compareMixed(comparison arith.Op, at source.Span, x, y operand) operand {
	order := arith.CompareIntFix
	if x.typ == types.Fix {
		order = arith.CompareFixInt
	}
	sign := c.primitive(order, tree.Typed{Type: types.Int, At: at}, x, y)
	return c.primitive(comparison, tree.Typed{Type: types.Bool, At: at}, sign, scalar(types.Int, 0, at))
}

// overload calls the operator declared for the operands' types or, failing that,
// for what they convert to.
func (c *checker) overload(op operator, x, y operand) (result operand, found bool) {
	for _, sides := range [...][2]*types.Type{{x.typ, y.typ}, {widened(x), widened(y)}} {
		f := c.scope.operator(op.kind, sides[0], sides[1])
		if f == nil {
			continue
		}
		if !c.isCallable(f, op.at) {
			return c.invalid(), true
		}
		x, _ = fit(x, sides[0])
		y, _ = fit(y, sides[1])
		if f.scope.level == levelCore && op.kind == syntax.Slash && x.value == nil {
			c.checkDivisor(y, op.at)
		}
		return c.invoke(f, []operand{x, y}, op.at, c.token(op.token)), true
	}
	return operand{}, false
}

// widened returns the other type that x converts to, or else its own.
func widened(x operand) *types.Type {
	if x.typ.Kind == types.KindTask {
		return types.Task
	}
	return commonType(x, types.Fix)
}

func (c *checker) unary(e *syntax.Unary) operand {
	x := c.expr(e.X, nil)
	if e.Op != syntax.KwAwait || x.typ != types.None {
		x = c.single(x)
	}
	typed := tree.Typed{Type: x.typ, At: e.Lead()}
	switch {
	case x.typ == nil:
	case e.Op == syntax.KwAwait:
		return c.await(e, x)
	case e.Op == syntax.Minus && isNumber(x.typ):
		negated := c.primitive(arith.Neg, typed, x)
		if isNumberLiteral(e) && negated.value != nil {
			return scalar(x.typ, negated.word(), e.Span())
		}
		return negated
	case e.Op == syntax.Bang && x.typ == types.Bool:
		return c.primitive(arith.Not, typed, x)
	case e.Op == syntax.Tilde && x.typ == types.Int:
		return c.primitive(arith.Complement, typed, x)
	default:
		c.reportNoUnary(e, x)
	}
	return c.invalid()
}

func isNumberLiteral(e syntax.Expr) bool {
	_, isFix := withoutSign(e).(*syntax.FixLit)
	return isFix || isIntLiteral(e)
}
