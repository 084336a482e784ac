package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

func (c *checker) forStmt(s *syntax.ForStmt, at tree.Placed) tree.Stmt {
	if s.To != nil {
		checked := &tree.ForRange{
			Placed: at,
			From:   c.expect(s.X, types.Int, role{text: "the start of a range"}).expr,
			To:     c.expect(s.To, types.Int, role{text: "the end of a range"}).expr,
		}
		c.refuseKey(s, "a range")
		_, checked.Local, checked.Body = c.forBody(s, nil, types.Int)
		return checked
	}
	x := c.value(s.X, nil)
	checked := &tree.ForEach{Placed: at, X: x.expr, Token: c.token(s.First)}
	key, elem := c.loopTypes(s, x)
	before := c.body.flow
	if s.Key == nil && x.typ != nil && x.typ.Kind == types.KindMap {
		_, checked.Key, checked.Body = c.forBody(s, nil, key)
	} else {
		checked.Key, checked.Local, checked.Body = c.forBody(s, key, elem)
	}
	mayBeIt := func(changed *types.Type) bool { return changed == nil || types.Identical(changed, x.typ) }
	if x.typ != nil && x.typ.Kind == types.KindList && c.body.yields == before.yields &&
		!slices.ContainsFunc(c.body.changed[len(before.changed):], mayBeIt) {
		c.readingLoops = append(c.readingLoops, readingLoop{checked, c.body.calls[len(before.calls):]})
	}
	return checked
}

// readingLoop goes over a list that can't change meanwhile, unless one of its calls suspends or changes a list.
type readingLoop struct {
	loop  *tree.ForEach
	calls []*function
}

func (c *checker) forBody(s *syntax.ForStmt, keyType, t *types.Type) (key, local *tree.Local, body []tree.Stmt) {
	mark := c.locals.open(s.Body.Span())
	if s.Key != nil {
		if key = c.declareLocal(s.Key, keyType, KindLocal); s.Key.Name == s.Name.Name && s.Name.Name != "_" {
			c.errorf(s.Name.Span(), "this loop has two variables called `%s`", s.Name.Name).Helpf("give each its own name")
		}
	}
	local = c.declareLocal(s.Name, t, KindLocal)
	body, _ = c.loopBody(s.Body)
	c.locals.close(mark)
	return key, local, body
}

// loopTypes returns the types of the keys or indices, and of the values, that a "for" takes from x.
func (c *checker) loopTypes(s *syntax.ForStmt, x operand) (key, elem *types.Type) {
	if x.typ == nil {
		return nil, nil
	}
	switch x.typ.Kind {
	case types.KindChannel:
		c.noteYield()
		c.refuseKey(s, "a channel")
		return nil, x.typ.Elem
	case types.KindArray, types.KindList:
		return types.Int, x.typ.Elem
	case types.KindMap:
		return x.typ.Key, x.typ.Elem
	}
	p := c.errorf(x.span(), "`for` goes over a range, an array, a list, a map or a channel, but this is %s", describe(x.typ))
	switch {
	case x.typ == types.Int:
		suggestFix(p, "to count up to it, write `%s`", "0.."+quote(x.node))
	case x.typ == types.String:
		suggestFix(p, "to go over its characters, write `%s`", quoteOperand(x.node)+`.split("")`)
	case x.typ.Kind == types.KindEnum:
		suggestFix(p, "to go over all the members, write `%s`", x.typ.Name+".all()")
	}
	return nil, nil
}

func (c *checker) refuseKey(s *syntax.ForStmt, over string) {
	if s.Key != nil {
		c.errorf(s.Key.Span(), "a loop over %s has one variable", over).Helpf("only an array, a list or a map gives two")
	}
}
