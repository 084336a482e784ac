package source

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tapir/tapir/script/diag"
)

// Problem is a diagnostic in the making. Its methods return it, so that they chain.
type Problem struct {
	// At has no File if the problem has no place.
	At       Span
	Severity diag.Severity
	Message  string
	Help     string
	Notes    []string
	// FixAt has a File if replacing it by FixText mends the problem.
	FixAt   Span
	FixText string
}

// Errorf returns an error that belongs to no Log.
func Errorf(at Span, format string, args ...any) *Problem {
	return &Problem{At: at, Message: fmt.Sprintf(format, args...)}
}

// Helpf says what to type.
func (p *Problem) Helpf(format string, args ...any) *Problem {
	p.Help = fmt.Sprintf(format, args...)
	return p
}

// Notef adds a line of background.
func (p *Problem) Notef(format string, args ...any) *Problem {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
	return p
}

// Replace offers text in place of the problem's own span as a quick fix.
func (p *Problem) Replace(text string) *Problem { return p.ReplaceAt(p.At, text) }

// ReplaceAt offers text in place of a span of the problem's file as a quick fix.
func (p *Problem) ReplaceAt(at Span, text string) *Problem {
	p.FixAt, p.FixText = at, text
	return p
}

// Suggest offers the nearest match to a misspelt name, which is the problem's
// span, as help and as a quick fix. It does nothing if name is empty.
func (p *Problem) Suggest(name string) *Problem {
	if name == "" {
		return p
	}
	return p.Helpf("did you mean `%s`?", name).Replace(name)
}

// Diagnostic returns p as plain data.
func (p *Problem) Diagnostic() diag.Diagnostic { return p.diagnostic(new(locator)) }

func (p *Problem) diagnostic(places *locator) diag.Diagnostic {
	d := diag.Diagnostic{Severity: p.Severity, Message: p.Message, Help: p.Help, Notes: p.Notes}
	if file := p.At.File; file != nil {
		d.File, d.Range = file.Name, places.rangeOf(p.At)
		d.SourceLine = file.LineText(d.Range.Start.Line)
	}
	if p.FixAt.File != nil {
		d.Fix = &diag.Edit{Range: places.rangeOf(p.FixAt), Text: p.FixText}
	}
	return d
}

// Log collects the problems of one compilation. The zero Log is empty.
type Log struct {
	// Problems is in the order of reporting.
	Problems []*Problem
}

// Errorf adds an error.
func (l *Log) Errorf(at Span, format string, args ...any) *Problem {
	p := Errorf(at, format, args...)
	l.Problems = append(l.Problems, p)
	return p
}

// Warnf adds a warning.
func (l *Log) Warnf(at Span, format string, args ...any) *Problem {
	p := l.Errorf(at, format, args...)
	p.Severity = diag.Warning
	return p
}

// HasErrors reports whether the log holds more than warnings.
func (l *Log) HasErrors() bool {
	return slices.ContainsFunc(l.Problems, func(p *Problem) bool { return p.Severity == diag.Error })
}

// List returns the problems as diagnostics: the files in the order of their
// first problem, and each from top to bottom.
func (l *Log) List() diag.List {
	if len(l.Problems) == 0 {
		return nil
	}
	rank := map[*File]int{}
	for _, p := range l.Problems {
		if _, seen := rank[p.At.File]; !seen {
			rank[p.At.File] = len(rank)
		}
	}
	sorted := slices.Clone(l.Problems)
	slices.SortStableFunc(sorted, func(a, b *Problem) int {
		return cmp.Or(cmp.Compare(rank[a.At.File], rank[b.At.File]), cmp.Compare(a.At.Start, b.At.Start))
	})
	list := make(diag.List, len(sorted))
	var places locator
	for i, p := range sorted {
		list[i] = p.diagnostic(&places)
	}
	return list
}
