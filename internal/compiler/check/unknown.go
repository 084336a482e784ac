package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/compiler/syntax"
	"github.com/tapir/tapir/internal/report"
	"github.com/tapir/tapir/internal/source"
	"github.com/tapir/tapir/internal/types"
)

// unknownName is a name that has been reported, on one line or for a whole function.
type unknownName struct {
	name     string
	file     *source.File
	line     int
	function *function
}

// isNews reports whether an unknown name is worth an error.
func (c *checker) isNews(name *syntax.Ident) bool {
	c.doubts++
	if name.Name == "" || c.excused[name.Name] || c.gaveUp || c.muted {
		return false
	}
	at := name.Span()
	onLine := unknownName{name: name.Name, file: at.File, line: at.Line()}
	if c.unknown[onLine] || c.body != nil && c.unknown[unknownName{name: name.Name, function: c.body.function}] {
		return false
	}
	c.unknown[onLine] = true
	return true
}

// excuseInFunction spares the later uses of a name, where one declaration would mend them all.
func (c *checker) excuseInFunction(name *syntax.Ident) {
	if c.body != nil {
		c.unknown[unknownName{name: name.Name, function: c.body.function}] = true
	}
}

// nearest returns the name most like word among extra and the symbols of some namespaces.
func (c *checker) nearest(word string, extra []string, namespaces ...func(yield func(*Symbol) bool)) string {
	return c.speller.Nearest(word, func(yield func(string) bool) {
		for _, name := range extra {
			if !yield(name) {
				return
			}
		}
		for _, namespace := range namespaces {
			for symbol := range namespace {
				if !yield(symbol.Name) {
					return
				}
			}
		}
	})
}

func (c *checker) nearestVariable(word string) string {
	return c.nearest(word, []string{"true", "false"}, c.scope.eachValue, func(yield func(*Symbol) bool) {
		var symbol Symbol
		for _, v := range c.locals.stack {
			if symbol.Name = v.Name; !yield(&symbol) {
				return
			}
		}
	})
}

// followsFromMalformedMethod reports whether an unknown name is a field in, or the
// struct in a call of, a method that was declared with no self.
func (c *checker) followsFromMalformedMethod(name *syntax.Ident) bool {
	if c.body != nil && c.body.function != nil && c.body.function.malformed && c.isFieldOfSelf(name.Name) {
		return true
	}
	member, _ := c.memberAfter(name)
	s := c.scope.structNamed(name.Name)
	if member == nil || s == nil {
		return false
	}
	method := c.scope.method(s.Type, member.Name.Name)
	return method != nil && method.malformed
}

func (c *checker) unknownVariable(name *syntax.Ident) {
	if !c.isNews(name) || c.followsFromMalformedMethod(name) {
		return
	}
	nearest := c.nearestVariable(name.Name)
	if c.incomplete && nearest == "" {
		return
	}
	p := c.errorf(name.Span(), "unknown variable `%s`", name.Name)
	switch {
	case c.explainOutOfSight(p, name):
		c.excuseInFunction(name)
	case c.explainNotAVariable(p, name), c.explainForeignName(p, name):
	case nearest != "":
		p.Suggest(nearest)
	case c.body == nil:
		p.Helpf("declare it as a `const`; text goes in double quotes")
	default:
		c.excuseInFunction(name)
		p.Helpf("declare it first: `var %s = ...;`, or `global %[1]s = ...;` for every function to see", name.Name)
	}
}

// unknownTarget reports a plain assignment to an unknown name.
func (c *checker) unknownTarget(name *syntax.Ident, s *syntax.AssignStmt) {
	if !c.isNews(name) || c.followsFromMalformedMethod(name) {
		return
	}
	nearest := c.nearestVariable(name.Name)
	if c.incomplete && nearest == "" {
		return
	}
	p := c.errorf(name.Span(), "unknown variable `%s`", name.Name)
	switch {
	case c.explainOutOfSight(p, name):
	case c.isFieldOfSelf(name.Name):
		c.explainNotAVariable(p, name)
	case nearest != "":
		p.Suggest(nearest).Notef("to declare a new variable, put `var` before its name")
		return
	default:
		p.Helpf("to declare it, write `var %s = ...;`, or `global %[1]s = ...;` for every function to see", name.Name).
			ReplaceAt(s.Lead(), "var "+s.Lead().Text())
		// In the top-level code it was most likely meant as a global.
		c.excused[name.Name] = c.body.isTopLevel()
	}
	for _, target := range s.Targets {
		if other, ok := target.(*syntax.Ident); ok {
			c.excuseInFunction(other)
		}
	}
}

// explainOutOfSight adds help if a local of this name is declared somewhere else.
func (c *checker) explainOutOfSight(p *report.Problem, name *syntax.Ident) bool {
	if len(c.units) == 0 {
		return false
	}
	if c.topLevelNames == nil {
		c.topLevelNames = map[string]*syntax.Ident{}
		for declared := range declaredNames(c.script().Stmts) {
			if c.topLevelNames[declared.Name] == nil {
				c.topLevelNames[declared.Name] = declared
			}
		}
	}
	topLevel, ended := c.topLevelNames[name.Name], c.locals.byName[name.Name]
	switch {
	case c.body != nil && ended != nil && ended.owner.function == c.body.function:
		p.Helpf("the `%s` of line %d lasts only to the end of its block: declare it before that block", name.Name, ended.name.Span().Line())
	case topLevel == nil:
		return false
	case c.body == nil:
		p.Helpf("a constant can't use the `var` at %s: make that a `const`", place(topLevel.Span()))
	case c.body.function != nil:
		p.Helpf("functions can't see the top-level `var` at %s: make it a `global`, or pass it as an argument", place(topLevel.Span()))
	default:
		p.Helpf("a variable can be used only after its `var`, which is on line %d", topLevel.Span().Line())
	}
	return true
}

// explainNotAVariable adds help if the name stands for something else.
func (c *checker) explainNotAVariable(p *report.Problem, name *syntax.Ident) bool {
	switch f, s := c.scope.callee(name.Name); {
	case name.Name == "self":
		p.Message = "there is no `self` outside a method"
		p.Helpf("use the entity's properties and the script's globals by their own names")
		c.excuseInFunction(name)
	case f != nil && len(f.Decl.Params) == 0:
		offer(p, "that is a function: to call it, write `%s`", f.Name+"()")
	case f != nil:
		p.Helpf("that is a function: to call it, write `%s`", f.heading())
	case s != nil:
		p.Helpf("that is a struct: build a value with `%s(%s)`", s.Name, s.listFields())
	case c.isFieldOfSelf(name.Name):
		offer(p, "to use the field, write `%s`", "self."+name.Name)
	default:
		return false
	}
	return true
}

func (c *checker) isFieldOfSelf(name string) bool {
	self := c.locals.find("self")
	return self != nil && self.Type != nil && c.hasField(self.Type, name)
}

func (c *checker) hasField(t *types.Type, name string) bool {
	s := c.scope.structOf(t)
	if s == nil {
		return false
	}
	_, found := s.fieldIndex[name]
	return found && c.scope.sees(s, name)
}

func (c *checker) unknownFunction(name *syntax.Ident, call *syntax.Call) {
	if !c.isNews(name) {
		return
	}
	nearest := c.nearest(name.Name, []string{"say"}, c.scope.eachCallee)
	if c.incomplete && nearest == "" {
		return
	}
	p := c.errorf(name.Span(), "unknown function `%s`", name.Name)
	switch {
	case name.Name == "say":
		p.Message = "`say (` reads as a call, and here more follows its `)`"
		p.Helpf("put all the values in one pair of parentheses, as in `say((a + b) * 2, c);`")
	case c.explainForeignFunction(p, name.Name, call):
	case nearest != "":
		p.Suggest(nearest)
	case c.locals.find(name.Name) != nil || c.scope.value(name.Name) != nil:
		p.Helpf("`%s` is a variable: use it without `(...)`, and take an element with `[...]`", name.Name)
	default:
		c.excuseInFunction(name)
		p.Helpf("declare it with `fn %s(...) { ... }`, or with `extern fn` if the game provides it", name.Name)
	}
}

var typeNames = []string{"int", "fix", "bool", "string", "task"}

func (c *checker) unknownType(name *syntax.Ident) {
	if !c.isNews(name) {
		return
	}
	if name.Name == "channel" {
		c.errorf(name.Span(), "`channel` needs the type of its values").Helpf("write `channel<int>`, or another type in the `<...>`")
		return
	}
	nearest := c.nearest(name.Name, typeNames, c.scope.eachStruct)
	habit, isHabit := foreignTypes[strings.ToLower(name.Name)]
	if c.incomplete && nearest == "" && !isHabit {
		return
	}
	p := c.errorf(name.Span(), "unknown type `%s`", name.Name)
	switch {
	case isHabit && !strings.EqualFold(nearest, name.Name):
		habit.explain(p)
	case nearest != "":
		p.Suggest(nearest)
	default:
		p.Helpf("the types are `int`, `fix`, `bool`, `string`, `task`, `fix2`, `int2`, arrays, channels and structs: `struct %s { ... }`", name.Name)
	}
}

func (c *checker) unknownField(x operand, e *syntax.Selector) operand {
	name := e.Name.Name
	p := c.errorf(e.Name.Span(), "`%v` has no field `%s`", x.typ, name)
	s := c.scope.structOf(x.typ)
	fields := func(yield func(*Symbol) bool) { c.scope.eachField(x.typ, yield) }
	if method := c.methodMeant(x.typ, name); method != nil {
		if len(method.params) == 1 {
			offer(p, "call the method: `%s`", method.heading())
		} else {
			p.Helpf("call the method: `%s`", method.heading())
		}
	} else if nearest := c.nearest(name, nil, fields); nearest != "" {
		p.Suggest(nearest)
	} else if s != nil && len(s.fields) > 0 && !s.InLibrary || c.isVector(x.typ) {
		p.Helpf("its fields are: %s", s.listFields())
	} else if x.typ.Kind == types.KindArray {
		p.Helpf("take an element first, as in `%s[0]`", quoteOperand(x.node))
	} else {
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
	if name == "" || c.excused[name] || c.incomplete && nearest == "" {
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
		offer(p, "that is a plain function: write `%s`", name+"("+quoteList(append([]syntax.Expr{x.node}, call.Args...))+")")
		if p.FixAt.File != nil {
			p.FixAt = call.Span()
		}
	case x.typ == types.Int && c.scope.method(types.Fix, name) != nil:
		p.Helpf("that is a method of `fix`: an int is whole already, and `to_fix(%s)` makes it a fix", quote(x.node))
	case nearest != "":
		p.Suggest(nearest)
	case x.typ.Kind == types.KindArray:
		p.Helpf("an array has only `len()`, and never grows or shrinks: assign to its elements, and keep a count of those in use")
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
func (c *checker) listMembers(p *report.Problem, t *types.Type) {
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
	case t == types.String && len(names) == 0:
		p.Helpf("a string can only be passed on and compared")
	case len(names) > 0 && len(names) <= maxListed:
		p.Helpf("it has: %s", strings.Join(slices.Sorted(maps.Keys(names)), ", "))
	}
}
