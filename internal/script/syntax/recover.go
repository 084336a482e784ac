package syntax

import (
	"strings"
	"unicode/utf8"
)

const (
	// maxLookahead bounds every search ahead of the current token.
	maxLookahead = 64
	// deepIndent is where indentation is worth measuring only once.
	deepIndent = 32
	tabIndent  = 4
)

func openBraces(tokens []Token) int {
	open := 0
	for _, t := range tokens {
		switch t.Kind {
		case LBrace:
			open++
		case RBrace:
			open--
		}
	}
	return open
}

// startsLine reports whether a token is the first on its line.
func (p *parser) startsLine(i TokenIndex) bool {
	if i == 0 {
		return true
	}
	before, token := p.token(i-1), p.token(i)
	return token.Kind == EOF || strings.Contains(p.scanner.text[before.End:token.Start], "\n")
}

// indent returns the indentation of a token's line.
func (p *parser) indent(i TokenIndex) int {
	src := p.file.Source
	number := src.Line(p.token(i).Start)
	if indent, known := p.deepIndents[number]; known {
		return indent
	}
	line := src.LineText(number)
	space := line[:len(line)-len(strings.TrimLeftFunc(line, isSpace))]
	indent := utf8.RuneCountInString(space) + (tabIndent-1)*strings.Count(space, "\t")
	if indent > deepIndent {
		p.deepIndents[number] = indent
	}
	return indent
}

// outdented reports whether the current token starts a line that is indented no
// further than the statement's first.
func (p *parser) outdented() bool {
	return p.at > p.statement && p.startsLine(p.at) && p.indent(p.at) <= p.indent(p.statement)
}

// lineHas reports whether such a token stands shortly before, on the last one's line.
func (p *parser) lineHas(kind Kind) bool {
	for i := p.at - 1; i > max(p.statement, p.at-maxLookahead) && !p.startsLine(i); i-- {
		if p.token(i).Kind == kind {
			return true
		}
	}
	return false
}

// findOnLine returns how far ahead on this line such a token stands before any
// ";" or "}", or -1.
func (p *parser) findOnLine(kind Kind, from TokenIndex) TokenIndex {
	for n := from; n < maxLookahead; n++ {
		switch next := p.peek(n); {
		case next == kind && (kind == LBrace || !p.startsLine(p.at+n)):
			return n
		case next == Semicolon || next == RBrace || p.startsLine(p.at+n):
			return -1
		}
	}
	return -1
}

func (p *parser) skip(tokens TokenIndex) {
	for range tokens {
		p.next()
	}
}

// skipStatement finds the end of the statement in which the parser began to recover.
func (p *parser) skipStatement() {
	for depth := 0; p.tok != EOF; p.next() {
		switch {
		case p.outdented() && (startsDecl(p.tok) || depth == 0 && !p.continuesStatement()):
			return
		case p.tok == LBrace:
			depth++
		case p.tok == RBrace && depth > 0:
			depth--
		case p.tok == RBrace && p.at > p.statement && !p.closesOwnBrace():
			return
		case p.tok == Semicolon && depth == 0 && !p.insideBrackets():
			p.next()
			p.lastErrorLine = 0
			return
		}
	}
}

// continuesStatement guesses whether a token that starts a line belongs to the line before.
func (p *parser) continuesStatement() bool {
	if last := p.peek(-1); last == Comma || last == LParen || last == LBracket {
		return !startsItem(p.tok)
	}
	return p.tok == RParen || p.tok == RBracket || p.tok == LBrace || p.tok == KwElse || p.tok == Dot
}

// closesOwnBrace reports whether the current "}" is extra, and on the statement's line.
func (p *parser) closesOwnBrace() bool {
	if p.extraClosers == 0 || p.startsLine(p.at) {
		return false
	}
	p.extraClosers--
	return true
}

// insideBrackets reports whether the current ";" is the one of "[x; n]".
func (p *parser) insideBrackets() bool {
	closer, opener := p.findOnLine(RBracket, 1), p.findOnLine(LBracket, 1)
	return closer > 0 && (opener < 0 || opener > closer)
}

// skipIndented passes over a body as Python or Lua writes it: the rest of the
// line, the lines indented under it, and its "else" and "end" lines.
func (p *parser) skipIndented() {
	for depth := 0; p.tok != EOF; p.next() {
		switch {
		case p.tok == LBrace:
			depth++
		case p.tok == RBrace && depth == 0:
			return
		case p.tok == RBrace:
			depth--
		case !p.outdented():
		case p.indent(p.at) < p.indent(p.statement):
			return
		case p.isWord("end") && (p.startsLine(p.at+1) || p.peek(1) == Semicolon):
			p.next()
			p.got(Semicolon)
			return
		case p.tok != KwElse && !p.isWord("until") && !elseIfWords[p.text()]:
			return
		}
	}
}

// bodyWithoutBrace is called where a block should open and does not.
func (p *parser) bodyWithoutBrace() *Block {
	first := p.at
	p.explainMissingBrace()
	if p.tok == Semicolon && p.peek(1) == LBrace {
		p.next()
	}
	if brace := p.findOnLine(LBrace, 0); brace >= 0 {
		p.skip(brace)
		return p.block()
	}
	if p.extraClosers > 0 {
		p.extraClosers--
		for !p.startsLine(p.at) && !startsItem(p.tok) && !isWordOperand(p.tok) && p.tok != RBrace {
			p.next()
		}
		return p.block()
	}
	p.skipIndented()
	p.recovering = false
	return &Block{stmt{p.from(first)}, []Stmt{&BadStmt{stmt: stmt{p.from(first)}}}}
}

func (p *parser) explainMissingBrace() {
	const help = "put the body between `{` and `}`"
	switch {
	case p.tok == KwThen || p.isWord("do") || p.isWord("begin"):
		p.failf(p.here(), "a block starts with `{`, not `%s`", p.text()).Helpf("%s, with no `%s` and no `end`", help, p.text())
	case p.tok == Colon && !p.touches(1, Assign):
		p.failf(p.here(), "a block starts with `{`, not `:`").Helpf("%s; indentation alone makes no block", help)
	case p.tok == Semicolon && p.peek(1) == LBrace:
		p.failf(p.here(), "a `;` can't stand before the block").Helpf("remove it").Replace("")
	case p.startsLine(p.at) || p.tok == KwIf || p.tok == KwFor || !p.explainAfterOperand():
		p.expected("`{`").Helpf("%s, even if it is a single statement", help)
	}
}

// lacksCloser reports whether the indentation says that the "}" of a block should
// have come by now. owner is the first token of the block's statement.
func (p *parser) lacksCloser(owner, open TokenIndex) bool {
	if p.missingClosers == 0 || !p.startsLine(p.at) {
		return false
	}
	indent, outer := p.indent(p.at), p.indent(owner)
	switch {
	case p.tok == KwElse && p.peek(1) != FatArrow:
		return true
	case indent != outer:
		return indent < outer
	case p.tok == RBrace:
		return false
	}
	// In a body that is not indented at all, only a declaration is a sign.
	return startsDecl(p.tok) || !p.startsLine(open+1) || p.indent(open+1) > outer
}

func (p *parser) reportUnclosed(open TokenIndex) {
	p.missingClosers = max(p.missingClosers-1, 0)
	problem := p.errorf(p.file.TokenSpan(open), "this `{` is never closed")
	problem.Helpf("add a `}` after line %d", p.afterLast().Line())
}

// isExtraCloser reports whether the indentation says that the current "}" closes no block.
func (p *parser) isExtraCloser(owner, open TokenIndex) bool {
	return p.extraClosers > 0 && p.here().Line() > p.file.TokenSpan(open).Line() && p.indent(p.at) > p.indent(owner)
}

func (p *parser) skipExtraCloser() {
	p.extraClosers = max(p.extraClosers-1, 0)
	p.errorf(p.here(), "this `}` closes nothing").Helpf("remove it, or add the `{` that it should close").Replace("")
	p.next()
}
