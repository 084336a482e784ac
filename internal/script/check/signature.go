package check

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// function is a function, method, operator or event handler, with or without a body.
type function struct {
	entry
	// fullName is as in tree.Func.
	fullName string
	// head holds a method's receiver or an operator's two sides.
	head []*types.Type
	// params has a type for each of Decl.Params, unless the function is malformed.
	params  []*types.Type
	results []*types.Type
	// malformed is set if the declaration does not show how to call it.
	malformed bool
	// lacksResult is set if it returns a value but declares none, until that is reported.
	lacksResult bool
	// generic is set if its parameters mention T, K or V, and isInstance for a copy with those filled in.
	generic, isInstance bool

	// Once the signature is resolved, one of these is set.
	code    *tree.Func
	extern  *tree.Extern
	builtin builtin

	// use is what a caller adds to its fingerprint; uses is what the signature adds to its own.
	use  types.ID
	uses []types.ID

	// yields is set if a call may suspend or end the task.
	yields bool
	// changesLists is set if a call may change a list.
	changesLists bool
	callers      []*function
}

func (f *function) isMember() bool { return f.Kind == KindMethod || f.Kind == KindOperator }

// heading spells f as a call, for help: "clamp(lo: int, hi: int)".
func (f *function) heading() string {
	params := f.Decl.Params
	if f.Kind == KindMethod && len(params) > 0 {
		params = params[1:]
	}
	list := joinShortened(len(params), ", ", func(i int) string { return quote(params[i]) })
	switch {
	case f.Decl.Variadic && list == "":
		list = "..."
	case f.Decl.Variadic:
		list += ", ..."
	}
	return f.Name + "(" + list + ")"
}

func (c *checker) resolveSignature(f *function) {
	c.uses = nil
	f.malformed = f.Decl.Broken
	c.resolveParams(f)
	c.resolveResults(f)
	c.checkModifier(f)
	f.generic = !f.isInstance && slices.ContainsFunc(f.params, isGeneric)
	if !f.generic && !f.isInstance && slices.ContainsFunc(f.results, isGeneric) || f.generic && f.Kind == KindOperator {
		c.errorf(f.At, "only a function or method can be generic, and its parameters must decide its types")
	}
	params := c.tupleOf(f.params, f.At)
	signature := signatureOf(params, f.Type)
	f.use, f.uses = useOfCall(f.fullName, signature), c.uses

	switch {
	case f.Decl.Body != nil:
		f.code = &tree.Func{
			Name: f.fullName, At: f.At, Result: f.Type,
			IsEvent: f.Kind == KindEvent, InLibrary: f.InLibrary, Signature: signature,
		}
		c.program.Funcs = append(c.program.Funcs, f.code)
	case f.Decl.Modifier == syntax.KwBuiltin && c.scope.level <= levelExtras,
		c.bindAssert && f.fullName == "assert" && slices.Equal(f.params, []*types.Type{types.Bool}) && f.Type == types.None:
		f.builtin = builtins[f.fullName]
		f.yields = f.builtin.yields
	default:
		f.extern = &tree.Extern{Name: f.fullName, At: f.At, Params: params, Result: f.Type, InLibrary: f.InLibrary}
		c.program.Externs = append(c.program.Externs, f.extern)
	}
}

func (c *checker) resolveParams(f *function) {
	f.params = make([]*types.Type, len(f.Decl.Params))
	seen := make(map[string]bool, len(f.params))
	for i, param := range f.Decl.Params {
		name := param.Name.Name
		switch {
		case name == "self":
			f.params[i] = c.selfParam(f, i)
		case seen[name]:
			c.errorf(param.Name.Span(), "`%s` has two parameters called `%s`", f.fullName, name).
				Helpf("give each parameter its own name")
		case f.Kind == KindOperator && i < len(f.head):
			f.params[i] = f.head[i]
		case param.Type != nil:
			f.params[i] = c.resolveType(param.Type, byValue)
		}
		seen[name] = true
	}
	switch {
	case f.malformed:
	case f.Kind == KindMethod && !seen["self"] && len(f.params) > 0 && c.hasSyntaxError(f.Decl.Params[0].Span()):
		f.malformed = true
	case f.Kind == KindMethod && !seen["self"]:
		f.malformed = true
		c.errorf(f.At, "a method's first parameter must be `self`").
			Helpf("write `fn %s.%s(self, ...)`, or a plain function with no type before its name", quote(f.Decl.Receiver), f.Name)
	case f.Kind == KindOperator && len(f.params) != 2:
		f.malformed = true
		c.errorf(f.At, "an operator has two parameters, one for each side").Helpf("write `fn %s(a, b)`", f.fullName)
	}
}

func (c *checker) selfParam(f *function, index int) *types.Type {
	param := f.Decl.Params[index]
	switch {
	case f.Kind == KindOperator:
		c.errorf(param.Span(), "an operator has no `self`").Helpf("name the two sides, as in `(a, b)`")
	case f.Kind != KindMethod:
		c.errorf(param.Span(), "only a method has a `self`, and `%s` is not one", f.Name).
			Helpf("put the type before the name, as in `fn Point.%s(self)`", f.Name)
		c.suppressed[f.Name] = true
	case index > 0:
		c.errorf(param.Span(), "`self` must be the first parameter").Helpf("move it to the front")
	default:
		return f.head[0]
	}
	f.malformed = true
	return nil
}

func (c *checker) resolveResults(f *function) {
	for _, result := range f.Decl.Results {
		f.results = append(f.results, c.resolveType(result, byValue))
	}
	switch {
	case f.Decl.Broken:
	case f.Kind == KindEvent && len(f.results) > 0:
		c.errorf(f.Decl.Results[0].Span(), "an event handler can't have a result").
			Helpf("remove the `->` and its type; to answer the game, fire a `trigger` or set a property")
	case f.Kind == KindOperator && len(f.results) != 1:
		c.errorf(f.At, "an operator has exactly one result, but this has %s", count(len(f.results), "result")).
			Helpf("write `->` and one type after the parameters")
	case len(f.results) == 0 && f.Decl.Body != nil && returnsValue(f.Decl.Body):
		// Its first such return gets the error, and its callers none.
		f.lacksResult = true
	case len(f.results) == 0:
		f.Type = types.None
	case len(f.results) == 1:
		f.Type = f.results[0]
	default:
		f.Type = c.tupleOf(f.results, f.At)
	}
}

func (c *checker) checkModifier(f *function) {
	at := f.Decl.Lead()
	switch modifier := f.Decl.Modifier; {
	case modifier == syntax.KwBuiltin && c.scope.level > levelExtras:
		c.errorf(at, "only the standard library can declare a `builtin`").
			Helpf("for a function that the game provides, write `extern fn`").Replace("extern")
	case modifier == syntax.KwEvent && f.isMember():
		c.errorf(at, "an event handler can't be %s", aKind(f.Kind)).Helpf("write `event fn name(...)`, or remove `event`")
	case modifier == syntax.KwExtern && f.Kind == KindOperator:
		c.errorf(at, "an operator can't be an extern").Helpf("give it a body that calls an `extern fn`")
	case f.Decl.Variadic && (modifier != syntax.KwExtern || c.scope.level != levelLibrary):
		f.malformed = true
		c.errorf(ellipsisOf(f.Decl), "a function of a script takes a fixed list of parameters").
			Helpf("name each parameter, or take a list such as `values: list<int>`")
	}
}

func ellipsisOf(decl *syntax.FuncDecl) source.Span {
	for i := decl.First; i < decl.End; i++ {
		if decl.File.Tokens[i].Kind == syntax.Ellipsis {
			return decl.File.TokenSpan(i)
		}
	}
	return decl.Name.Span()
}
