package syntax

import (
	"strings"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/source"
)

const (
	// At maxErrors, or maxDropped unreported ones, the parser gives up on the file.
	maxErrors  = 1000
	maxDropped = 20 * maxErrors
	// maxQuote is the most of the source that a message repeats.
	maxQuote = 60
)

// recovery is the parser's state that only errors change.
type recovery struct {
	// recovering is set from an error that the parser could not fix to the statement's end.
	recovering bool
	// lastErrorLine is the line of the current statement's last error.
	lastErrorLine   int
	errors, dropped int
	deepIndents     map[int]int
	// missingClosers and extraClosers count the unmatched braces not yet reported.
	missingClosers, extraClosers int
	// misusedAsName marks the reserved words that were declared as names.
	misusedAsName [kindCount]bool
}

// errorf reports a mistake after which the parser reads on as if it were fixed.
// It drops one that is likely to follow from an earlier one.
func (p *parser) errorf(at source.Span, format string, args ...any) *source.Problem {
	if p.recovering || at.Line() == p.lastErrorLine {
		p.dropped++
		return new(source.Problem)
	}
	p.lastErrorLine = at.Line()
	return p.add(source.Errorf(at, format, args...))
}

// failf reports a mistake that leaves the parser recovering.
func (p *parser) failf(at source.Span, format string, args ...any) *source.Problem {
	problem := p.errorf(at, format, args...)
	p.recovering = true
	return problem
}

func (p *parser) add(problem *source.Problem) *source.Problem {
	if !p.file.Abandoned {
		p.file.HasErrors = true
		p.errors++
		p.log.Problems = append(p.log.Problems, problem)
	}
	return problem
}

// abandon reports why the parser stops, and ends the file at the current token.
func (p *parser) abandon(why *source.Problem) {
	if p.file.Abandoned {
		return
	}
	p.add(why)
	end := source.Offset(len(p.scanner.text))
	p.file.Tokens = append(p.file.Tokens[:p.at], Token{EOF, end, end})
	p.tok, p.recovering, p.file.Abandoned = EOF, true, true
}

func (p *parser) stopIfTooManyErrors() {
	if p.errors >= maxErrors || p.dropped >= maxDropped {
		p.abandon(source.Errorf(p.here(), "too many errors, so the rest of the file was not read"))
	}
}

func (p *parser) foreignComment(opener, whole source.Span) {
	if p.errors >= maxErrors {
		return
	}
	problem := p.add(source.Errorf(opener, "`%s` does not start a comment", opener.Text())).
		Helpf("comments start with `#` and run to the end of the line")
	switch text := whole.Text(); {
	case strings.HasPrefix(text, "///"):
		opener.End++
		problem.ReplaceAt(opener, "##")
	case !strings.HasPrefix(text, "/*") && !strings.HasPrefix(text, "--[["):
		problem.Replace("#")
	}
}

// expected reports that the current token is not what the grammar needs. If it
// starts a line, the mistake is at the end of the line before.
func (p *parser) expected(what string) *source.Problem {
	switch {
	case p.recovering:
		return new(source.Problem)
	case p.tok == Illegal:
		p.illegal()
		return new(source.Problem)
	case p.tok == EOF:
		return p.failf(p.afterLast(), "expected %s, but the text ends here", what)
	case p.at > p.statement && p.startsLine(p.at):
		return p.failf(p.afterLast(), "expected %s after `%s`", what, quote(p.peekText(-1)))
	}
	return p.failf(p.here(), "expected %s, found `%s`", what, quote(p.text()))
}

func (p *parser) expectedCloser(closer Kind) {
	switch {
	case p.explainAfterOperand():
	case p.tok == Semicolon || p.tok == LBrace || p.tok == RBrace || p.tok == EOF:
		p.expected("`"+closer.String()+"`").ReplaceAt(p.afterLast(), closer.String())
	default:
		p.expected("`,` or `" + closer.String() + "`")
	}
}

// semicolon reads the ";" that ends a statement or declaration.
func (p *parser) semicolon() {
	switch {
	case p.recovering:
	case p.tok == Semicolon:
		p.next()
		p.lastErrorLine = 0
	case p.tok == RBrace || p.tok == EOF || p.startsLine(p.at) || p.tok != KwIf && p.tok != KwFor && startsItem(p.tok):
		problem := p.errorf(p.afterLast(), "missing `;`").Helpf("end the statement with `;`").Replace(";")
		if p.tok == RBrace && startsOperand(p.token(p.statement).Kind) && p.peek(-1) != RParen && !p.lineHas(Assign) {
			problem.Notef("to give a function's result, write `return` before the value")
		}
		if p.lineHas(SlashSlash) {
			problem.Notef("`//` divides; comments start with `#`")
		}
	case p.tok == Comma && p.endsArm():
		p.errorf(p.here(), "expected `;`, found `,`").Helpf("where a `match` is a statement, so is each arm").Replace(";")
		p.next()
	case p.explainAfterOperand():
	case p.tok == RParen || p.tok == RBracket:
		p.failf(p.here(), "this `%s` closes nothing", p.tok).Helpf("remove it, or add the bracket that it should close").Replace("")
	default:
		p.expected("`;`")
	}
}

func quote(text string) string { return printable.Shorten(text, maxQuote) }
