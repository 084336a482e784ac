package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

func (c *checker) reportNoOperator(op operator, x, y operand) {
	hasStruct := x.typ.Kind == types.KindStruct || y.typ.Kind == types.KindStruct
	if hasStruct && (c.incomplete&functionNames != 0 || c.suppressed[op.kind.String()]) {
		return
	}
	p := c.errorf(op.at, "can't use `%v` on %s and %s", op.kind, describe(x.typ), describe(y.typ))
	either := func(kind types.Kind) bool { return x.typ.Kind == kind || y.typ.Kind == kind }
	isBitwise := primitives[op.kind].onFix == 0
	switch {
	case x.typ == types.Bool && y.typ == types.Bool && (op.kind == syntax.Amp || op.kind == syntax.Pipe):
		doubled := op.kind.String() + op.kind.String()
		if p.Helpf("bools are joined with `%s`", doubled); op.at.Text() == op.kind.String() {
			p.Replace(doubled)
		}
	case isBitwise:
		p.Helpf("`%v` works on the bits of two ints", op.kind)
	case either(types.KindList) || either(types.KindMap):
		explainOnCollection(p, op, x, y)
	case x.typ == types.String && y.typ == types.String:
		p.Helpf("strings have `+` and the comparisons; `replace(old, \"\")` takes a part out")
	case either(types.KindString) && op.kind == syntax.Star:
		p.Helpf("to repeat a string, call its `repeat(n)`; to put a value in text, write `f\"hp {hp}\"`")
	case either(types.KindString) && !op.kind.IsComparison():
		other := y
		if x.typ != types.String {
			other = x
		}
		p.Helpf("only a string is added to a string; put other values in an f-string: `f\"... {%s}\"`", quote(other.node))
	case either(types.KindString) && either(types.KindEnum):
		p.Helpf("compare it with a member, which has no quotes; `f\"{value}\"` gives a member's name")
	case x.typ.Kind == types.KindEnum && y.typ.Kind == types.KindEnum && x.typ != y.typ:
		p.Helpf("a member compares only with those of its own enum")
	case either(types.KindEnum) && !hasStruct:
		p.Helpf("a member is not a number, and has only `==` and `!=`; its `index()` is an int")
	case hasResult(x.typ):
		p.Helpf("to use the task's result, write `await %s`", quote(x.node))
	case hasResult(y.typ):
		p.Helpf("to use the task's result, write `await %s`", quote(y.node))
	case either(types.KindTask) && op.isEquality():
		p.Helpf("to ask whether a task is alive, call its `is_running()`")
	case hasStruct:
		c.explainNoOverload(p, op, x, y)
	case either(types.KindArray):
		p.Helpf("go through the elements in a `for` loop")
	case either(types.KindBool):
		p.Helpf("a bool is not a number: choose one with `if`, and compare a bool only with `true` or `false`")
	case either(types.KindString):
		p.Helpf("a string compares only with another string: `f\"{value}\"` makes one, and `to_int()` reads a number from one")
	case either(types.KindChannel):
		p.Helpf("values go in with `send(ch, value)` and come out with `receive(ch)`")
	}
}

func explainOnCollection(p *source.Problem, op operator, x, y operand) {
	switch {
	case op.isEquality() && isEmptyLiteral(y.node):
		p.Helpf("to ask whether it is empty, write `%s.len() %v 0`", quoteOperand(x.node), op.kind)
	case op.kind.IsComparison():
		p.Helpf("lists and maps have no `%v`: compare their `len()`, and then their elements in a `for` loop", op.kind)
	case x.typ == types.String || y.typ == types.String && x.typ.Elem != types.String:
		p.Helpf("put it in an f-string, as in `f\"items: {xs}\"`, or call a list's `join(\", \")`")
	case op.kind == syntax.Plus && x.typ.Kind == types.KindList:
		p.Helpf("add one element with `%s.push(value);`, and several in a `for` loop", quoteOperand(x.node))
	default:
		p.Helpf("go through the elements in a `for` loop")
	}
}

func hasResult(t *types.Type) bool { return t.Kind == types.KindTask && t.Elem != nil }

func (c *checker) explainNoOverload(p *source.Problem, op operator, x, y operand) {
	exists := func(left, right *types.Type) bool { return c.scope.operator(op.kind, left, right) != nil }
	vectors := c.isVector(x.typ) && c.isVector(y.typ)
	switch {
	case y.typ == types.Int && exists(x.typ, types.Fix):
		suggestFixAt(p, y.span(), "convert the int: `%s`", "to_fix("+quote(y.node)+")")
	case x.typ == types.Int && exists(types.Fix, y.typ):
		suggestFixAt(p, x.span(), "convert the int: `%s`", "to_fix("+quote(x.node)+")")
	case vectors && x.typ != y.typ:
		p.Helpf("use one kind of vector: `.round()` turns a `fix2` into an `int2`")
	case vectors && op.kind == syntax.Star:
		p.Helpf("write `a.dot(b)` for the dot product, or `a.hadamard(b)` to multiply part by part")
	case c.isVector(x.typ) && op.kind.IsComparison() && !op.isEquality():
		p.Helpf("compare one part, such as `.x`, or the `.magnitude_squared()`")
	case c.isVector(x.typ) && isNumber(y.typ) && (op.kind == syntax.Plus || op.kind == syntax.Minus):
		p.Helpf("use a vector on both sides, as in `%v(%s, 0)`, or change one part, such as `.x`", x.typ, quote(y.node))
	case op.kind.IsComparison():
		p.Helpf("compare the fields, or declare it: `fn %v %v %v(a, b) -> bool { ... }`", x.typ, op.kind, y.typ)
	default:
		p.Helpf("work on the fields, or declare it: `fn %v %v %v(a, b) -> %[1]v { ... }`", x.typ, op.kind, y.typ)
	}
}

func (c *checker) reportNoUnary(e *syntax.Unary, x operand) {
	p := c.errorf(e.Span(), "can't use `%v` on %s", e.Op, describe(x.typ))
	text := quoteOperand(x.node)
	switch {
	case x.typ == types.Bool:
		suggestFix(p, "the opposite of a bool is `%s`", "!"+text)
	case e.Op == syntax.Bang && isNumber(x.typ):
		suggestFix(p, "a number is neither true nor false: compare it, as in `%s`", "("+text+" == 0)")
	case e.Op == syntax.Bang:
		p.Helpf("`!` takes a bool")
	case e.Op == syntax.Tilde:
		p.Helpf("`~` flips the bits of an int")
	case c.isVector(x.typ):
		suggestFix(p, "to turn a vector round, write `%s`", "("+text+" * -1)")
	default:
		p.Helpf("`-` takes an int or a fix")
	}
}
