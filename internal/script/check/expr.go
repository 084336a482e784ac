package check

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/grow"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// operand is a checked expression.
type operand struct {
	node syntax.Expr
	// expr may be nil after an error, even where typ is known.
	expr tree.Expr
	typ  *types.Type
	// value is set for a constant.
	value *types.Value
	// zeroID is set for a constant in which an enum was left to be zero. It stands for
	// the value in fingerprints, since giving that enum another first member is no edit.
	zeroID types.ID
}

func operandOf(e tree.Expr) operand { return operand{expr: e, typ: e.Info().Type} }

func (x operand) span() source.Span { return x.node.Span() }

// word returns the value of a constant scalar.
func (x operand) word() int32 { return x.value.Words[0] }

func exprsOf(list []operand) []tree.Expr {
	exprs := make([]tree.Expr, len(list))
	for i, x := range list {
		exprs[i] = x.expr
	}
	return exprs
}

func typesOf(list []operand) []*types.Type {
	all := make([]*types.Type, len(list))
	for i, x := range list {
		all[i] = x.typ
	}
	return all
}

// invalid returns the operand of an expression whose error has been reported.
func (c *checker) invalid() operand {
	c.failures++
	return operand{}
}

// skip checks expressions for errors of their own, when what they stand in has one.
func (c *checker) skip(list []syntax.Expr) operand {
	for _, e := range list {
		if !isEmptyLiteral(e) {
			c.expr(e, nil)
		}
	}
	return c.invalid()
}

// expr checks e, which may have any number of values. hint, if not nil, is the
// type that its place wants; it decides only the types that e leaves open.
func (c *checker) expr(e syntax.Expr, hint *types.Type) operand {
	if c.gaveUp {
		return operand{node: e}
	}
	base := len(c.chain)
	for inner := firstOperand(e); inner != nil; inner = firstOperand(e) {
		if enum, _ := c.enumBefore(e); enum != nil {
			break
		}
		c.chain, e = grow.Append(c.chain, e), inner
	}
	hintAtEnd := func() *types.Type {
		if len(c.chain) == base {
			return hint
		}
		return nil
	}
	x := c.finishExpr(e, c.leaf(e, hintAtEnd()))
	for len(c.chain) > base {
		e, c.chain = c.chain[len(c.chain)-1], c.chain[:len(c.chain)-1]
		x = c.finishExpr(e, c.link(e, x, hintAtEnd()))
	}
	return x
}

func (c *checker) finishExpr(e syntax.Expr, x operand) operand {
	if x.node = e; x.typ != nil {
		c.useType(x.typ)
		if c.info != nil {
			c.info.TypeOf[e] = x.typ
		}
	}
	return x
}

// firstOperand returns the left operand of e, if e is a link in a chain such as a.b + c.
func firstOperand(e syntax.Expr) syntax.Expr {
	switch e := e.(type) {
	case *syntax.Binary:
		return e.X
	case *syntax.Selector:
		return e.X
	case *syntax.Index:
		return e.X
	case *syntax.Call:
		switch callee := e.Fun.(type) {
		case *syntax.Ident:
		case *syntax.Selector:
			return callee.X
		default:
			return callee
		}
	}
	return nil
}

// link checks e, given its first operand x.
func (c *checker) link(e syntax.Expr, x operand, hint *types.Type) operand {
	switch e := e.(type) {
	case *syntax.Binary:
		return c.binary(e, x, hint)
	case *syntax.Selector:
		return c.selectField(x, e)
	case *syntax.Index:
		return c.index(x, e)
	}
	call := e.(*syntax.Call)
	if f := c.calleeOn(x, call); f != nil {
		return c.call(f, call, &x)
	}
	return c.skip(call.Args)
}

func (c *checker) leaf(e syntax.Expr, hint *types.Type) operand {
	if enum, selector := c.enumBefore(e); enum != nil {
		return c.onEnum(e, enum, selector)
	}
	switch e := e.(type) {
	case *syntax.Ident:
		return c.name(e)
	case *syntax.IntLit:
		return scalar(types.Int, e.Value, e.Span())
	case *syntax.FixLit:
		return scalar(types.Fix, e.Raw, e.Span())
	case *syntax.BoolLit:
		return scalar(types.Bool, arith.Word(e.Value), e.Span())
	case *syntax.StringLit:
		c.warnIfLacksF(e)
		return stringLiteral(e.Value, e.Span())
	case *syntax.FStringLit:
		return c.fString(e)
	case *syntax.MatchExpr:
		return c.matchValue(e, hint)
	case *syntax.MakeCollection:
		return c.makeCollection(e)
	case *syntax.ArrayLit:
		return c.arrayLiteral(e, hint)
	case *syntax.RepeatLit:
		return c.repeatLiteral(e, hint)
	case *syntax.Paren:
		return c.expr(e.X, hint)
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Call:
		return c.callByName(e)
	case *syntax.SpawnCall:
		return c.spawnCall(e)
	case *syntax.SpawnBlock:
		return c.spawnBlock(e, hint)
	case *syntax.MakeChannel:
		return c.makeChannel(e)
	case *syntax.BadExpr:
		c.recordOnly(e.Parts)
	}
	return c.invalid()
}

// recordOnly checks expressions only for the language server.
func (c *checker) recordOnly(list []syntax.Expr) {
	if c.info != nil && len(list) > 0 {
		wasMuted := c.muted
		c.muted = true
		c.skip(list)
		c.muted = wasMuted
	}
}

// scalar returns a literal.
func scalar(t *types.Type, word int32, at source.Span) operand {
	// One allocation serves the node and its word.
	literal := &struct {
		tree.Const
		words [1]int32
	}{words: [1]int32{word}}
	literal.Const = tree.Const{Typed: tree.Typed{Type: t, At: at}, Value: types.Value{Words: literal.words[:]}}
	return operand{expr: &literal.Const, typ: t, value: &literal.Value}
}

func (c *checker) name(e *syntax.Ident) operand {
	if v := c.locals.find(e.Name); v != nil {
		return c.readLocal(v, e)
	}
	if v := c.scope.value(e.Name); v != nil {
		return c.readValue(v, e)
	}
	c.unknownVariable(e)
	return c.invalid()
}

// value checks an expression that must have exactly one value.
func (c *checker) value(e syntax.Expr, hint *types.Type) operand { return c.single(c.expr(e, hint)) }

// anyValues checks a list in which each expression has one value of any type.
func (c *checker) anyValues(list []syntax.Expr, at source.Span) []operand {
	values := make([]operand, len(list))
	for i, e := range list {
		values[i] = c.value(e, nil)
	}
	if len(list) > maxListWords/maxTypeWords && c.tupleOf(typesOf(values), at) == nil {
		values[0].typ = nil
	}
	return values
}

func (c *checker) single(x operand) operand {
	if x.typ == nil || x.typ.Kind != types.KindTuple {
		return x
	}
	builtin, _ := x.expr.(*tree.Builtin)
	switch n := len(x.typ.Fields); {
	case n > 0:
		c.errorf(x.span(), "`%s` has %d results, but one value is needed here", quote(x.node), n).
			Helpf("take them apart first: `var %s = %s;`", joinShortened(n, ", ", exampleName), quote(x.node))
	case builtin != nil && builtin.Op == tree.Await:
		c.errorf(x.span(), "this awaits a plain `task`, which has no value").
			Helpf("make it a statement of its own, or await a task that returns something, such as a `task<int>`")
	default:
		p := c.errorf(x.span(), "`%s` has no result, but a value is needed here", quote(x.node)).Helpf("make it a statement of its own")
		if call, ok := x.expr.(*tree.Call); ok && !call.Func.InLibrary {
			p.Helpf("give `%s` a result, such as `-> int` after its parameters, or make the call a statement of its own", call.Func.Name)
		}
	}
	return operand{node: x.node}
}

func exampleName(i int) string { return string(rune('a' + i%26)) }

func unparen(e syntax.Expr) syntax.Expr {
	for {
		paren, ok := e.(*syntax.Paren)
		if !ok {
			return e
		}
		e = paren.X
	}
}
