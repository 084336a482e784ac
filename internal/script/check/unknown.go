package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// namespaces is a set of kinds of name.
type namespaces uint8

const (
	variableNames namespaces = 1 << iota
	// functionNames includes methods and operators.
	functionNames
	typeNames
	allNames = variableNames | functionNames | typeNames
)

// unknownName is a name that has been reported, on one line or for a whole function.
type unknownName struct {
	name     string
	file     *source.File
	line     int
	function *function
}

// shouldReport reports whether an unknown name is worth an error.
func (c *checker) shouldReport(name *syntax.Ident) bool {
	c.failures++
	if name.Name == "" || c.suppressed[name.Name] || c.gaveUp || c.muted {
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

// suppressInFunction silences the errors for the later uses of a name, where one declaration would fix them all.
func (c *checker) suppressInFunction(name *syntax.Ident) {
	if c.body != nil {
		c.unknown[unknownName{name: name.Name, function: c.body.function}] = true
	}
}

// nearest returns the name most like word among extra and some lists of symbols.
func (c *checker) nearest(word string, extra []string, lists ...func(yield func(*Symbol) bool)) string {
	return c.speller.Nearest(word, func(yield func(string) bool) {
		for _, name := range extra {
			if !yield(name) {
				return
			}
		}
		for _, list := range lists {
			for symbol := range list {
				if !yield(symbol.Name) {
					return
				}
			}
		}
	})
}

func (c *checker) nearestVariable(word string, extra ...string) string {
	return c.nearest(word, extra, c.scope.eachValue, func(yield func(*Symbol) bool) {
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
	s := c.scope.typeNamed(name.Name)
	if member == nil || s == nil {
		return false
	}
	method := c.scope.method(s.Type, member.Name.Name)
	return method != nil && method.malformed
}

func (c *checker) unknownVariable(name *syntax.Ident) {
	if !c.shouldReport(name) || c.followsFromMalformedMethod(name) {
		return
	}
	nearest := c.nearestVariable(name.Name, "true", "false")
	if member, _ := c.memberAfter(name); member != nil && nearest == "" {
		nearest = c.nearest(name.Name, nil, c.scope.eachEnum)
	}
	if c.incomplete&variableNames != 0 && nearest == "" {
		return
	}
	p := c.errorf(name.Span(), "unknown variable `%s`", name.Name)
	switch {
	case c.explainOutOfScope(p, name):
		c.suppressInFunction(name)
	case c.explainNotAVariable(p, name), c.explainForeignName(p, name):
	case nearest != "":
		p.Suggest(nearest)
	case len(c.units) == 0:
		suggestFix(p, "text goes in double quotes: `%s`", `"`+name.Name+`"`)
	case c.body == nil:
		p.Helpf("declare it as a `const`, or put text in double quotes")
	default:
		c.suppressInFunction(name)
		p.Helpf("declare it first: `var %s = ...;`, or `global %[1]s = ...;` for every function to see", name.Name)
	}
}

// unknownTarget reports a plain assignment to an unknown name.
func (c *checker) unknownTarget(name *syntax.Ident, s *syntax.AssignStmt) {
	if !c.shouldReport(name) || c.followsFromMalformedMethod(name) {
		return
	}
	nearest := c.nearestVariable(name.Name)
	if c.incomplete&variableNames != 0 && nearest == "" {
		return
	}
	p := c.errorf(name.Span(), "unknown variable `%s`", name.Name)
	switch {
	case c.explainOutOfScope(p, name):
	case c.isFieldOfSelf(name.Name):
		c.explainNotAVariable(p, name)
	case nearest != "" && (len(s.Targets) == 1 || !c.allUnknown(s.Targets)):
		p.Suggest(nearest).Notef("to declare a new variable, put `var` before its name")
		return
	default:
		p.Helpf("to declare it, write `var %s = ...;`, or `global %[1]s = ...;` for every function to see", name.Name).
			ReplaceAt(s.Lead(), "var "+s.Lead().Text())
		// In the top-level code it was most likely meant as a global.
		c.suppressed[name.Name] = c.body.isTopLevel()
	}
	for _, target := range s.Targets {
		if c.isUnknown(target) {
			c.suppressInFunction(target.(*syntax.Ident))
		}
	}
}

// isUnknown reports whether e is a name that stands for no variable.
func (c *checker) isUnknown(e syntax.Expr) bool {
	name, isName := e.(*syntax.Ident)
	return isName && c.locals.find(name.Name) == nil && c.scope.value(name.Name) == nil
}

func (c *checker) allUnknown(list []syntax.Expr) bool {
	return !slices.ContainsFunc(list, func(e syntax.Expr) bool { return !c.isUnknown(e) })
}

// explainOutOfScope adds help if a local of this name is declared somewhere else.
func (c *checker) explainOutOfScope(p *source.Problem, name *syntax.Ident) bool {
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
func (c *checker) explainNotAVariable(p *source.Problem, name *syntax.Ident) bool {
	enum := c.enumWithMember(name.Name)
	switch f, s := c.scope.callee(name.Name); {
	case name.Name == "self":
		p.Message = "there is no `self` outside a method"
		p.Helpf("use the entity's properties and the script's globals by their own names")
		c.suppressInFunction(name)
	case f != nil && len(f.Decl.Params) == 0:
		suggestFix(p, "that is a function: to call it, write `%s`", f.Name+"()")
	case f != nil:
		p.Helpf("that is a function: to call it, write `%s`", f.heading())
	case s != nil && s.Kind == KindEnum:
		p.Helpf("that is an enum: name a member, as in `%s.%s`, or get them all with `%[1]s.all()`", s.Name, s.firstField())
	case s == nil && enum != nil:
		suggestFix(p, "outside a pattern, a member needs its enum's name: `%s`", enum.Name+"."+name.Name)
	case s != nil:
		p.Helpf("that is a struct: build a value with `%s(%s)`", s.Name, s.listFields())
	case c.isFieldOfSelf(name.Name):
		suggestFix(p, "to use the field, write `%s`", "self."+name.Name)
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
	if !c.shouldReport(name) {
		return
	}
	nearest := c.nearest(name.Name, []string{"say"}, c.scope.eachCallee)
	if c.incomplete&functionNames != 0 && nearest == "" {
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
	case !c.isUnknown(name):
		p.Helpf("`%s` is a variable: use it without `(...)`, and take an element with `[...]`", name.Name)
	default:
		c.suppressInFunction(name)
		p.Helpf("declare it with `fn %s(...) { ... }`, or with `extern fn` if the game provides it", name.Name)
	}
}

func (c *checker) unknownType(name *syntax.Ident) {
	if !c.shouldReport(name) {
		return
	}
	if name.Name == "channel" {
		c.errorf(name.Span(), "`channel` needs the type of its values").Helpf("write `channel<int>`, or another type in the `<...>`")
		return
	}
	if example, ok := map[string]string{"list": "list<int>", "map": "map<string, int>"}[name.Name]; ok {
		c.errorf(name.Span(), "`%s` needs to know the types that it holds", name.Name).Helpf("write `%s`, or other types in the `<...>`", example)
		return
	}
	nearest := c.nearest(name.Name, slices.Collect(maps.Keys(primitiveTypes)), c.scope.eachType)
	habit, isHabit := foreignTypes[strings.ToLower(name.Name)]
	if c.incomplete&typeNames != 0 && nearest == "" && !isHabit {
		return
	}
	p := c.errorf(name.Span(), "unknown type `%s`", name.Name)
	switch {
	case isHabit && !strings.EqualFold(nearest, name.Name):
		habit.explain(p)
	case nearest != "":
		p.Suggest(nearest)
	default:
		p.Helpf("the types are `int`, `fix`, `bool`, `string`, `task`, `fix2`, `int2`, arrays, lists, maps, channels, enums and structs: `struct %s { ... }`", name.Name)
	}
}
