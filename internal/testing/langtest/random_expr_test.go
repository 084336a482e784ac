package langtest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
)

// expression's text can stand as any operand, and its eval returns fresh memory.
type expression struct {
	text string
	typ  *types.Type
	eval func(*activation) value
}

func texts(list []expression) string {
	return joinTexts(list, func(e expression) string { return e.text })
}

func evalAll(a *activation, list []expression) (words value) {
	for _, e := range list {
		words = append(words, e.eval(a)...)
	}
	return words
}

func (g *generator) expressions(depth int, of ...*types.Type) (list []expression) {
	for _, t := range of {
		list = append(list, g.expression(t, depth))
	}
	return list
}

func (g *generator) expression(t *types.Type, depth int) expression {
	for {
		var e expression
		switch choice := g.IntN(25); {
		case depth <= 0 && choice < 5, choice == 0:
			e = g.literal(t)
		case depth <= 0, choice < 6:
			e = g.place(t, depth).read()
		case choice < 10:
			e = g.callGiving(t, depth)
		case choice < 11:
			e = g.partOfValue(t, depth)
		case choice < 12:
			e = g.detour(t, depth)
		case choice < 16:
			e = g.methodGiving(t, depth)
		case choice < 17:
			e = g.matchValue(t, depth)
		case t.IsScalar() && !t.IsCollection():
			e = g.operation(t, depth)
		default:
			e = g.composite(t, func(part *types.Type) expression { return g.expression(part, depth-1) })
		}
		if e.eval != nil {
			return e
		}
	}
}

var literalTexts = []string{"", "a", "b é"}

func (g *generator) literal(t *types.Type) expression {
	var word int32
	switch t.Kind {
	case types.KindInt:
		word = pick(g.Rand, g.Int32N(5), g.Int32N(40)-20, g.Int32N(40)-20, 1<<g.IntN(31), pick[int32](g.Rand, math.MinInt32, math.MaxInt32, -1))
	case types.KindFix:
		word = pick(g.Rand, g.Int32N(4000)-2000, (g.Int32N(9)-4)*128, 1<<g.IntN(31), math.MaxInt32)
	case types.KindBool:
		word = g.Int32N(2)
	case types.KindString:
		word = g.Int32N(int32(len(literalTexts)))
	case types.KindEnum:
		word = g.Int32N(int32(len(t.Members)))
	case types.KindChannel:
		return boxing("box", box, g.literal(types.Int))
	default:
		return g.composite(t, g.literal)
	}
	return g.constant(t, word)
}

func (g *generator) constant(t *types.Type, word int32) expression {
	text := g.format(value{word}, t)
	if t.Kind == types.KindEnum {
		text = t.Name + "." + text
	}
	if word < 0 {
		text = "(" + text + ")"
	}
	return expression{text, t, func(*activation) value { return value{word} }}
}

func boxing(function string, result *types.Type, e expression) expression {
	return expression{function + "(" + e.text + ")", result, e.eval}
}

func (g *generator) composite(t *types.Type, part func(*types.Type) expression) expression {
	switch {
	case t.IsCollection():
		return g.newCollection(t, part)
	case t.Kind == types.KindStruct && g.oneIn(3):
		return g.byName(t, part)
	case t.Kind == types.KindArray && g.oneIn(4):
		e := g.repeated(part(t.Elem), t.Len)
		return expression{e.text, t, e.eval}
	}
	var parts []expression
	for _, field := range t.Fields {
		parts = append(parts, part(field.Type))
	}
	for range t.Len {
		parts = append(parts, part(t.Elem))
	}
	text := t.Name + "(" + texts(parts) + ")"
	if t.Kind == types.KindArray {
		text = "[" + texts(parts) + "]"
	}
	return expression{text, t, func(a *activation) value { return evalAll(a, parts) }}
}

func (g *generator) callGiving(t *types.Type, depth int) expression {
	f := g.callee(func(f *function) bool { return slices.Equal(f.results, []*types.Type{t}) })
	if f == nil {
		return expression{}
	}
	call := g.call(f, depth)
	call.typ = t
	return call
}

func (g *generator) callee(fits func(*function) bool) *function {
	fitting := slices.DeleteFunc(slices.Clone(g.functions), func(f *function) bool { return !fits(f) || f.waits && !g.mayWait })
	if len(fitting) == 0 {
		return nil
	}
	return pick(g.Rand, fitting...)
}

func (g *generator) call(f *function, depth int) expression {
	var args []expression
	for _, param := range f.params {
		args = append(args, g.expression(param.typ, depth-1))
	}
	text := f.name + "(" + texts(args) + ")"
	switch f.form {
	case methodCall:
		text = fmt.Sprintf("(%s).%s(%s)", args[0].text, f.name, texts(args[1:]))
	case operatorCall:
		text = fmt.Sprintf("(%s %%%% %s)", args[0].text, args[1].text)
	}
	return expression{text: text, eval: func(a *activation) value { return a.call(f, evalAll(a, args)) }}
}

// detour passes a value through `then`, a channel or a task.
func (g *generator) detour(t *types.Type, depth int) expression {
	e := g.expression(t, depth-1)
	switch choice := g.IntN(3); {
	case choice == 0 || !g.mayWait:
		first := g.expression(g.anyType(), depth-1)
		return expression{fmt.Sprintf("(%s then %s)", first.text, e.text), t, func(a *activation) value { first.eval(a); return e.eval(a) }}
	case choice == 1:
		return expression{fmt.Sprintf("(send(pipe%d, %s) then receive(pipe%[1]d))", slices.Index(g.types, t), e.text), t, e.eval}
	default:
		return expression{fmt.Sprintf("(await spawn { wait; return %s; })", e.text), t, func(a *activation) value {
			result := g.zero(t)
			a.wait(1)
			a.task(func() { result = e.eval(a) })
			return result
		}}
	}
}

// operator has a pattern with a %s for each operand.
type operator struct {
	pattern  string
	op       arith.Op
	operands []*types.Type
}

var operators = func() map[*types.Type][]operator {
	all := map[*types.Type][]operator{}
	add := func(result *types.Type, operands []*types.Type, patterns string, ops ...arith.Op) {
		for i, pattern := range strings.Split(patterns, ";") {
			all[result] = append(all[result], operator{pattern, ops[i], operands})
		}
	}
	one := func(t *types.Type) []*types.Type { return []*types.Type{t} }
	two := func(t *types.Type) []*types.Type { return []*types.Type{t, t} }
	for _, t := range []*types.Type{types.Int, types.Fix} {
		add(t, two(t), "(%s + %s);(%s - %s);(%s %% %s);(%s %%%% %s);(%s).min(%s);(%s).max(%s)", arith.Add, arith.Sub, arith.Mod, arith.Rem, arith.Min, arith.Max)
		add(t, one(t), "(-%s);(%s).abs()", arith.Neg, arith.Abs)
		add(types.Bool, two(t), "(%s == %s);(%s != %s);(%s < %s);(%s <= %s);(%s > %s);(%s >= %s)", arith.Eq, arith.Ne, arith.Lt, arith.Le, arith.Gt, arith.Ge)
	}
	add(types.Int, two(types.Int), "(%s * %s);(%s / %s);(%s // %s)", arith.Mul, arith.Div, arith.Quo)
	add(types.Int, two(types.Int), "(%s & %s);(%s | %s);(%s << %s);(%s >> %s)", arith.And, arith.Or, arith.Shl, arith.Shr)
	add(types.Int, one(types.Int), "(~%s)", arith.Complement)
	add(types.Int, one(types.Fix), "(%s).floor();(%s).ceil();(%s).round()", arith.Floor, arith.Ceil, arith.Round)
	add(types.Fix, two(types.Fix), "(%s * %s);(%s / %s);(%s // %s);fix2(%s, %s).magnitude()", arith.FixMul, arith.FixDiv, arith.FixQuo, arith.Magnitude)
	add(types.Fix, one(types.Fix), "sin(%s);cos(%s);sqrt(%s)", arith.Sin, arith.Cos, arith.Sqrt)
	add(types.Fix, one(types.Int), "to_fix(%s)", arith.ToFix)
	add(types.Bool, one(types.Bool), "(!%s)", arith.Not)
	add(types.Bool, two(types.Bool), "(%s == %s);(%s != %s)", arith.Eq, arith.Ne)
	add(types.Bool, two(types.String), "(%s == %s);(%s != %s)", arith.Eq, arith.Ne)
	return all
}()

func (g *generator) operation(t *types.Type, depth int) expression {
	switch {
	case t == types.String:
		return g.fString(depth)
	case t == g.enum:
		return expression{}
	case t == box:
		return boxing("box", box, g.expression(types.Int, depth-1))
	case t == types.Int && g.oneIn(4):
		return boxing("peek", t, g.expression(box, depth-1))
	case t == types.Bool && g.oneIn(3):
		return g.shortCircuit(depth)
	}
	o, line := pick(g.Rand, operators[t]...), g.line()
	operands := g.expressions(depth-1, o.operands...)
	if last := &operands[len(operands)-1]; (o.op.Divides() || o.op == arith.Sqrt) && !g.oneIn(12) {
		*last = g.positive(*last)
	}
	mixed := len(operands) == 2 && o.operands[0] == types.Fix && strings.HasPrefix(o.pattern, "(%s ") && g.oneIn(4)
	side := g.IntN(2)
	if mixed {
		// An int literal would itself become a fix.
		operands[side] = g.expression(types.Int, depth-1)
		operands[side].text = "(" + operands[side].text + " | 0)"
	}
	var args []any
	for _, e := range operands {
		args = append(args, e.text)
	}
	return expression{fmt.Sprintf(o.pattern, args...), t, func(a *activation) value {
		words := append(evalAll(a, operands), 0)
		switch {
		case mixed && t == types.Bool:
			words[side], words[1-side] = arith.CompareMixed(words[side], words[1-side]), 0
		case mixed:
			words[side] <<= 8
		}
		return compute(o.op, words[0], words[1], line)
	}}
}

// positive keeps most divisions and roots from faulting, so that programs run on.
func (g *generator) positive(e expression) expression {
	least := 1 + g.Int32N(9)
	if g.oneIn(2) {
		least = pick(g.Rand, least, 1<<least, least*256)
		return g.constant(e.typ, least)
	}
	return expression{fmt.Sprintf("(%s).max(%s)", e.text, g.constant(e.typ, least).text), e.typ, func(a *activation) value {
		return value{max(e.eval(a)[0], least)}
	}}
}

func (g *generator) shortCircuit(depth int) expression {
	decisive := g.Int32N(2)
	left, right := g.expression(types.Bool, depth-1), g.expression(types.Bool, depth-1)
	return expression{fmt.Sprintf("(%s %s %s)", left.text, [...]string{"&&", "||"}[decisive], right.text), types.Bool, func(a *activation) value {
		if left.eval(a)[0] == decisive {
			return value{decisive}
		}
		return right.eval(a)
	}}
}
