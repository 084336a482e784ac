package lower

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

func (l *lowerer) block(body []tree.Stmt) {
	outer, locals := l.live, len(l.inScope)
	l.stmts(body)
	l.endScope(locals)
	l.release(outer)
}

func (l *lowerer) body(from *tree.Func) {
	l.trace(bytecode.AtEntry, from.At)
	l.stmts(from.Body)
	if len(from.Body) > 0 {
		l.trace(bytecode.AtEnd, from.Body[len(from.Body)-1].Span())
	}
	l.endScope(0)
	l.release(0)
}

func (l *lowerer) stmts(list []tree.Stmt) {
	for _, s := range list {
		l.at(s.Span())
		if stopsBefore(s) {
			l.trace(bytecode.AtStatement, s.Span())
		}
		l.stmt(s)
	}
}

func (l *lowerer) stmt(s tree.Stmt) {
	switch s := s.(type) {
	case *tree.Var:
		for i, value := range l.rightSide(s.Values) {
			l.declare(s.Locals[i], value)
		}
	case *tree.Assign:
		l.assign(s)
	case *tree.Eval:
		l.computed(s.X)
	case *tree.Block:
		l.block(s.Body)
	case *tree.If:
		l.ifChain(s)
	case *tree.Match:
		l.choose(&s.Subject, len(s.Arms), func(arm int) { l.block(s.Arms[arm]) })
	case *tree.Loop:
		l.whileLoop(s)
	case *tree.ForRange:
		l.forRange(s)
	case *tree.ForEach:
		l.forEach(s)
	case *tree.Break:
		l.jump(l.loop.exit)
	case *tree.Continue:
		l.emit(l.loop.again)
	case *tree.Return:
		l.returnValues(s)
	case *tree.Wait:
		l.wait(s)
	case *tree.Fire:
		args := l.operands(nil, s.Args)
		l.at(s.At)
		l.service(ir.Wide{Service: bytecode.Fire, Index: l.triggers[s.Trigger], Args: args}, nil)
	case *tree.Say:
		l.say(s)
	}
}

// rightSide computes a list of values, or the several results of one call.
func (l *lowerer) rightSide(list []tree.Expr) []access {
	outer := l.live
	values := make([]access, 0, len(list))
	for _, e := range list {
		value := l.computed(e)
		if value.several == nil {
			values = append(values, value)
			l.hold(value.Value)
		}
		for _, result := range value.several {
			values = append(values, access{Value: result, isFresh: true})
		}
	}
	l.release(outer)
	return values
}

// own returns a value that no assignment to a variable can change.
func (l *lowerer) own(of *types.Type, a access) ir.Value {
	if a.isFresh && a.InMemory {
		return a.Value
	}
	return l.copyAs(of, a.Value)
}

func (l *lowerer) declare(local *tree.Local, first access) {
	l.locals[local.Index] = l.own(local.Type, first)
	l.holdLocal(local)
}

func (l *lowerer) assign(s *tree.Assign) {
	outer := l.live
	targets := make([]access, len(s.Targets))
	for i, target := range s.Targets {
		targets[i] = l.access(target)
	}
	l.current = targets[0]
	l.current.missingIsZero = true
	values := l.rightSide(s.Values)
	l.release(outer)
	l.at(s.At)
	// One store may change a local that a later one reads.
	if len(targets) > 1 || len(values[0].Words) > 1 && targets[0].in == nil {
		for i, target := range targets {
			values[i].Value = l.own(target.Type, values[i])
			l.copySubscripts(target)
		}
	}
	for i, target := range targets {
		l.store(target, values[i].Value)
	}
}

// copySubscripts gives a target its own copy of each index and key.
func (l *lowerer) copySubscripts(target access) {
	for j := range target.indices {
		index := &target.indices[j]
		index.operand = l.copyAs(types.Int, scalar(types.Int, index.operand)).Words[0]
	}
	if in := target.in; in != nil {
		in.key = l.copyAs(in.key.Type, in.key)
		l.copySubscripts(in.collection)
	}
}

func (l *lowerer) ifChain(s *tree.If) {
	end := l.fn.NewLabel()
	for i, arm := range s.Arms {
		next := l.fn.NewLabel()
		if i > 0 {
			l.trace(bytecode.AtStatement, arm.Cond.Info().At)
		}
		l.branch(arm.Cond, false, next)
		l.block(arm.Body)
		if i < len(s.Arms)-1 || len(s.Else) > 0 {
			l.jump(end)
		}
		l.mark(next)
	}
	l.block(s.Else)
	l.mark(end)
}

func (l *lowerer) returnValues(s *tree.Return) {
	var values []ir.Value
	for _, value := range l.rightSide(s.Values) {
		values = append(values, value.Value)
	}
	l.at(s.At)
	l.emitWide(ir.Instr{Op: ir.Return}, ir.Wide{Args: values})
}

func (l *lowerer) wait(s *tree.Wait) {
	ticks := ir.Constant(1)
	if s.Ticks != nil {
		ticks = l.word(s.Ticks)
	}
	l.at(s.At)
	l.emitWide(ir.Instr{Op: ir.Wait, X: ticks}, ir.Wide{Token: bytecode.Token(s.Token)})
}

func (l *lowerer) say(s *tree.Say) {
	args := l.operands(nil, s.Args)
	parts := make([]*types.Type, len(args))
	for i, arg := range args {
		parts[i] = arg.Type
	}
	l.at(s.At)
	l.service(ir.Wide{Service: bytecode.Say, Args: args}, types.TupleOf(parts...))
}
