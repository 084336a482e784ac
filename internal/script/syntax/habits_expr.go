package syntax

import (
	"unicode"
	"unicode/utf8"

	"github.com/tapir/tapir/internal/text/source"
)

// This file knows how other languages write expressions. Nothing in it may
// change how a correct script is read.

var (
	wordOperators = map[string]Kind{
		"and": AndAnd, "or": OrOr, "AND": AndAnd, "OR": OrOr, "mod": Percent, "div": Slash, "is": Eq,
	}
	// pairOperators holds the operators that scan as two tokens.
	pairOperators = map[[2]Kind]Kind{
		{Eq, Assign}: Eq, {NotEq, Assign}: NotEq, {Tilde, Assign}: NotEq, {Less, Greater}: NotEq, {Shr, Greater}: Shr,
	}
	lookalikes = map[string]Kind{
		"−": Minus, "–": Minus, "—": Minus, "×": Star, "÷": Slash, "≤": LessEq, "≥": GreaterEq, "≠": NotEq, "→": Arrow,
		"；": Semicolon, "\u037E": Semicolon, "，": Comma, "：": Colon, "。": Dot, "＝": Assign, "！": Bang, "…": DotDot,
		"（": LParen, "）": RParen, "｛": LBrace, "｝": RBrace, "［": LBracket, "］": RBracket,
	}
	strayHelp = map[string]string{
		"?": "there is no `c ? a : b`; write `match c { true => a, false => b }`",
		"^": "there is no power or xor operator; write `x * x`, or `(a | b) & ~(a & b)`",
		"$": "names are written bare, with no `$`; to put a value in text, write `f\"hp {hp}\"`",
		"@": "there are no annotations or decorators",
		`\`: "a statement may run over several lines with no `\\`",
	}
)

const (
	conversionHelp = "`to_fix(n)` turns an int into a fix; `x.floor()`, `x.round()` and `x.ceil()` turn a fix into an int"
	closureHelp    = "declare a `fn` at the top level, or write `spawn { ... }` to run a block as a task"
)

// operator returns the binary operator that the next width tokens are or stand for.
func (p *parser) operator() (op Kind, width TokenIndex) {
	switch p.tok {
	case Name:
		if p.startsLine(p.at) && !isWordOperand(p.peek(1)) {
			return EOF, 0
		}
		return wordOperators[p.text()], 1
	case Eq, NotEq, Tilde, Less, Shr:
		if op, ok := pairOperators[[2]Kind{p.tok, p.peek(1)}]; ok && p.touches(1, p.peek(1)) {
			return op, 2
		}
	case Assign:
		switch {
		case !p.inHead || p.findOnLine(LBrace, 1) < 0:
		case p.touches(1, Less):
			return LessEq, 2
		default:
			return Eq, 1
		}
	case FatArrow:
		if p.inHead && p.findOnLine(LBrace, 1) > 0 {
			return GreaterEq, 1
		}
	case KwThen:
		if p.inHead && p.thenOpensBody() {
			return EOF, 0
		}
	}
	return p.tok, 1
}

func (p *parser) reportOperator(op Kind, width TokenIndex) {
	at := p.ahead(width)
	if at.Text() == "=" {
		p.errorf(at, "`=` assigns; it can't stand in a condition").Helpf("write `==` to compare").Replace("==")
		return
	}
	p.errorf(at, "there is no operator `%s`", at.Text()).Helpf("write `%s`", op).Replace(op.String())
}

// isStep reports whether the next two tokens are the "++" or "--" of "i++".
func (p *parser) isStep() bool {
	return p.touches(1, p.tok) && (!startsOperand(p.peek(2)) || p.tok == Plus && p.startsLine(p.at+2))
}

func (p *parser) reportStep(x Expr) {
	p.errorf(p.ahead(2), "there is no `%s%s`", p.tok, p.tok).
		Helpf("write `%s %s= 1;`", quote(x.Span().Text()), p.tok).Replace(" " + p.tok.String() + "= 1")
	p.skip(2)
}

// explainName reports a habit that starts with the current name, and leaves the parser recovering.
func (p *parser) explainName() bool {
	name := p.text()
	switch after := p.peek(1); {
	case after == LBrace && !p.inHead && !p.startsLine(p.at+1) && (p.peek(3) == Colon || p.peek(3) == Comma || p.peek(2) == RBrace && p.at > p.statement):
		p.failf(p.ahead(2), "a struct is built like a call").Helpf("write `%s(1, 2)`, or `%[1]s(x: 1, y: 2)` to name the fields", quote(name))
	case after == String && (name == "F" || name == "f" && !p.startsLine(p.at+1)):
		p.failf(p.ahead(2), "an f-string starts with `f\"`").Helpf("write `f\"hp {hp}\"`, with a small `f` and no space")
	case name == "switch" && !p.inHead && !p.startsLine(p.at+1) && isWordOperand(after):
		p.failf(p.here(), "there is no `switch`").Helpf("write `match x { 1 => a, else => b }`").Replace("match")
	case name == "new" && after == Name && !p.startsLine(p.at+1):
		p.failf(p.here(), "there is no `new`").Helpf("build a struct like a call: `%s(1, 2)`", quote(p.peekText(1))).Replace("")
	case name == "lambda" && after == Name && !p.startsLine(p.at+1):
		p.failf(p.here(), "a function is not a value").Helpf(closureHelp)
	default:
		return false
	}
	return true
}

// missingOperand reports that no expression starts here.
func (p *parser) missingOperand() Expr {
	first := p.at
	onNewLine := p.at > p.statement && p.startsLine(p.at)
	switch {
	case onNewLine || p.tok == LBrace && p.inHead:
		p.expected("a value")
	case p.tok == Plus && p.touches(1, Plus):
		p.failf(p.ahead(2), "there is no `++`").Helpf("write `%s += 1;`", quote(p.peekText(2)))
	case p.tok == Plus && p.touches(0, Plus) && p.peek(-1) == Assign:
		p.failf(p.here(), "there is no `=+`").Helpf("write `+=`")
	case p.tok == Plus:
		p.failf(p.here(), "there is no `+` before a single value").Helpf("remove it").Replace("")
	case p.tok == Star && p.peek(-1) == Star:
		p.failf(p.here(), "there is no operator `**`").Helpf("multiply: `x * x`; for a root, write `sqrt(x)`")
	case p.tok == Amp && p.touches(1, Name):
		p.failf(p.here(), "there are no references or pointers: every value is copied").Helpf("remove the `&`").Replace("")
	case p.tok == RParen && p.peek(-1) == LParen && p.peek(1) == FatArrow:
		p.failf(p.ahead(2), "a function is not a value").Helpf(closureHelp)
	case p.tok == Less && p.touches(1, Minus):
		p.failf(p.ahead(2), "there is no `<-`").Helpf("write `receive(ch)` and `send(ch, value);`")
	case p.tok == LBrace:
		p.failf(p.here(), "a `{` can't start a value").
			Helpf("a map starts empty, as `map<string, int>()`, and is filled with `m[key] = value;`. Write an array or list as `[1, 2, 3]` and a struct as `Point(1, 2)`")
	case p.tok == KwIf:
		p.failf(p.here(), "`if` is a statement and has no value").Helpf("write `match condition { true => a, false => b }`, or assign to a variable in each branch")
	case p.tok == KwFn && p.peek(1) == LParen, (p.tok == Pipe || p.tok == OrOr) && p.touches(1, Name):
		p.failf(p.here(), "a function is not a value").Helpf(closureHelp)
	case p.tok.isTypeKeyword():
		problem := p.failf(p.here(), "`%s` is a type, not a value", p.tok)
		if p.tok == KwInt || p.tok == KwFix {
			problem.Helpf(conversionHelp)
		}
	case p.at == p.statement && p.at > 0:
		p.expected("a statement")
	default:
		p.expected("a value")
	}
	return p.badExpr(first)
}

// explainAfterOperand reports a habit that starts where an expression should end.
func (p *parser) explainAfterOperand() bool {
	switch {
	case p.recovering:
	case p.tok == DotDot || p.tok == Ellipsis:
		p.failf(p.here(), "`..` stands only in the head of a `for` and in a pattern").Helpf("join strings with `+`, or write `f\"hp {hp}\"`")
	case p.tok == Arrow:
		p.failf(p.here(), "there is no `->` in an expression").Helpf("write `.` for a field or method").Replace(".")
	case p.tok == Colon && p.touches(1, Colon):
		p.failf(p.ahead(2), "there is no `::`").Helpf("imported names are used bare, an enum's member is `Kind.Bat`, and a method is called as `value.method()`")
	case p.tok == Colon && p.touches(1, Name) && p.peek(2) == LParen:
		p.failf(p.here(), "a method is called with `.`, not `:`").Helpf("write `.%s()`", quote(p.peekText(1))).Replace(".")
	case p.tok == Bang && p.touches(0, Bang) && p.peek(1) == LParen:
		p.failf(p.here(), "there are no macros").Helpf("remove the `!`; to print, write `say \"hp\", hp;`")
	case p.tok == FatArrow:
		p.failf(p.here(), "`=>` stands only after a pattern of a `match`").Helpf("write `>=` to compare; a function is not a value: %s", closureHelp)
	case p.isWord("as"):
		p.failf(p.here(), "there are no casts").Helpf(conversionHelp)
	case p.isWord("in") || p.isWord("not") && p.peekText(1) == "in":
		p.failf(p.here(), "`in` stands only in the head of a `for`").Helpf("write `xs.contains(x)` for a list or a string, and `m.has(key)` for a map")
	case (p.tok == KwIf || p.tok == KwFor) && !p.startsLine(p.at):
		p.failf(p.here(), "`%s` can't follow a value", p.tok).Helpf("end the statement with `;` first; `%s` starts a statement of its own", p.tok)
	default:
		return false
	}
	return true
}

func (p *parser) illegal() {
	text := p.text()
	r, _ := utf8.DecodeRuneInString(text)
	if !unicode.IsGraphic(r) || unicode.IsMark(r) {
		p.failf(p.here(), "unexpected invisible character %U", r).Helpf("remove it").Replace("")
		return
	}
	problem := p.failf(p.here(), "unexpected character `%s`", text)
	if kind, ok := lookalikes[text]; ok {
		problem.Helpf("write `%s`", kind).Replace(kind.String())
	} else {
		problem.Help = strayHelp[text]
	}
}

func (p *parser) badArrayType(at source.Span) {
	p.failf(at, "an array type is written `[type; length]`").Helpf("write, for example, `[int; 4]`, whose length is a constant, or `list<int>`, which can grow")
}
