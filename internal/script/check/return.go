package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

func (c *checker) returnStmt(s *syntax.ReturnStmt, at tree.Placed) tree.Stmt {
	b := c.body
	checked := &tree.Return{Placed: at}
	switch {
	case b.outer != nil:
		checked.Values = c.returnFromBlock(s)
	case b.function != nil && b.function.Type == nil && !b.function.lacksResult:
		c.skip(s.Values)
	case len(b.results) == 0:
		c.refuseResults(s)
	default:
		checked.Values = c.returnFromFunction(s)
	}
	if b.reach == reachable {
		b.returns++
	}
	b.stop()
	return checked
}

func (c *checker) returnFromFunction(s *syntax.ReturnStmt) []tree.Expr {
	f := c.body.function
	miscount := func(found int) {
		c.errorf(s.Span(), "`%s` has %s, but this returns %s", f.fullName, count(len(f.results), "result"), count(found, "value")).
			Helpf("it is declared with `-> %v`, so every `return` must give that", f.Type)
	}
	if len(s.Values) == 0 {
		if !c.hasSyntaxError(s.Span()) {
			miscount(0)
		}
		return nil
	}
	slots := make([]slot, len(f.results))
	for i, result := range f.results {
		slots[i] = slot{want: result, role: role{"the result of `%s`", f.fullName}}
	}
	return c.fill(slots, s.Values, miscount)
}

// refuseResults checks a return in a function that has no result, or in the top-level code.
func (c *checker) refuseResults(s *syntax.ReturnStmt) {
	if len(s.Values) == 0 {
		return
	}
	errors, f := c.errors, c.body.function
	values := typesOf(c.anyValues(s.Values, s.Span()))
	switch {
	case c.errors != errors || c.hasSyntaxError(s.Span()) && slices.Contains(values, nil):
	case f == nil:
		suggestFix(c.errorf(s.Span(), "the top-level code can't return a value"), "write `%s`", "return;")
	case f.Kind == KindEvent:
		suggestFix(c.errorf(s.Span(), "an event handler can't return a value"), "write `%s`", "return;")
	default:
		p := c.errorf(s.Span(), "`%s` has no result, but this returns %s", f.fullName, count(len(values), "value")).
			Helpf("declare the result: write `->` and its type before the function's `{`")
		if result := c.tupleOf(values, s.Span()); result != nil {
			if len(values) == 1 {
				result = values[0]
			}
			p.Helpf("declare the result: write `-> %v` before the function's `{`", result).
				ReplaceAt(f.Decl.Body.Lead(), "-> "+result.String()+" {")
		}
	}
	if f != nil {
		f.lacksResult = false
	}
}

// returnsValue reports whether a return with a value stands in block, outside its spawn blocks.
func returnsValue(block *syntax.Block) bool {
	return block != nil && slices.ContainsFunc(block.Stmts, stmtReturnsValue)
}

func stmtReturnsValue(s syntax.Stmt) bool {
	switch s := s.(type) {
	case *syntax.MatchStmt:
		return slices.ContainsFunc(s.Arms, func(arm *syntax.MatchArm) bool { return stmtReturnsValue(arm.Body) })
	case *syntax.ReturnStmt:
		return len(s.Values) > 0
	case *syntax.Block:
		return returnsValue(s)
	case *syntax.LoopStmt:
		return returnsValue(s.Body)
	case *syntax.ForStmt:
		return returnsValue(s.Body)
	case *syntax.IfStmt:
		return returnsValue(s.Else) || slices.ContainsFunc(s.Arms, func(arm syntax.Arm) bool { return returnsValue(arm.Body) })
	}
	return false
}

func (c *checker) returnFromBlock(s *syntax.ReturnStmt) []tree.Expr {
	b := c.body
	if len(s.Values) > 1 {
		c.skip(s.Values)
		c.errorf(s.Span(), "a spawn block can return one value at most").Helpf("put the values in a struct or an array")
		b.firstReturn, b.results = s, []*types.Type{nil}
		return nil
	}
	var x operand
	if len(s.Values) == 1 {
		x = c.value(s.Values[0], b.resultHint)
	}
	if b.firstReturn == nil {
		if b.firstReturn = s; len(s.Values) == 1 {
			b.resultHint = commonType(x, b.resultHint)
			b.results = []*types.Type{b.resultHint}
		}
	}
	switch {
	case len(s.Values) != len(b.results):
		if len(b.results) == 0 && x.typ != nil || len(b.results) == 1 && b.results[0] != nil {
			c.errorf(s.Span(), "this spawn block returns a value on some paths and none on others").
				Helpf("give every `return` a value, or none of them").
				Notef("its first `return` is on line %d", b.firstReturn.Span().Line())
		}
	case len(s.Values) == 1:
		return []tree.Expr{c.convert(x, b.results[0], role{text: "like the block's first result, this one"}).expr}
	}
	return nil
}

// commonType returns hint if x can be used as one, and otherwise the type of x.
func commonType(x operand, hint *types.Type) *types.Type {
	if _, fits := fit(x, hint); fits {
		return hint
	}
	return x.typ
}
