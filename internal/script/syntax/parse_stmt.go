package syntax

func startsItem(k Kind) bool {
	switch k {
	case KwVar, KwIf, KwLoop, KwWhile, KwFor, KwBreak, KwContinue, KwReturn, KwWait, KwTrigger:
		return true
	}
	return startsDecl(k)
}

// item reads a statement, or a declaration for which it returns nil. It reads at
// least one token and never leaves the parser recovering.
func (p *parser) item() Stmt {
	outer := p.statement
	p.statement, p.recovering = p.at, false
	p.stopIfTooManyErrors()
	s := p.declarationOrStatement()
	if p.recovering {
		p.skipStatement()
		if bad, ok := s.(*BadStmt); ok {
			bad.End = p.at
		}
	}
	p.statement, p.recovering = outer, false
	return s
}

func (p *parser) declarationOrStatement() Stmt {
	doc := p.doc()
	if startsItem(p.tok) && p.peek(1) == p.tok && !p.startsLine(p.at+1) {
		p.errorf(p.here(), "`%s` is written twice", p.tok).Helpf("remove one").Replace("")
		p.next()
	}
	if p.isWord("enum") && p.peek(1) == Name {
		p.enumDecl(doc)
		return nil
	}
	if p.startsMatch() {
		return p.matchStmt()
	}
	if keyword, lacks := p.lacksKeyword(); lacks {
		p.declare(keyword, doc)
		return nil
	}
	if p.tok.IsKeyword() && p.standsForName() {
		p.readAs(Name)
	} else if p.startsWithHabit() {
		if s, done := p.statementHabit(); done {
			return s
		}
	}
	if startsDecl(p.tok) {
		return p.declaration(doc)
	}
	return p.stmt()
}

// Stmt = Block | Var | If | Loop | For | Match | Jump | Return | Wait | Trigger | Say | Simple .
func (p *parser) stmt() Stmt {
	switch p.tok {
	case LBrace:
		return p.block()
	case KwVar:
		return p.varStmt()
	case KwIf:
		return p.ifStmt()
	case KwLoop, KwWhile:
		return p.loopStmt()
	case KwFor:
		return p.forStmt()
	case KwBreak, KwContinue:
		return p.jumpStmt()
	case KwReturn:
		values := p.keywordAndValues()
		return &ReturnStmt{p.wholeStmt(), values}
	case KwWait:
		return p.waitStmt()
	case KwTrigger:
		return p.triggerStmt()
	case KwElse:
		p.failf(p.here(), "this `else` has no `if`").Helpf("it must directly follow the `}` of an `if`")
		return p.badStmt()
	case RBrace:
		p.skipExtraCloser()
		return nil
	case Semicolon:
		p.errorf(p.here(), "this `;` ends no statement").Helpf("remove it").Replace("")
		p.next()
		return nil
	}
	if p.startsSay() {
		args := p.keywordAndValues()
		return &SayStmt{p.wholeStmt(), args}
	}
	return p.simpleStmt()
}

func (p *parser) wholeStmt() stmt { return stmt{p.from(p.statement)} }

// badStmt gives up on the statement.
func (p *parser) badStmt(declares ...*Ident) Stmt {
	p.recovering = true
	return &BadStmt{p.wholeStmt(), declares}
}

// body reads the block that must follow a head, even if the parser began to recover in the head.
func (p *parser) body() *Block {
	if p.tok == LBrace {
		return p.block()
	}
	return p.bodyWithoutBrace()
}

// Block = "{" { Stmt } "}" .
func (p *parser) block() *Block {
	defer p.unnest(p.nest())
	open, owner := p.at, p.statement
	p.got(LBrace)
	p.recovering = false
	b := &Block{}
	for p.tok != EOF && !p.lacksCloser(owner, open) {
		if p.tok == RBrace && !p.isExtraCloser(owner, open) {
			p.next()
			b.Place = p.from(open)
			return b
		}
		if s := p.item(); s != nil {
			b.Stmts = append(b.Stmts, s)
		}
	}
	p.reportUnclosed(open)
	b.Place = p.from(open)
	return b
}

// Var = "var" TypedName { "," TypedName } "=" ExprList ";" .
func (p *parser) varStmt() Stmt {
	p.next()
	if p.isWord("mut") && p.peek(1) == Name {
		p.errorf(p.here(), "there is no `mut`: every `var` can be assigned").Helpf("remove it").Replace("")
		p.next()
	}
	bracketed := p.tok == LParen || p.tok == LBracket
	if bracketed {
		p.errorf(p.here(), "the names of a `var` take no brackets").Helpf("write `var a, b = f();`")
		p.next()
	}
	s := &VarStmt{}
	for more := true; more; more = !p.recovering && p.got(Comma) && p.tok != Assign {
		if name, typ := p.typedName("the name of a variable"); name != nil {
			s.Vars = append(s.Vars, Var{name, typ})
		}
	}
	if bracketed && !p.got(RParen) {
		p.got(RBracket)
	}
	if len(s.Vars) == 0 {
		return p.badStmt()
	}
	if p.recovering || !p.got(Assign) {
		p.missingValue(s.Vars[0].Name)
		s.Values = []Expr{p.badExpr(p.at)}
	} else {
		s.Values = p.endValues(p.exprList())
	}
	s.stmt = p.wholeStmt()
	return s
}

func (p *parser) missingValue(name *Ident) {
	if p.tok != Semicolon && !p.startsLine(p.at) {
		p.expected("`=`")
		return
	}
	p.failf(name.Span(), "variable `%s` needs a first value", quote(name.Name)).
		Helpf("a `var` is always initialised: write, for example, `var %s = 0;`", quote(name.Name))
}

// endValues reads the ";" after values, which it folds into a BadExpr if the parser is recovering.
func (p *parser) endValues(values []Expr) []Expr {
	if p.semicolon(); !p.recovering {
		return values
	}
	if len(values) == 0 {
		return []Expr{p.badExpr(p.at)}
	}
	return []Expr{p.badExpr(values[0].Extent().First, values...)}
}

// Return = "return" [ ExprList ] ";" .
// Say = "say" [ ExprList ] ";" .
func (p *parser) keywordAndValues() []Expr {
	p.next()
	nextLineIsStatement := p.startsLine(p.at) && (!startsOperand(p.tok) || p.peek(1).IsAssignment())
	if p.tok == Semicolon || p.tok == RBrace || nextLineIsStatement {
		return p.endValues(nil)
	}
	return p.endValues(p.exprList())
}

func (p *parser) startsSay() bool {
	if !p.isWord("say") {
		return false
	}
	after := p.peek(1)
	return after != LParen && after != LBracket && after != Dot && after != Comma && !after.IsAssignment()
}

// Wait = "wait" [ Expr ] ";" .
func (p *parser) waitStmt() Stmt {
	s := &WaitStmt{}
	if p.peek(1) == LParen && p.peek(2) == RParen {
		p.failf(p.ahead(3), "`wait` is a statement, not a function").Helpf("write `wait;`, or `wait 30;` for 30 ticks").Replace("wait")
		return p.badStmt()
	}
	switch values := p.keywordAndValues(); len(values) {
	case 0:
	case 1:
		s.Ticks = values[0]
	default:
		p.lastErrorLine = 0
		p.errorf(values[1].Span(), "`wait` takes one number of ticks")
		s.Ticks = values[0]
	}
	s.stmt = p.wholeStmt()
	return s
}

// Jump = ( "break" | "continue" ) ";" .
func (p *parser) jumpStmt() Stmt {
	keyword := p.tok
	if p.next(); isWordOperand(p.tok) && !p.startsLine(p.at) {
		p.failf(p.here(), "`%s` takes no label or value", keyword).Helpf("write `%s;`; to leave several loops, `return` from a function", keyword)
	}
	if p.semicolon(); keyword == KwBreak {
		return &BreakStmt{p.wholeStmt()}
	}
	return &ContinueStmt{p.wholeStmt()}
}

// Trigger = "trigger" Name [ Args ] ";" .
func (p *parser) triggerStmt() Stmt {
	p.next()
	if p.tok == String || p.tok == LParen {
		p.expected("the name of a trigger").Helpf("write the name bare: `trigger Hit;` or `trigger Hit(3);`")
	}
	s := &TriggerStmt{Name: p.name("the name of a trigger")}
	if s.Name == nil {
		return p.badStmt()
	}
	if p.tok == LParen {
		s.Args = p.unnamedArgs()
	} else if isWordOperand(p.tok) && !p.startsLine(p.at) {
		p.expected("`(` or `;`").Helpf("the values go in brackets: `trigger %s(3);`", quote(s.Name.Name))
	}
	s.Args = p.endValues(s.Args)
	s.stmt = p.wholeStmt()
	return s
}

// Simple = ExprList "=" ExprList ";" | Expr CompoundAssign Expr ";" | Expr ";" | "spawn" Block [ ";" ] .
func (p *parser) simpleStmt() Stmt {
	var x Expr
	if p.tok == KwSpawn && p.peek(1) == LBrace {
		if x = p.spawn(); p.tok != Dot && p.tok != KwThen {
			p.got(Semicolon)
			return &ExprStmt{p.wholeStmt(), x}
		}
		x = p.binaryFrom(p.postfix(x), thenLevel)
	} else {
		x = p.expr()
	}
	if !p.recovering && (p.tok == Comma && !p.endsArm() || p.tok == Colon || p.tok.IsAssignment()) {
		return p.assignStmt(p.exprListFrom(x))
	}
	x = p.endValues([]Expr{x})[0]
	if p.recovering && p.at <= p.statement+1 {
		return p.badStmt()
	}
	return &ExprStmt{p.wholeStmt(), x}
}

func (p *parser) assignStmt(targets []Expr) Stmt {
	if p.tok == Colon && !p.recovering {
		return p.colonAfterTargets(targets)
	}
	s := &AssignStmt{Targets: targets, Op: p.tok, OpAt: p.at}
	if !p.tok.IsAssignment() {
		p.explainSay()
		p.expected("`=`")
	} else if !p.recovering {
		p.next()
		s.Values = p.exprList()
		if s.Op != Assign && len(targets)+len(s.Values) > 2 {
			p.failf(p.file.TokenSpan(s.OpAt), "`%s` takes one target and one value", s.Op).Helpf("write one statement for each")
		}
	}
	if p.tok == Assign && !p.explainAfterOperand() {
		p.failf(p.here(), "assignments do not chain").Helpf("write `a, b = 0, 0;`, or one statement for each")
	}
	if p.semicolon(); p.recovering {
		return &ExprStmt{p.wholeStmt(), p.badExpr(p.statement, append(targets, s.Values...)...)}
	}
	s.stmt = p.wholeStmt()
	return s
}
