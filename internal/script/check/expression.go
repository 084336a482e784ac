package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// Expression checks e as if it stood in a function of the script that has some locals,
// as a value of type want unless that is nil. It returns a Local for each of them. The
// results mean nothing if errors were added to log. It is not safe for concurrent use.
func (info *Info) Expression(e syntax.Expr, locals []types.Field, want *types.Type, log *source.Log) (tree.Expr, []*tree.Local) {
	c, place := newChecker(info.scope, log), e.Extent()
	c.sealed, c.unitOf[place.File.Source] = true, &unit{File: place.File}
	c.body = &body{code: &tree.Func{Name: tree.MainName}, tokens: ownTokens{Place: place}}
	c.locals.open(e.Span())
	for _, local := range locals {
		c.declareLocal(&syntax.Ident{Name: local.Name}, local.Type, KindLocal)
	}
	checked := c.expect(e, want, role{text: "this"}).expr
	for i, local := range c.body.locals {
		local.Index = i
	}
	return checked, c.body.locals
}

// HasValue reports whether the script sees a global, property or const of a name.
func (info *Info) HasValue(name string) bool { return info.scope.value(name) != nil }
