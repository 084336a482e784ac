package check

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

const spawnIsNotConstant = "`spawn` starts a task only while the script runs"

func (c *checker) spawnCall(e *syntax.SpawnCall) operand {
	if c.refuseInConstant(e.Span(), spawnIsNotConstant) {
		return c.invalid()
	}
	call, isCall := unparen(e.X).(*syntax.Call)
	if !isCall {
		c.reportNoCall(e)
		return c.invalid()
	}
	f, receiver := c.spawnedFunc(call)
	if f == nil {
		return c.skip(call.Args)
	}
	args, ok := c.arguments(f, call, receiver)
	if !ok || f.Type == nil {
		return c.invalid()
	}
	if f = c.instance(f, args, e.Lead()); f == nil {
		return c.invalid()
	}
	exprs := exprsOf(args)
	c.noteUse(f, exprs, calleeName(call).Span())
	return c.spawn(f.code, exprs, e.Lead())
}

func (c *checker) reportNoCall(e *syntax.SpawnCall) {
	if _, isBad := e.X.(*syntax.BadExpr); isBad {
		return
	}
	p := c.errorf(e.X.Span(), "`spawn` needs a call of a function, or a block")
	if name, ok := e.X.(*syntax.Ident); ok {
		suggestFix(p, "write `%s`", name.Name+"()")
	} else {
		p.Helpf("write `spawn name(arguments)` or `spawn { ... }`")
	}
}

// spawnedFunc returns the function that a spawn starts, or nil, and a method's receiver.
func (c *checker) spawnedFunc(call *syntax.Call) (f *function, receiver *operand) {
	var s *declaredType
	if inner := firstOperand(call); inner != nil {
		receiver = new(c.expr(inner, nil))
		f = c.calleeOn(*receiver, call)
	} else if f, s = c.scope.callee(calleeName(call).Name); f == nil && s == nil {
		c.unknownFunction(calleeName(call), call)
	}
	var what string
	switch {
	case s != nil:
		c.record(calleeName(call), &s.Symbol)
		what = aKind(s.Kind)
	case f == nil:
		return nil, nil
	default:
		c.record(calleeName(call), &f.Symbol)
		switch {
		case !c.isCallable(f, calleeName(call).Span()):
			return nil, nil
		case f.scope.level <= levelExtras:
			what = "built in"
		case f.code == nil:
			what = "an extern"
		default:
			return f, receiver
		}
	}
	c.errorf(calleeName(call).Span(), "only a function written in Tapir can be spawned, and `%s` is %s", calleeName(call).Name, what).
		Helpf("leave out `spawn`, or use a block: `spawn { %s; }`", quote(call))
	return nil, nil
}

func (c *checker) spawn(code *tree.Func, args []tree.Expr, at source.Span) operand {
	handle := types.Task
	if code.Result.Kind != types.KindTuple {
		if handle = types.TaskOf(code.Result); !c.allows(c.sizeOf(handle), at, "the type of this task") {
			return c.invalid()
		}
	}
	return operandOf(&tree.Spawn{Typed: tree.Typed{Type: handle, At: at}, Func: code, Args: args})
}

func (c *checker) spawnBlock(e *syntax.SpawnBlock, hint *types.Type) operand {
	at, outer := e.Lead(), c.body
	if c.refuseInConstant(at, spawnIsNotConstant) || !c.spend(&c.budgets.blocks, int64(len(outer.code.Name)), at) {
		return c.invalid()
	}
	outer.blocks++
	outer.tokens.skip(e.Body.First, e.Body.End)
	code := &tree.Func{Name: outer.code.Name + "#" + strconv.Itoa(outer.blocks), At: at, InLibrary: outer.code.InLibrary}
	b := &body{
		code: code, function: outer.function, outer: outer,
		tokens: ownTokens{Place: e.Body.Place}, copies: map[*variable]*tree.Local{},
	}
	if hint != nil && hint.Kind == types.KindTask {
		b.resultHint = hint.Elem
	}

	outerUses := c.uses
	c.body, c.uses = b, nil
	code.Body, code.Result = c.block(e.Body), types.None
	if len(b.results) == 1 {
		if code.Result = b.results[0]; code.Result != nil {
			c.requireReturn(at, "this spawn block", e.Body, e.Span())
		}
	}
	args := c.passCopies(b, at)
	if code.Result != nil {
		c.eachOwnType(code.Result, c.useForEnums)
		for _, param := range code.Params {
			c.eachOwnType(param.Type, c.useForEnums)
		}
		code.Signature = signatureOfBlock(code.Params, code.Result)
		c.finishBody(b)
	}
	c.body, c.uses = outer, outerUses

	if code.Result == nil || code.Result == types.None && c.hasSyntaxError(e.Span()) {
		return c.invalid()
	}
	c.addUse(useOfCall("#"+strconv.Itoa(outer.blocks), code.Signature))
	return c.spawn(code, args, at)
}

// passCopies makes the locals that a block copies its parameters, and returns the arguments for them.
func (c *checker) passCopies(b *body, at source.Span) (args []tree.Expr) {
	byOrder := func(v, w *variable) int { return cmp.Compare(v.order, w.order) }
	for _, v := range slices.SortedFunc(maps.Keys(b.copies), byOrder) {
		b.code.Params = append(b.code.Params, b.copies[v])
		args = append(args, &tree.LocalRef{Typed: tree.Typed{Type: v.Type, At: at}, Local: c.localIn(b.outer, v, at)})
	}
	return args
}

func (c *checker) await(e *syntax.Unary, x operand) operand {
	if x.typ.Kind != types.KindTask {
		return x
	}
	c.noteYield()
	typed := tree.Typed{Type: cmp.Or(x.typ.Elem, types.None), At: e.Lead()}
	return operandOf(&tree.Builtin{Typed: typed, Op: tree.Await, Args: []tree.Expr{x.expr}, Token: c.token(e.First)})
}
