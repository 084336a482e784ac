package check

import (
	"fmt"
	"strconv"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/vm/fix"
)

// role names the place of a value for messages, without building text until one is needed.
type role struct {
	// text takes name, if there is one, as %s.
	text, name string
}

func (r role) String() string {
	if r.name == "" {
		return r.text
	}
	return fmt.Sprintf(r.text, r.name)
}

const roleTarget = "the value for `%s`"

var roleTicks = role{text: "the number of ticks to wait"}

// expect checks e as a value of type want, or of any type if want is nil.
func (c *checker) expect(e syntax.Expr, want *types.Type, r role) operand {
	x := c.value(e, want)
	if want == nil {
		return x
	}
	return c.convert(x, want, r)
}

// convert returns x as a value of type want.
func (c *checker) convert(x operand, want *types.Type, r role) operand {
	if converted, fits := fit(x, want); fits {
		return converted
	}
	if x.typ != nil && want != nil {
		p := c.errorf(x.span(), "%v must be %s, but this is %s", r, describe(want), describe(x.typ))
		c.explainMismatch(p, x, want, r)
	}
	c.failures++
	return operand{node: x.node}
}

// fit converts x to want, if the language does that by itself.
func fit(x operand, want *types.Type) (converted operand, fits bool) {
	switch {
	case x.typ == nil || want == nil:
	case assignable(x.typ, want):
		return x, true
	case want == types.Fix && isIntLiteral(x.node) && x.value != nil && fitsFix(x.word()):
		converted = scalar(types.Fix, int32(fix.FromInt(x.word())), x.span())
		converted.node = x.node
		return converted, true
	}
	return x, false
}

func assignable(from, to *types.Type) bool {
	return types.Identical(from, to) || to == types.Task && from.Kind == types.KindTask
}

func fitsFix(n int32) bool { return fix.FromInt(n).Floor() == n }

// isIntLiteral reports whether e is an int literal, negated or not.
func isIntLiteral(e syntax.Expr) bool {
	_, ok := withoutSign(e).(*syntax.IntLit)
	return ok
}

func withoutSign(e syntax.Expr) syntax.Expr {
	for {
		e = unparen(e)
		negated, ok := e.(*syntax.Unary)
		if !ok || negated.Op != syntax.Minus {
			return e
		}
		e = negated.X
	}
}

// explainMismatch adds help on how to turn x into a want.
func (c *checker) explainMismatch(p *source.Problem, x operand, want *types.Type, r role) {
	from := x.typ
	switch {
	case from == types.Int && want == types.Fix:
		explainIntToFix(p, x)
	case from == types.Fix && want == types.Int:
		c.explainFixToInt(p, x, r)
	case (from.Kind == types.KindTask || from.Kind == types.KindChannel) && from.Elem != nil && assignable(from.Elem, want):
		if from.Kind == types.KindTask {
			suggestFix(p, "to get the task's result, write `%s`", "await "+quote(x.node))
		} else {
			suggestFix(p, "to take a value from the channel, write `%s`", "receive("+quote(x.node)+")")
		}
	case want.Kind == types.KindList && from.Kind == types.KindArray:
		p.Helpf("only an array that is written out, such as `[1, 2]`, becomes a list: declare this as a `%v`, or `push` its elements in a `for` loop", want)
	case want.Kind == types.KindArray && from.Kind == types.KindList:
		p.Helpf("a list never turns into an array: use `%v` on both sides", from)
	case want.IsCollection() && from.Kind == want.Kind:
		p.Helpf("the types of the elements must be the same: make a new one, and convert them in a `for` loop")
	case want.Kind == types.KindMap:
		p.Helpf("a map starts empty, as `%v()`, and is filled with `m[key] = value;`", want)
	case want.Kind == types.KindEnum && len(want.Members) > 0:
		p.Helpf("name a member, as in `%s.%s`, or take one by its index: `%[1]s.all()[i]`", want.Name, want.Members[0])
	case from.Kind == types.KindEnum && want == types.Int:
		suggestFix(p, "a member is not a number: for its place in the enum, write `%s`", quoteOperand(x.node)+".index()")
	case want == types.Bool:
		explainToBool(p, x)
	case from.Kind == types.KindTask && want.Kind == types.KindTask:
		p.Helpf("to hold any task, declare the variable as a plain `task`, as in `var t: task = ...;`")
	case from == types.Bool && isNumber(want):
		p.Helpf("a bool is not a number: choose one with `if`")
	case from == types.String && isNumber(want):
		p.Helpf("write the number without quotes, or read it from the string with `var n, ok = text.to_int();`")
	case want == types.String:
		suggestFix(p, "text stands in double quotes; to turn a value into text, write `%s`", `f"{`+quote(x.node)+`}"`)
	case from.Kind == types.KindArray && want.Kind == types.KindArray && from.Len != want.Len:
		p.Helpf("the length is part of an array's type: give exactly %s", count(int(want.Len), "element"))
	case from.Kind == types.KindStruct && from.Name == want.Name:
		p.Helpf("the script's own `%s` is not the library's: give it another name", want.Name)
	case want.Kind == types.KindStruct:
		c.explainToStruct(p, x, want)
	case c.isVector(from) && isNumber(want):
		p.Helpf("take one part, such as `%s.x`", quoteOperand(x.node))
	case (from.Kind == types.KindArray || from.Kind == types.KindList) && assignable(from.Elem, want):
		p.Helpf("take one element, such as `%s[0]`", quoteOperand(x.node))
	case want.Kind == types.KindTask:
		p.Helpf("a task comes from `spawn`; a `global` of type `%v` starts as the empty handle", want)
	case from.Kind == types.KindTask:
		p.Helpf("`spawn` gives a handle to the new task: keep it in a variable of type `task`")
	}
}

func isNumber(t *types.Type) bool { return t == types.Int || t == types.Fix }

func (c *checker) isVector(t *types.Type) bool {
	return t.Kind == types.KindStruct && c.scope.core().byType[t] != nil
}

func explainIntToFix(p *source.Problem, x operand) {
	if isIntLiteral(x.node) {
		p.Helpf("this does not fit: a fix stays below 8388608, and `to_fix` would wrap it")
		return
	}
	suggestFix(p, "convert it: `%s`", "to_fix("+quote(unparen(x.node))+")")
	if division, ok := unparen(x.node).(*syntax.Binary); ok && division.Op == syntax.Slash {
		suggestFix(p, "dividing ints drops the fraction, so convert first: `%s`", "to_fix("+quote(division.X)+") / "+quote(division.Y))
	}
}

func (c *checker) explainFixToInt(p *source.Problem, x operand, r role) {
	const ticksPerSecond = 60
	_, isLiteral := withoutSign(x.node).(*syntax.FixLit)
	switch {
	case isLiteral && r == roleTicks && x.value != nil:
		ticks := fix.Fix(x.word()).Mul(fix.FromInt(ticksPerSecond)).Round()
		suggestFix(p, "`wait` counts whole ticks, not seconds: at 60 ticks a second, write `%s`", strconv.Itoa(int(ticks)))
	case isLiteral && x.value != nil && x.word()%int32(fix.One) == 0:
		suggestFix(p, "write it without the point: `%s`", strconv.Itoa(int(fix.Fix(x.word()).Floor())))
	case isLiteral:
		p.Helpf("an int has no fraction: write a whole number")
	default:
		suggestFix(p, "round it with `%s`, `.floor()` or `.ceil()`", quoteOperand(x.node)+".round()")
	}
	if r.text == roleTarget {
		p.Notef("to let `%s` hold fractions, make it a fix where it is declared: write `0.0` for `0`, or `fix` for `int`", r.name)
	}
}

func explainToBool(p *source.Problem, x operand) {
	text := quoteOperand(x.node)
	switch x.typ.Kind {
	case types.KindInt, types.KindFix:
		if x.value != nil && isIntLiteral(x.node) {
			suggestFix(p, "a number is neither true nor false: write `%s`", strconv.FormatBool(x.word() != 0))
		} else {
			suggestFix(p, "a number is neither true nor false: compare it, as in `%s`", text+" != 0")
		}
	case types.KindString:
		suggestFix(p, "compare it, as in `%s`", text+` != ""`)
	case types.KindList, types.KindMap:
		suggestFix(p, "to ask whether it holds anything, write `%s`", text+".len() > 0")
	case types.KindTask:
		suggestFix(p, "to ask whether the task is alive, write `%s`", text+".is_running()")
	default:
		p.Helpf("only `true` and `false` are conditions: compare something, or call a function that gives a bool")
	}
}

func (c *checker) explainToStruct(p *source.Problem, x operand, want *types.Type) {
	text := quoteOperand(x.node)
	switch s := c.scope.structOf(want); {
	case c.isVector(want) && c.isVector(x.typ) && want.Fields[0].Type == types.Int:
		suggestFix(p, "round it with `%s`, `.floor()` or `.ceil()`", text+".round()")
	case c.isVector(want) && c.isVector(x.typ):
		suggestFix(p, "convert it: `%s`", text+".to_fix()")
	case s != nil:
		p.Helpf("build one from its fields: `%s(%s)`", s.Name, s.listFields())
	}
}
