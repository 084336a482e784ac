package syntax

// If = "if" Expr Block { "else" "if" Expr Block } [ "else" Block ] .
func (p *parser) ifStmt() Stmt {
	s := &IfStmt{}
	for p.next(); ; {
		cond := p.condition()
		s.Arms = append(s.Arms, Arm{cond, p.body()})
		p.stopIfTooManyErrors()
		if p.tok == Semicolon && p.peek(1) == KwElse && p.peek(2) != FatArrow {
			p.errorf(p.here(), "a `;` can't stand before `else`").Helpf("remove it").Replace("")
			p.next()
		}
		if p.tok == Name && elseIfWords[p.text()] && (isWordOperand(p.peek(1)) || p.findOnLine(LBrace, 1) > 0) {
			p.errorf(p.here(), "there is no `%s`", p.text()).Helpf("write `else if`").Replace("else if")
			p.next()
			continue
		}
		if p.tok == KwElse && p.peek(1) == FatArrow || !p.got(KwElse) {
			break
		}
		if startsOperand(p.tok) && !p.startsLine(p.at) && p.findOnLine(LBrace, 0) > 0 {
			p.errorf(p.here(), "`else` takes no condition").Helpf("write `else if`").ReplaceAt(p.afterLast(), " if")
		} else if !p.got(KwIf) {
			s.Else = p.body()
			break
		}
	}
	s.stmt = p.wholeStmt()
	return s
}

func (p *parser) condition() Expr {
	if p.tok == LBrace {
		p.errorf(p.here(), "`%s` needs a condition", p.peekText(-1)).Helpf("write one before the `{`; `loop { }` repeats without one")
		return p.badExpr(p.at)
	}
	return p.headExpr()
}

// headExpr reads an expression that a block or ".." follows.
func (p *parser) headExpr() Expr {
	first, wasInHead := p.at, p.inHead
	p.inHead = true
	x := p.expr()
	p.inHead = wasInHead
	if p.recovering || p.tok != LBrace && p.tok != DotDot && p.findOnLine(LBrace, 0) > 0 {
		return p.badExpr(first, x)
	}
	return x
}

// Loop = "loop" Block | "while" Expr Block .
func (p *parser) loopStmt() Stmt {
	s := &LoopStmt{}
	if p.got(KwWhile) {
		s.Cond = p.condition()
	} else if p.next(); startsOperand(p.tok) && p.findOnLine(LBrace, 0) > 0 {
		p.failf(p.here(), "`loop` takes no condition or count").Helpf("write `while condition { }` or `for i in 0..10 { }`")
		s.Cond = p.badExpr(p.at)
	}
	s.Body = p.body()
	s.stmt = p.wholeStmt()
	return s
}

// For = "for" [ Name "," ] Name "in" Expr [ ".." Expr ] Block .
func (p *parser) forStmt() Stmt {
	p.next()
	s := &ForStmt{}
	if p.peek(1) == Comma && p.peekText(3) == "in" {
		s.Key = p.name("the name of a variable")
		p.got(Comma)
	}
	if p.peek(1) != Name || p.peekText(1) != "in" {
		return p.foreignFor()
	}
	if s.Name = p.name("the name of a variable"); s.Name == nil {
		return p.foreignFor()
	}
	p.next()
	s.X = p.headExpr()
	if p.gotDots() {
		s.To = p.headExpr()
	}
	s.Body = p.body()
	s.stmt = p.wholeStmt()
	return s
}

// gotDots reads the ".." of a range, if that comes next.
func (p *parser) gotDots() bool {
	if p.recovering || p.tok != DotDot && p.tok != Ellipsis {
		return false
	}
	if p.tok == Ellipsis || p.touches(1, Assign) || p.touches(1, Less) {
		p.errorf(p.here(), "a range is written `a..b`").Helpf("it stops before `b`; write `a..b + 1` to include it")
		if p.tok == DotDot {
			p.next()
		}
	}
	p.next()
	return true
}

// foreignFor reports a loop in the style of C, Go, Lua or JavaScript, and skips it whole.
func (p *parser) foreignFor() Stmt {
	problem := p.failf(p.file.TokenSpan(p.statement), "a `for` loop is written `for name in ... { }`").
		Helpf("write `for i in 0..10 { }` to count, `for x in xs { }` or `for i, x in xs { }` for the elements, or `while condition { }`")
	if p.tok == LBrace {
		problem.Helpf("write `loop { }` to repeat for ever")
	}
	for p.tok != LBrace && p.tok != RBrace && !p.startsLine(p.at) {
		p.next()
	}
	p.body()
	return &BadStmt{stmt: p.wholeStmt()}
}

// thenOpensBody reports whether a "then" in a condition is Lua's and not the operator.
func (p *parser) thenOpensBody() bool {
	if !startsOperand(p.peek(1)) {
		return true
	}
	for n, brackets := TokenIndex(1), 0; n < maxLookahead; n++ {
		switch kind := p.peek(n); {
		case kind == LBrace || kind == DotDot:
			return false
		case kind == LBracket:
			brackets++
		case kind == RBracket:
			brackets--
		case kind == EOF || kind == Assign || startsItem(kind) || kind == Semicolon && brackets == 0:
			return true
		case kind == Name && endsOperand(p.peek(n-1)) && p.peekText(n-1) != "hold" && p.peekText(n-1) != "match":
			return true
		}
	}
	return false
}
