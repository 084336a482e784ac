package syntax

// startsMatch reports whether the current token is the "match" of a match, and not a name.
func (p *parser) startsMatch() bool {
	if !p.isWord("match") {
		return false
	}
	switch after := p.peek(1); {
	case isWordOperand(after):
		return true
	case p.inHead || !startsOperand(after):
		return false
	}
	return p.armsFollow()
}

// armsFollow reports whether the next tokens are a value and then a "{", as in
// "match (x) {". That is no correct script, so it is worth reading as a match.
func (p *parser) armsFollow() bool {
	for n, depth := TokenIndex(1), 0; n < maxLookahead && depth >= 0; n++ {
		switch kind := p.peek(n); {
		case kind == LBrace:
			return depth == 0 && p.peek(n-1) != KwSpawn
		case kind == LParen || kind == LBracket:
			depth++
		case kind == RParen || kind == RBracket:
			depth--
		case kind == Semicolon || kind == RBrace || kind == FatArrow || kind == FStringMiddle || kind == FStringTail,
			startsItem(kind) || p.peekText(n) == "match":
			return false
		}
	}
	return false
}

// Match = "match" Expr "{" { Patterns "=>" Stmt [ "," ] } "}" .
//
// The comma may only follow a block.
func (p *parser) matchStmt() Stmt {
	s := &MatchStmt{}
	s.Match = p.match(func(arm *MatchArm) {
		if p.tok == RBrace {
			p.errorf(p.afterLast(), "expected a statement after `=>`").Helpf("write `{ }` for an arm that does nothing").Replace(" { }")
		} else {
			arm.Body = p.item()
		}
		if arm.Body == nil {
			arm.Body = &BadStmt{stmt: stmt{p.from(p.at)}}
		}
		if p.tok == Comma && p.peek(-1) == Semicolon {
			p.errorf(p.here(), "an arm that ends in `;` takes no `,`").Helpf("remove it").Replace("")
		}
		p.got(Comma)
	})
	s.stmt = p.wholeStmt()
	return s
}

// MatchValue = "match" Expr "{" Patterns "=>" Expr { "," Patterns "=>" Expr } [ "," ] "}" .
func (p *parser) matchExpr() Expr {
	const help = "where a `match` gives a value, its arms are values with `,` between them"
	first, e := p.at, &MatchExpr{}
	e.Match = p.match(func(arm *MatchArm) {
		if p.tok == LBrace || startsItem(p.tok) {
			p.failf(p.here(), "expected a value, found `%s`", p.tok).Helpf(help)
		}
		switch arm.Value = p.expr(); {
		case p.recovering || p.got(Comma) || p.tok == RBrace || p.tok == EOF:
		case p.tok == Semicolon:
			p.errorf(p.here(), "expected `,`, found `;`").Helpf(help).Replace(",")
			p.next()
		case p.startsLine(p.at) || p.tok == KwElse || isWordOperand(p.tok):
			p.errorf(p.afterLast(), "missing `,`").Helpf(help).Replace(",")
		default:
			p.expected("`,` or `}`")
		}
	})
	e.Place = p.from(first)
	return e
}

// match reads both forms. body reads what follows an arm's "=>".
func (p *parser) match(body func(arm *MatchArm)) Match {
	defer p.unnest(p.nest())
	p.next()
	first := p.at
	m := Match{X: p.headExpr(), Open: p.at}
	if !isWordOperand(p.token(first).Kind) {
		p.explainSubject(m.X)
	}
	if p.tok != LBrace {
		m.Broken = true
		if !p.explainAfterOperand() || p.tok == Colon {
			p.expected("`{`").Helpf(matchHelp)
		}
		return m
	}
	p.next()
	p.recovering = false
	for owner := p.statement; !p.got(RBrace); {
		if p.stopIfTooManyErrors(); p.tok == EOF || p.lacksCloser(owner, m.Open) {
			p.reportUnclosed(m.Open)
			m.Broken = true
			break
		}
		p.arm(&m, body)
	}
	return m
}

func (p *parser) explainSubject(x Expr) {
	problem := p.errorf(x.Span(), "the subject of a `match` starts with a name or a literal").
		Helpf("store it in a variable first: before a bracket or a sign, `match` is an ordinary name")
	if paren, ok := x.(*Paren); ok && isWordOperand(p.token(paren.First+1).Kind) {
		inner := paren.X.Span().Text()
		problem.Message = "the subject of a `match` takes no parentheses"
		problem.Helpf("write `match %s {`", quote(inner)).ReplaceAt(Place{p.file, paren.First - 1, paren.End}.Span(), "match "+inner)
	}
}

// arm reads at least one token, and never leaves the parser recovering.
func (p *parser) arm(m *Match, body func(arm *MatchArm)) {
	first, arm := p.at, &MatchArm{}
	if p.explainCase() {
		m.Broken = true
		return
	}
	if n := len(m.Arms); n > 0 && m.Arms[n-1].Patterns == nil {
		p.errorf(m.Arms[n-1].Lead(), "`else` must be the last arm").Helpf("move it below the others")
		m.Broken = true
	}
	if p.patterns(arm); !p.recovering {
		body(arm)
	}
	if arm.Place = p.from(first); arm.Body != nil || arm.Value != nil {
		m.Arms = append(m.Arms, arm)
	} else {
		for _, pattern := range arm.Patterns {
			m.Unfinished = append(m.Unfinished, pattern.X)
		}
	}
	if p.recovering {
		m.Broken = true
		p.skipArm(first)
	}
}

// Patterns = "else" | Pattern { "," Pattern } .
// Pattern = Expr [ ".." Expr ] .
func (p *parser) patterns(arm *MatchArm) {
	for more := !p.got(KwElse); more; more = !p.recovering && p.got(Comma) && p.tok != FatArrow {
		pattern := Pattern{X: p.expr()}
		if p.gotDots() {
			pattern.To = p.expr()
		}
		arm.Patterns = append(arm.Patterns, pattern)
	}
	switch {
	case p.recovering || p.got(FatArrow):
	case p.tok == Colon || p.tok == Arrow || p.tok == Assign:
		p.errorf(p.here(), "expected `=>`, found `%s`", p.tok).Helpf("an arm is written `pattern => ...`").Replace("=>")
		p.next()
	default:
		p.expected("`=>`").Helpf("an arm is written `pattern => ...`; put several statements in `{ }`")
	}
}

// endsArm reports whether the current token is a comma in place of the ";" of an arm's statement.
func (p *parser) endsArm() bool {
	if p.tok != Comma || p.token(p.statement-1).Kind != FatArrow {
		return false
	}
	for n := TokenIndex(1); n < maxLookahead; n++ {
		switch p.peek(n) {
		case FatArrow, RBrace:
			return true
		case Semicolon, LBrace, EOF:
			return false
		}
	}
	return false
}

// explainCase reports the arms of a C switch, and passes over all of them.
func (p *parser) explainCase() bool {
	switch {
	case (p.isWord("case") || p.isWord("when")) && isWordOperand(p.peek(1)):
		p.failf(p.here(), "an arm has no `%s`", p.text()).Help = matchHelp
	case p.isWord("default") && p.peek(1) == Colon:
		p.failf(p.here(), "there is no `default`").Helpf("write `else => ...`")
	default:
		return false
	}
	for depth := 0; p.tok != EOF && (p.tok != RBrace || depth > 0); p.next() {
		depth += openBraces([]Token{p.token(p.at)})
	}
	p.recovering = false
	return true
}

// skipArm finds the end of the arm in which the parser began to recover.
func (p *parser) skipArm(first TokenIndex) {
	defer func() { p.recovering = false }()
	for depth := 0; p.tok != EOF; p.next() {
		if depth == 0 && (p.tok == RBrace || p.at > first && p.startsLine(p.at) && p.indent(p.at) <= p.indent(first)) {
			return
		}
		depth += openBraces([]Token{p.token(p.at)})
	}
}
