package check

import (
	"fmt"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

const (
	maxProblems = 1000
	// maxMessageBytes bounds the text of all errors, which may quote names of any length.
	maxMessageBytes = 1 << 20
	// maxQuote is the longest piece of a script that help repeats.
	maxQuote = 48
)

// reporter adds to a log, until there is more in it than anyone would read.
type reporter struct {
	log              *source.Log
	errors, warnings int
	messageBytes     int
	last             *source.Problem
	// gaveUp is set after too many errors. Checking then ends quickly.
	gaveUp bool
	// muted is set inside code whose errors are not worth reporting.
	muted bool
	// failures counts the errors and the times that something was passed over
	// because of one. If it has not moved, all since then was fully understood.
	failures int
}

func (r *reporter) errorf(at source.Span, format string, args ...any) *source.Problem {
	r.failures++
	if r.gaveUp || r.muted {
		return &source.Problem{}
	}
	if r.last != nil {
		r.messageBytes += len(r.last.Message) + len(r.last.Help) + len(strings.Join(r.last.Notes, ""))
	}
	if r.errors++; r.errors > maxProblems || r.messageBytes > maxMessageBytes {
		r.gaveUp = true
		r.log.Errorf(at, "too many errors: the rest of the script was not checked")
		return &source.Problem{}
	}
	r.last = r.log.Errorf(at, format, args...)
	return r.last
}

func (r *reporter) warnf(at source.Span, format string, args ...any) *source.Problem {
	if r.warnings++; r.warnings > maxProblems || r.muted {
		return &source.Problem{}
	}
	return r.log.Warnf(at, format, args...)
}

// quote returns a node's text for use in help, or "..." if it is long.
func quote(node syntax.Node) string {
	text := node.Span().Text()
	if len(text) > maxQuote || strings.Contains(text, "\n") {
		return "..."
	}
	return text
}

// quoteOperand is quote with parentheses, unless a "." may follow the text as it is.
func quoteOperand(e syntax.Expr) string {
	switch e.(type) {
	case *syntax.Binary, *syntax.Unary, *syntax.SpawnCall, *syntax.SpawnBlock:
		return "(" + quote(e) + ")"
	}
	return quote(e)
}

// suggestFix gives help that quotes text as %s, and text as the quick fix if it is whole.
func suggestFix(p *source.Problem, help, text string) { suggestFixAt(p, p.At, help, text) }

// suggestFixAt is suggestFix for a text that replaces another span than the problem's.
func suggestFixAt(p *source.Problem, at source.Span, help, text string) {
	if p.Helpf(help, text); !strings.Contains(text, "...") {
		p.ReplaceAt(at, text)
	}
}

// describe names a type with its article: "an `int`".
func describe(t *types.Type) string {
	if t.Kind == types.KindArray {
		return fmt.Sprintf("an array `%v`", t)
	}
	name := t.String()
	return article(name) + " `" + name + "`"
}

func article(word string) string {
	if strings.ContainsRune("aeioAEIO", rune(word[0])) {
		return "an"
	}
	return "a"
}

// aKind names a kind of symbol with its article: "a global".
func aKind(kind Kind) string { return article(kind.String()) + " " + kind.String() }

// count returns "no values", "1 value" or "2 values".
func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// place returns "file:line".
func place(at source.Span) string { return fmt.Sprintf("%s:%d", at.File.Name, at.Line()) }

// joinShortened joins the n items of a list that may be as long as the script.
func joinShortened(n int, separator string, item func(i int) string) string {
	const head, tail = 6, 3
	var parts []string
	for i := 0; i < n; i++ {
		if i == head && n > head+tail+1 {
			parts = append(parts, fmt.Sprintf("(%d more)", n-head-tail))
			i = n - tail
		}
		parts = append(parts, item(i))
	}
	return strings.Join(parts, separator)
}
