package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
)

func (c *checker) block(block *syntax.Block) []tree.Stmt {
	mark := c.locals.open(block.Span())
	list := make([]tree.Stmt, 0, len(block.Stmts))
	for _, s := range block.Stmts {
		list = c.appendStmt(list, s)
	}
	c.locals.close(mark)
	return list
}

// appendStmt checks s, and appends it unless it is unreachable.
func (c *checker) appendStmt(list []tree.Stmt, s syntax.Stmt) []tree.Stmt {
	if c.gaveUp {
		return list
	}
	c.warnIfUnreachable(s)
	runs := c.body.reach == reachable
	if checked := c.stmt(s, tree.Placed{At: s.Span()}); runs {
		return append(list, checked)
	}
	return list
}

func (c *checker) stmt(s syntax.Stmt, at tree.Placed) tree.Stmt {
	switch s := s.(type) {
	case *syntax.Block:
		return &tree.Block{Placed: at, Body: c.block(s)}
	case *syntax.VarStmt:
		return c.varStmt(s, at)
	case *syntax.AssignStmt:
		return c.assignStmt(s, at)
	case *syntax.ExprStmt:
		return c.exprStmt(s, at)
	case *syntax.IfStmt:
		return c.ifStmt(s, at)
	case *syntax.MatchStmt:
		return c.matchStmt(s, at)
	case *syntax.LoopStmt:
		return c.loopStmt(s, at)
	case *syntax.ForStmt:
		return c.forStmt(s, at)
	case *syntax.BreakStmt:
		if l := c.breakOrContinue(s); l != nil {
			l.hasBreak = true
		}
		return &tree.Break{Placed: at}
	case *syntax.ContinueStmt:
		c.breakOrContinue(s)
		return &tree.Continue{Placed: at}
	case *syntax.ReturnStmt:
		return c.returnStmt(s, at)
	case *syntax.WaitStmt:
		return c.waitStmt(s, at)
	case *syntax.TriggerStmt:
		return c.triggerStmt(s, at)
	case *syntax.SayStmt:
		return &tree.Say{Placed: at, Args: exprsOf(c.anyValues(s.Args, at.At))}
	case *syntax.BadStmt:
		c.failures++
		for _, name := range s.Declares {
			c.declareLocalFrom(at.At.End, name, nil, KindLocal)
		}
	}
	return nil
}

func (c *checker) exprStmt(s *syntax.ExprStmt, at tree.Placed) tree.Stmt {
	if call, ok := s.X.(*syntax.Call); ok && c.isSay(call) {
		if call.Names != nil {
			c.errorf(call.Names[0].Span(), "only a struct takes its values by name").Helpf("write `say f\"%s: {...}\";`", call.Names[0].Name)
		}
		return &tree.Say{Placed: at, Args: exprsOf(c.anyValues(call.Args, at.At))}
	}
	return &tree.Eval{Placed: at, X: c.expr(s.X, nil).expr}
}

// isSay reports whether call is "say(...)" in a script with no say of its own.
func (c *checker) isSay(call *syntax.Call) bool {
	name, ok := call.Fun.(*syntax.Ident)
	if !ok || name.Name != "say" {
		return false
	}
	f, s := c.scope.callee(name.Name)
	return f == nil && s == nil
}

func (c *checker) condition(e syntax.Expr) tree.Expr {
	return c.expect(e, types.Bool, role{text: "a condition"}).expr
}

func (c *checker) ifStmt(s *syntax.IfStmt, at tree.Placed) tree.Stmt {
	b := c.body
	checked := &tree.If{Placed: at, Arms: make([]tree.Arm, len(s.Arms))}
	before, fallsThrough := b.reach, false
	for i, arm := range s.Arms {
		checked.Arms[i] = tree.Arm{Cond: c.condition(arm.Cond), Body: c.block(arm.Body)}
		fallsThrough = fallsThrough || b.reach == reachable
		b.reach = before
	}
	if s.Else != nil {
		checked.Else = c.block(s.Else)
		fallsThrough = fallsThrough || b.reach == reachable
		if b.reach = before; !fallsThrough {
			b.stop()
		}
	}
	return checked
}

// loopBody checks the block of any kind of loop, as one that may not run at all.
func (c *checker) loopBody(block *syntax.Block) (list []tree.Stmt, hasBreak bool) {
	b := c.body
	outer, before, this := b.loop, b.reach, new(loop)
	b.loop = this
	list = c.block(block)
	b.loop, b.reach = outer, before
	return list, this.hasBreak
}

func (c *checker) loopStmt(s *syntax.LoopStmt, at tree.Placed) tree.Stmt {
	checked := &tree.Loop{Placed: at}
	if s.Cond != nil {
		checked.Cond = c.condition(s.Cond)
	}
	before, failures := c.body.flow, c.failures
	var hasBreak bool
	checked.Body, hasBreak = c.loopBody(s.Body)
	if !hasBreak && (s.Cond == nil || isTrue(s.Cond)) && c.failures == failures {
		c.noteIfBusy(s, before)
	}
	if !hasBreak && s.Cond == nil {
		c.body.stop()
	}
	return checked
}

// breakOrContinue checks a break or continue, and returns its loop if it can be reached.
func (c *checker) breakOrContinue(s syntax.Stmt) *loop {
	b, keyword := c.body, s.Extent().Lead()
	if b.loop == nil {
		p := c.errorf(keyword, "`%s` must be inside a loop", keyword.Text()).Helpf("to stop here, write `return`")
		if b.outer != nil && b.outer.loop != nil {
			p.Notef("a spawn block is a task of its own: the loop around it is out of reach")
		}
		return nil
	}
	runs := b.reach == reachable
	if b.stop(); runs {
		return b.loop
	}
	return nil
}

func (c *checker) waitStmt(s *syntax.WaitStmt, at tree.Placed) tree.Stmt {
	checked := &tree.Wait{Placed: at, Token: c.token(s.First)}
	if s.Ticks != nil {
		ticks := c.expect(s.Ticks, types.Int, roleTicks)
		if checked.Ticks = ticks.expr; ticks.value != nil && ticks.word() <= 0 {
			return checked
		}
	}
	c.noteYield()
	return checked
}
