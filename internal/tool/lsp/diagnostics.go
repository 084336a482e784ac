package lsp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

const (
	maxDiagnostics = 200
	maxMessage     = 1000
	maxTitle       = 60
)

// publication is what the client was last told of a file.
type publication struct {
	buffer      *source.File
	diagnostics []diagnostic
}

// problemsByFile gathers the problems of every script that an open document is
// part of, and forgets the analyses of all other scripts.
func (w *workspace) problemsByFile() map[string][]*source.Problem {
	graph, wanted := w.graph(), map[*analysis]bool{}
	byFile := map[string][]*source.Problem{}
	for _, path := range slices.Sorted(maps.Keys(w.open)) {
		byFile[path] = append(byFile[path], w.nameProblems(w.open[path])...)
		for _, a := range w.analysesWith(graph, path) {
			if !wanted[a] {
				wanted[a] = true
				a.addProblems(byFile)
			}
		}
	}
	maps.DeleteFunc(w.analyses, func(_ string, a *analysis) bool { return !wanted[a] })
	for path, problems := range byFile {
		byFile[path] = distinct(problems)
	}
	return byFile
}

func (a *analysis) addProblems(byFile map[string][]*source.Problem) {
	inScript := map[*source.File]bool{}
	for _, file := range a.Files {
		inScript[file.Source] = true
	}
	for _, problem := range a.log.Problems {
		if !inScript[problem.At.File] {
			moved := *problem
			moved.At, moved.FixAt = source.Span{File: a.Files[0].Source}, source.Span{}
			problem = &moved
		}
		byFile[problem.At.File.Name] = append(byFile[problem.At.File.Name], problem)
	}
}

// distinct drops what several scripts say alike of a file that they share, and cuts a flood.
func distinct(problems []*source.Problem) []*source.Problem {
	order := func(a, b *source.Problem) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.At.Start, b.At.Start), cmp.Compare(a.Message, b.Message))
	}
	slices.SortStableFunc(problems, order)
	problems = slices.CompactFunc(problems, func(a, b *source.Problem) bool { return order(a, b) == 0 })
	return problems[:min(len(problems), maxDiagnostics)]
}

// refresh publishes for each document that was edited and each file whose diagnostics changed.
func (s *server) refresh() error {
	start := time.Now()
	s.stale = false
	byFile := s.problemsByFile()
	s.lastRefresh = time.Since(start)

	now := map[documentURI]publication{}
	for _, doc := range s.open {
		now[doc.uri] = publication{buffer: doc.file}
	}
	for path, problems := range byFile {
		uri, places := s.uriOf(path), new(mapper)
		next := now[uri]
		for _, problem := range problems {
			next.diagnostics = append(next.diagnostics, diagnosticOf(problem, places))
		}
		now[uri] = next
	}
	before := s.published
	s.published = now
	return s.publishChanges(before, now)
}

func (s *server) publishChanges(before, now map[documentURI]publication) error {
	uris := slices.Sorted(maps.Keys(now))
	for uri := range before {
		if _, kept := now[uri]; !kept {
			// First, since a file that was closed may be back under another spelling.
			uris = slices.Insert(uris, 0, uri)
		}
	}
	for _, uri := range uris {
		old, next := before[uri], now[uri]
		if old.buffer == next.buffer && slices.Equal(old.diagnostics, next.diagnostics) {
			continue
		}
		params := publishDiagnosticsParams{URI: uri, Diagnostics: append([]diagnostic{}, next.diagnostics...)}
		if next.buffer != nil {
			params.Version = s.open[next.buffer.Name].version
		}
		if err := s.conn.Send(nil, "textDocument/publishDiagnostics", params); err != nil {
			return err
		}
	}
	return nil
}

func diagnosticOf(problem *source.Problem, places *mapper) diagnostic {
	lines := []string{problem.Message}
	if problem.Help != "" {
		lines = append(lines, "help: "+problem.Help)
	}
	for _, note := range problem.Notes {
		lines = append(lines, "note: "+note)
	}
	for i, line := range lines {
		lines[i] = printable.Line(printable.Shorten(line, maxMessage))
	}
	d := diagnostic{Range: places.rangeOf(problem.At), Severity: severityError, Source: "tapir", Message: strings.Join(lines, "\n")}
	if problem.Severity == diag.Warning {
		d.Severity = severityWarning
	}
	return d
}

func (s *server) codeActions(params codeActionParams) ([]codeAction, error) {
	doc, err := s.document(params.documentParams)
	if err != nil {
		return nil, err
	}
	actions, places := []codeAction{}, new(mapper)
	for _, problem := range s.problemsByFile()[doc.path()] {
		if problem.FixAt.File != doc.file {
			continue
		}
		if d := diagnosticOf(problem, places); d.Range.touches(params.Range) {
			edit := textEdit{places.rangeOf(problem.FixAt), problem.FixText}
			actions = append(actions, codeAction{
				Title: fixTitle(problem), Kind: "quickfix", Diagnostics: []diagnostic{d}, IsPreferred: true,
				Edit: workspaceEdit{map[documentURI][]textEdit{doc.uri: {edit}}},
			})
		}
	}
	return actions, nil
}

func fixTitle(problem *source.Problem) string {
	brief := func(text string) string { return printable.Line(printable.Shorten(strings.TrimSpace(text), maxTitle)) }
	old, replacement := brief(problem.FixAt.Text()), brief(problem.FixText)
	switch {
	case old == "":
		return fmt.Sprintf("Add `%s`", replacement)
	case replacement == "":
		return fmt.Sprintf("Remove `%s`", old)
	}
	return fmt.Sprintf("Change `%s` to `%s`", old, replacement)
}
