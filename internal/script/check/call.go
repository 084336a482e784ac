package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// calleeName returns the name that a call of a function or method is known by.
func calleeName(call *syntax.Call) *syntax.Ident {
	if method, ok := call.Fun.(*syntax.Selector); ok {
		return method.Name
	}
	return call.Fun.(*syntax.Ident)
}

func (c *checker) callByName(call *syntax.Call) operand {
	name := calleeName(call)
	switch f, s := c.scope.callee(name.Name); {
	case f != nil:
		return c.call(f, call, nil)
	case s != nil:
		return c.construct(s, name, call)
	}
	c.unknownFunction(name, call)
	return c.skip(call.Args)
}

// calleeOn returns the method that call names, given its first operand, or nil.
func (c *checker) calleeOn(x operand, call *syntax.Call) *function {
	method, isMethod := call.Fun.(*syntax.Selector)
	if x = c.single(x); x.typ == nil {
		return nil
	}
	if !isMethod {
		c.errorf(x.span(), "this is %s, which can't be called", describe(x.typ)).
			Helpf("only a function's name can be called; to multiply, write `*` before the `(`")
		return nil
	}
	f := c.scope.method(x.typ, method.Name.Name)
	if f == nil {
		c.unknownMethod(x, method, call)
	}
	return f
}

// call checks a call of f. receiver is set for a method.
func (c *checker) call(f *function, call *syntax.Call, receiver *operand) operand {
	name := calleeName(call)
	c.record(name, &f.Symbol)
	at := name.Span()
	if !c.isCallable(f, at) {
		return c.skip(call.Args)
	}
	args, ok := c.arguments(f, call, receiver)
	if !ok {
		c.failures++
		return operand{typ: resultOf(f, args)}
	}
	if f = c.instance(f, args, at); f == nil {
		return c.invalid()
	}
	return c.invoke(f, args, at, c.token(name.First))
}

// isCallable reports whether a call of f can be checked here. If not, an error says why.
func (c *checker) isCallable(f *function, at source.Span) bool {
	switch {
	case f.ambiguous:
	case f.Kind == KindEvent:
		c.errorf(at, "`%s` is an event handler, which only the game can start", f.Name).
			Helpf("move its code to a plain `fn`, and use that both here and in the handler")
	case f.scope == c.scope && c.refuseInConstant(at, "`%s` is computed only while the script runs", f.fullName):
	default:
		return !f.malformed
	}
	return false
}

// arguments checks those of a call, and reports whether all are valid.
func (c *checker) arguments(f *function, call *syntax.Call, receiver *operand) (args []operand, ok bool) {
	args = make([]operand, 0, len(call.Args)+1)
	if receiver != nil {
		args = append(args, *receiver)
	}
	wanted := len(f.params) - len(args)
	if f.builtin.isAssert && len(call.Args) == 2 {
		wanted++
	}
	if call.Names != nil {
		c.errorf(call.Names[0].Span(), "only a struct takes its values by name, and `%s` is %s", f.Name, aKind(f.Kind)).
			Helpf("pass the values in order: `%s`", f.heading())
		c.skip(call.Args)
		return nil, false
	}
	if call.Broken || len(call.Args) < wanted || len(call.Args) > wanted && !f.Decl.Variadic {
		failures := c.failures
		if c.anyValues(call.Args, call.Span()); c.failures == failures && !call.Broken {
			c.reportArgumentCount(f, call, wanted)
		}
		return nil, false
	}
	for _, e := range call.Args[:wanted] {
		args = append(args, c.argument(f, e, args))
	}
	args = append(args, c.anyValues(call.Args[wanted:], call.Span())...)
	return args, !slices.ContainsFunc(args, func(x operand) bool { return x.typ == nil })
}

// argument checks the argument that follows those before.
func (c *checker) argument(f *function, e syntax.Expr, before []operand) operand {
	if len(before) == len(f.params) {
		return c.expect(e, types.String, role{text: "the message of an `assert`"})
	}
	want, r := f.params[len(before)], role{"the argument for `%s`", f.Decl.Params[len(before)].Name.Name}
	if f.generic && isGeneric(want) {
		return c.genericArgument(f, e, before, r)
	}
	x := c.value(e, want)
	earlier := c.last
	converted := c.convert(x, want, r)
	if c.last != earlier {
		c.explainWholeVector(c.last, f, x, len(before))
	}
	return converted
}

// explainWholeVector replaces the help for a vector that was given to a function
// of one number, such as to_fix, where taking one part would drop the other.
func (c *checker) explainWholeVector(p *source.Problem, f *function, x operand, position int) {
	if x.typ == nil || !c.isVector(x.typ) || f.scope.level > levelExtras || !isNumber(f.params[position]) {
		return
	}
	text := quoteOperand(x.node)
	switch method := c.scope.method(x.typ, f.Name); {
	case f.Kind == KindFunc && method != nil && position == 0:
		p.Helpf("for the whole vector, call its method: `%s.%s`, which gives %s", text, method.heading(), describe(cmp.Or(method.Type, x.typ)))
	case f.Name == "to_fix":
		p.Helpf("a `fix2` holds fixes already: leave out `to_fix`, or write `%s.round()` for an `int2`", text)
	case f.Kind == KindFunc && len(f.params) == 1:
		p.Helpf("apply it to each part, as in `fix2(%s(v.x), %[1]s(v.y))`", f.Name)
	}
}

func (c *checker) reportArgumentCount(f *function, call *syntax.Call, wanted int) {
	takes := count(wanted, "argument")
	if f.Decl.Variadic {
		takes = "at least " + takes
	}
	at := source.Span{File: call.File.Source, Start: calleeName(call).Span().Start, End: call.Span().End}
	given := count(len(call.Args), "argument")
	c.errorf(at, "`%s` takes %s, but this call has %s", f.fullName, takes, given).Helpf("call it as `%s`", f.heading())
}

func resultOf(f *function, args []operand) *types.Type {
	if f.generic {
		b := bindingsOf(f, args)
		return b.apply(f.Type)
	}
	return f.Type
}

// invoke builds a call of f, which is not generic, with valid arguments.
func (c *checker) invoke(f *function, args []operand, at source.Span, token tree.Token) operand {
	typed := tree.Typed{Type: f.Type, At: at}
	switch b := f.builtin; {
	case typed.Type == nil:
		return c.invalid()
	case b.primitive != 0:
		return c.primitive(b.primitive, typed, args...)
	case b.isLen:
		return c.length(args[0], at)
	case b.isIndex:
		return c.primitive(arith.Add, typed, args[0], scalar(types.Int, 0, at))
	case b.routine != 0:
		return c.callRoutine(f, args, at)
	}
	value := c.foldCall(f, args, at)
	if value == nil && allConstant(args) && c.refuseInConstant(at, "`%s` is computed only while the script runs", f.fullName) {
		return c.invalid()
	}
	exprs := exprsOf(args)
	c.noteUse(f, exprs, at)
	if c.body != nil {
		c.noteCall(f)
	}
	switch {
	case f.code != nil:
		return operand{expr: &tree.Call{Typed: typed, Func: f.code, Args: exprs, Token: token}, typ: typed.Type, value: value}
	case f.builtin.isAssert:
		return c.assert(args, typed)
	case f.extern != nil:
		return operandOf(&tree.ExternCall{Typed: typed, Extern: c.externFor(f, args), Args: exprs})
	}
	return operandOf(&tree.Builtin{Typed: typed, Op: f.builtin.service, Args: exprs, Token: token})
}

// noteUse records a call or spawn of f.
func (c *checker) noteUse(f *function, args []tree.Expr, at source.Span) {
	c.useFunction(f)
	if f.scope.level == levelLibrary && c.scope.level == levelScript {
		c.libraryCalls = append(c.libraryCalls, LibraryCall{Name: f.fullName, At: at, Args: args})
	}
}

// variantKey names a variadic or generic extern with one list of argument types.
type variantKey struct {
	extern *tree.Extern
	params types.ID
}

func (c *checker) externFor(f *function, args []operand) *tree.Extern {
	if !f.Decl.Variadic && !f.isInstance {
		return f.extern
	}
	params := types.TupleOf(append(slices.Clone(f.params), typesOf(args[len(f.params):])...)...)
	key := variantKey{f.extern, params.ID()}
	if c.variants[key] == nil {
		variant := *f.extern
		variant.Params, variant.Result = params, f.Type
		c.variants[key] = &variant
	}
	return c.variants[key]
}
