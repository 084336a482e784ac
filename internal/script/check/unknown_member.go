package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

func (c *checker) unknownField(x operand, e *syntax.Selector) operand {
	name := e.Name.Name
	p := c.errorf(e.Name.Span(), "`%v` has no field `%s`", x.typ, name)
	s := c.scope.structOf(x.typ)
	fields := func(yield func(*Symbol) bool) { c.scope.eachField(x.typ, yield) }
	switch method, nearest := c.methodMeant(x.typ, name), c.nearest(name, nil, fields); {
	case method != nil && len(method.params) == 1:
		suggestFix(p, "call the method: `%s`", method.heading())
	case method != nil:
		p.Helpf("call the method: `%s`", method.heading())
	case nearest != "":
		p.Suggest(nearest)
	case s != nil && len(s.fields) > 0 && !s.InLibrary, c.isVector(x.typ):
		p.Helpf("its fields are: %s", s.listFields())
	case x.typ.Kind == types.KindMap && x.typ.Key == types.String:
		p.Helpf("a key goes in brackets: `%s[\"%s\"]`", quoteOperand(x.node), name)
	case x.typ.Kind == types.KindArray || x.typ.Kind == types.KindList:
		p.Helpf("take an element first, as in `%s[0]`", quoteOperand(x.node))
	default:
		c.listMembers(p, x.typ)
	}
	return c.invalid()
}

// methodMeant returns the method of t that is called name, here or in another language.
func (c *checker) methodMeant(t *types.Type, name string) *function {
	for _, candidate := range append([]string{name}, foreignMethods[strings.ToLower(name)]...) {
		if f := c.scope.method(t, candidate); f != nil && !f.malformed && c.sealed {
			return f
		}
	}
	return nil
}

func (c *checker) unknownMethod(x operand, e *syntax.Selector, call *syntax.Call) {
	name := e.Name.Name
	nearest := c.nearest(name, nil, func(yield func(*Symbol) bool) { c.scope.eachMethod(x.typ, yield) })
	if name == "" || c.suppressed[name] || c.incomplete&functionNames != 0 && nearest == "" {
		return
	}
	p := c.errorf(e.Name.Span(), "`%v` has no method `%s`", x.typ, name)
	function, _ := c.scope.callee(name)
	switch meant := c.methodMeant(x.typ, name); {
	case c.hasField(x.typ, name):
		p.Helpf("`%s` is a field: leave out the `(...)`", name)
	case meant != nil:
		p.Suggest(meant.Name)
	case function != nil && len(function.params) == len(call.Args)+1:
		suggestFixAt(p, call.Span(), "that is a plain function: write `%s`", name+"("+quoteList(append([]syntax.Expr{x.node}, call.Args...))+")")
	case x.typ == types.Int && c.scope.method(types.Fix, name) != nil:
		p.Helpf("that is a method of `fix`: an int is whole already, and `to_fix(%s)` makes it a fix", quote(x.node))
	case foreignMethodHelp[strings.ToLower(name)] != "" && (x.typ.IsCollection() || x.typ == types.String):
		p.Help = foreignMethodHelp[strings.ToLower(name)]
	case foreignFunctions[strings.ToLower(name)].help == helpText:
		p.Help = helpText
	case nearest != "":
		p.Suggest(nearest)
	case x.typ.Kind == types.KindArray:
		p.Helpf("an array has only `len()`, and never grows or shrinks. For a list, give the type: `var xs: list<%v> = [...];`", x.typ.Elem)
	default:
		c.listMembers(p, x.typ)
	}
}

func quoteList(list []syntax.Expr) string {
	if len(list) > maxQuote {
		return "..."
	}
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = quote(e)
	}
	return strings.Join(texts, ", ")
}

// listMembers gives the fields and methods of t as help.
func (c *checker) listMembers(p *source.Problem, t *types.Type) {
	const maxListed = 24
	names := map[string]bool{}
	add := func(suffix string) func(*Symbol) bool {
		return func(member *Symbol) bool {
			names[member.Name+suffix] = true
			return len(names) <= maxListed
		}
	}
	c.scope.eachField(t, add(""))
	c.scope.eachMethod(t, add("()"))
	switch {
	case t.Kind == types.KindChannel:
		p.Helpf("use the functions `send`, `receive`, `try_send`, `try_receive` and `close`")
	case len(names) > 0 && len(names) <= maxListed:
		p.Helpf("it has: %s", strings.Join(slices.Sorted(maps.Keys(names)), ", "))
	}
}
