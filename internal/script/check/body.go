package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// body is the function, spawn block or top-level code being checked.
type body struct {
	code *tree.Func
	// function is the declaration that this is or stands in; nil in the top-level code.
	function *function
	// outer is set for a spawn block.
	outer  *body
	tokens ownTokens
	blocks int

	// locals holds those that it declares, and copies those that a block takes from outside.
	locals []*tree.Local
	copies map[*variable]*tree.Local

	// results holds what a return must give. A block's first return decides that,
	// fitting its value to resultHint if it can.
	results     []*types.Type
	firstReturn *syntax.ReturnStmt
	resultHint  *types.Type

	// usedTypes holds the script's structs and enums that are part of it, if the script has enums.
	usedTypes map[*types.Type]bool

	flow
}

func (b *body) isTopLevel() bool { return b.function == nil && b.outer == nil }

func (c *checker) checkTopLevel(file *syntax.File) {
	whole := source.Span{File: file.Source, End: source.Offset(len(file.Source.Text))}
	main := &tree.Func{
		Name: tree.MainName, At: source.Span{File: file.Source}, Result: types.None,
		Signature: signatureOf(types.None, types.None),
	}
	c.program.Main = main
	b := &body{code: main, tokens: ownTokens{Place: syntax.Place{File: file}}}
	c.body, c.uses = b, nil
	mark := c.locals.open(whole)
	for _, s := range file.Stmts {
		b.tokens.skip(b.tokens.End, s.Extent().First)
		b.tokens.End = s.Extent().End
		main.Body = c.appendStmt(main.Body, s)
	}
	c.locals.close(mark)
	c.finishBody(b)
	c.body = nil
}

func (c *checker) checkFunction(f *function) {
	if f.code == nil {
		return
	}
	b := &body{code: f.code, function: f, tokens: ownTokens{Place: f.Decl.Extent()}, results: f.results}
	c.body, c.uses = b, f.uses
	c.useSignature(f)
	mark := c.locals.open(f.Decl.Span())
	if f.malformed && f.Kind == KindMethod {
		c.declareLocal(&syntax.Ident{Name: "self"}, f.head[0], KindParam)
	}
	for i, param := range f.Decl.Params {
		f.code.Params = append(f.code.Params, c.declareLocal(param.Name, f.params[i], KindParam))
	}
	f.code.Body = c.block(f.Decl.Body)
	c.locals.close(mark)
	if len(f.results) > 0 && f.Type != nil {
		c.requireReturn(f.At, "`"+f.fullName+"`", f.Decl.Body, f.Decl.Span())
	}
	c.finishBody(b)
	f.yields, f.changesLists = b.yields > 0, len(b.changed) > 0
	for _, callee := range b.calls {
		callee.callers = append(callee.callers, f)
	}
	c.body = nil
}

// finishBody numbers the locals, parameters first, and takes the fingerprint.
func (c *checker) finishBody(b *body) {
	code := b.code
	if b.outer != nil {
		for i, param := range code.Params {
			param.Index = i
		}
		code.Locals = len(code.Params)
	}
	for _, local := range b.locals {
		local.Index = code.Locals
		code.Locals++
	}
	if c.errors == 0 {
		code.Fingerprint = fingerprintOf(&b.tokens, code.Signature, c.uses)
	}
}
