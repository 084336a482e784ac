package syntax

import (
	"strconv"
	"strings"
)

// fStringText scans text up to the "{" of a value, which gives the kind opens,
// or else to the closing quote or the end of the line, which gives ends.
func (s *scanner) fStringText(opens, ends Kind) Kind {
	for s.at < len(s.text) && s.text[s.at] != '\n' {
		switch rest := s.text[s.at:]; {
		case rest[0] == '"':
			s.at++
			return ends
		case rest[0] == '\\' && !strings.HasPrefix(rest, "\\\n"):
			s.at += escapeLength(rest)
		case strings.HasPrefix(rest, "{{"):
			s.at += len("{{")
		case rest[0] == '{':
			s.at++
			s.holes = append(s.holes, 0)
			return opens
		default:
			s.at++
		}
	}
	return ends
}

// fStringAfterValue scans from the ":" or "}" that ends a value.
func (s *scanner) fStringAfterValue() Kind {
	s.holes = s.holes[:len(s.holes)-1]
	s.skipWhile(func(r rune) bool { return r != '}' && r != '"' && r != '\n' })
	return s.fStringText(FStringMiddle, FStringTail)
}

// countInHole follows the brackets in an f-string's value, since a ":" or "}" inside them does not end it.
func (s *scanner) countInHole(kind Kind) {
	if len(s.holes) == 0 {
		return
	}
	switch open := &s.holes[len(s.holes)-1]; kind {
	case LParen, LBracket, LBrace:
		*open++
	case RParen, RBracket, RBrace:
		*open = max(*open-1, 0)
	}
}

// FString = `f"` { Text | "{" Expr [ ":" Format ] "}" } `"` .
func (p *parser) fString() Expr {
	defer p.unnest(p.nest())
	first := p.at
	lit := &FStringLit{Texts: []string{p.stringText(len(`f"`), true)}}
	var values []Expr
	for !p.recovering && (p.tok == FStringHead || p.tok == FStringMiddle) {
		hole, text := p.hole()
		lit.Holes, lit.Texts, values = append(lit.Holes, hole), append(lit.Texts, text), append(values, hole.X)
	}
	if p.recovering {
		return p.badExpr(first, values...)
	}
	p.next()
	lit.Place = p.from(first)
	return lit
}

// hole reads the value after the current token, and returns it with the text
// that follows. It stops at the token that holds that text.
func (p *parser) hole() (hole Hole, text string) {
	const help = "write a value between `{` and `}`, or `{{` and `}}` for the braces themselves"
	open := p.within(len(p.text())-1, len(p.text()))
	p.next()
	switch {
	case p.tok == FStringMiddle || p.tok == FStringTail:
		p.failf(open, "these braces hold no value").Helpf(help)
	case p.startsLine(p.at) || p.tok == String && p.startsLine(p.at+1):
		p.failf(open, "this `{` is never closed").Helpf(help)
	}
	hole.X = p.expr()
	format, _, closed := strings.Cut(p.text(), "}")
	switch isRest := p.tok == FStringMiddle || p.tok == FStringTail; {
	case p.recovering:
	case isRest && closed:
		if format != "" {
			hole.Format = p.format(format)
		}
		text = p.stringText(len(format)+len("}"), true)
	case isRest || p.tok == String || p.startsLine(p.at):
		p.failf(open, "this `{` is never closed").Helpf(help)
	case !p.explainAfterOperand():
		p.expected("`}`").Helpf(help)
	}
	return hole, text
}

// Format = [ "0" ] [ Width ] [ "." Decimals ] .
//
// text starts the current token, and has its colon.
func (p *parser) format(text string) *Format {
	format := &Format{At: p.within(0, len(text)), Decimals: -1}
	width, decimals, hasPoint := strings.Cut(text[1:], ".")
	valid := true
	number := func(digits string) int32 {
		n, err := strconv.ParseUint(digits, 10, 31)
		valid = valid && err == nil
		return int32(n)
	}
	if width != "" || !hasPoint {
		format.Width, format.Zeros = number(width), len(width) > 1 && width[0] == '0'
	}
	if hasPoint {
		format.Decimals = number(decimals)
	}
	if !valid {
		p.errorf(format.At, "`%s` is not a format", quote(text)).
			Helpf("write a width as in `{n:4}`, zeros as in `{n:04}`, or a fix's decimals as in `{x:.2}`, with no letter")
		return nil
	}
	return format
}
