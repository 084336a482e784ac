package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

// slot is a place for one value of a list: a new variable, a target or a result.
type slot struct {
	// want is nil if any type will do.
	want *types.Type
	// failed is set if want is nil because of an error.
	failed bool
	role   role
	// got is the type of its value, or nil after an error.
	got *types.Type
}

// fill checks values against slots: one value for each, or one call with as many
// results. It calls miscount with their number if that is wrong.
func (c *checker) fill(slots []slot, values []syntax.Expr, miscount func(found int)) []tree.Expr {
	if len(values) == 1 && len(slots) > 1 {
		return c.unpack(slots, values[0], miscount)
	}
	if len(values) != len(slots) {
		failures := c.failures
		if c.anyValues(values, values[0].Span()); c.failures == failures {
			miscount(len(values))
		}
		return nil
	}
	exprs := make([]tree.Expr, len(values))
	for i, e := range values {
		if slots[i].failed && isEmptyLiteral(e) {
			continue
		}
		x := c.expect(e, slots[i].want, slots[i].role)
		exprs[i], slots[i].got = x.expr, x.typ
	}
	return exprs
}

func (c *checker) unpack(slots []slot, e syntax.Expr, miscount func(found int)) []tree.Expr {
	x := c.expr(e, nil)
	if len(slots) == 2 {
		x = withOKResult(x)
	}
	if _, isThen := x.expr.(*tree.Then); isThen || x.typ == types.None {
		x = c.single(x)
	}
	switch {
	case x.typ == nil:
	case x.typ.Kind != types.KindTuple:
		miscount(1)
	case len(x.typ.Fields) != len(slots):
		miscount(len(x.typ.Fields))
	default:
		for i, part := range x.typ.Fields {
			s := &slots[i]
			if s.got = part.Type; s.want != nil && !assignable(s.got, s.want) {
				c.errorf(e.Span(), "%v must be %s, but result %d of this is %s", s.role, describe(s.want), i+1, describe(s.got)).
					Helpf("take the results into new variables with `var`, and convert them afterwards")
			}
		}
	}
	return []tree.Expr{x.expr}
}

// withOKResult turns an await or receive that gives T into one that gives (T, bool).
func withOKResult(x operand) operand {
	b, ok := x.expr.(*tree.Builtin)
	// The node may also be an await that only passes on what stands after it.
	if ok && (b.Op == tree.Await || b.Op == tree.Receive) && x.typ != types.None && b.At == unparen(x.node).Extent().Lead() {
		b.Type = types.TupleOf(x.typ, types.Bool)
		x.typ = b.Type
	}
	return x
}

func (c *checker) varStmt(s *syntax.VarStmt, at tree.Placed) tree.Stmt {
	slots := make([]slot, len(s.Vars))
	for i, v := range s.Vars {
		slots[i].role = role{"`%s`", v.Name.Name}
		if v.Type != nil {
			slots[i].want = c.resolveType(v.Type, byValue)
			slots[i].failed = slots[i].want == nil
		}
	}
	checked := &tree.Var{Placed: at, Locals: make([]*tree.Local, len(s.Vars))}
	checked.Values = c.fill(slots, s.Values, func(found int) {
		c.errorf(at.At, "this declares %s, but has %s", count(len(slots), "variable"), count(found, "value")).
			Helpf("write one name for each value, as in `var a, b = 1, 2;`")
	})
	for i, v := range s.Vars {
		t := slots[i].got
		if v.Type != nil {
			t = slots[i].want
		}
		checked.Locals[i] = c.declareLocalFrom(at.At.End, v.Name, t, KindLocal)
	}
	return checked
}

func (c *checker) assignStmt(s *syntax.AssignStmt, at tree.Placed) tree.Stmt {
	checked := &tree.Assign{Placed: at, Targets: make([]tree.Expr, len(s.Targets))}
	slots := make([]slot, len(s.Targets))
	for i, e := range s.Targets {
		target := c.target(e, s)
		checked.Targets[i], slots[i] = target.expr, slot{want: target.typ, failed: target.typ == nil, role: role{roleTarget, quote(e)}}
	}
	if s.Op != syntax.Assign {
		checked.Values = []tree.Expr{c.compound(s, slots[0])}
		return checked
	}
	checked.Values = c.fill(slots, s.Values, func(found int) {
		c.errorf(at.At, "this assigns to %s, but has %s", count(len(slots), "target"), count(found, "value")).
			Helpf("write one value for each target, as in `a, b = b, a;`")
	})
	return checked
}

// compound returns the value that an assignment such as "a += b" stores.
func (c *checker) compound(s *syntax.AssignStmt, target slot) tree.Expr {
	current := operand{node: s.Targets[0], typ: target.want}
	current.expr = &tree.Current{Typed: tree.Typed{Type: target.want, At: current.span()}}
	if target.want == nil {
		return c.skip(s.Values).expr
	}
	y := c.rightOperand(s.Op.Operator(), target.want, s.Values[0])
	op := operator{s.Op.Operator(), s.File.TokenSpan(s.OpAt), s.OpAt}
	result := c.operate(op, current, y)
	switch {
	case result.typ == nil || assignable(result.typ, target.want):
	case target.want == types.Int && y.typ == types.Fix:
		c.convert(y, types.Int, target.role)
	default:
		c.errorf(op.at, "`%v` gives %s here, but %v is %s", op.kind, describe(result.typ), target.role, describe(target.want)).
			Helpf("store the result in a variable of its own type")
	}
	return result.expr
}

// target checks the left side of an assignment.
func (c *checker) target(e syntax.Expr, s *syntax.AssignStmt) operand {
	root := rootOf(e)
	name, isName := root.(*syntax.Ident)
	if s.Op == syntax.Assign && c.isUnknown(e) {
		c.unknownTarget(name, s)
		return c.invalid()
	}
	x := c.expr(e, nil)
	switch {
	case x.typ == nil:
	case isInCollection(x.expr):
		c.noteChange(collectionAround(x.expr))
		return x
	case !isName:
		c.errorf(e.Span(), "only a variable, or a field or element of one, can be assigned").
			Helpf("to compare, write `==`; to change a value that was computed, first store it with `var`")
	case c.isUnknown(name) || x.typ.Kind == types.KindEnum && x.value != nil && c.scope.typeNamed(name.Name) != nil:
		c.errorf(e.Span(), "a member of an enum can't be assigned").Helpf("to compare, write `==`")
	case c.locals.find(name.Name) == nil && c.scope.value(name.Name).Kind == KindConst:
		c.refuseConstTarget(name)
	default:
		return x
	}
	return c.invalid()
}

func (c *checker) refuseConstTarget(name *syntax.Ident) {
	v := c.scope.value(name.Name)
	p := c.errorf(name.Span(), "`%s` is a const, so it can't be assigned", v.Name)
	if v.InLibrary {
		p.Helpf("declare a variable of your own with `var`")
		return
	}
	p.Helpf("to let it change, declare it with `global` in place of `const`").Notef("it is declared at %s", place(v.At))
}

// rootOf returns what is left of e without its fields, indices and parentheses.
func rootOf(e syntax.Expr) syntax.Expr {
	for {
		switch outer := e.(type) {
		case *syntax.Selector:
			e = outer.X
		case *syntax.Index:
			e = outer.X
		case *syntax.Paren:
			e = outer.X
		default:
			return e
		}
	}
}
