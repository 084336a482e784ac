package lsp

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/text/source"
)

// identity is what the Symbols of one declaration share across analyses.
type identity struct {
	file string
	at   source.Offset
	// trigger is the name of a trigger, which has no declaration.
	trigger string
}

func identityOf(symbol *check.Symbol) identity {
	if symbol.Kind == check.KindTrigger {
		return identity{trigger: symbol.Name}
	}
	return identity{file: symbol.At.File.Name, at: symbol.At.Start}
}

// definition gives nothing for what a library declares, since that has no file.
func (s *server) definition(params positionParams) ([]location, error) {
	c, err := s.cursor(params)
	if err != nil {
		return nil, err
	}
	for decl, target := range c.Imports {
		if at := decl.PathAt.Span(); decl.File == c.file && at.Start <= c.at && c.at <= at.End {
			return []location{{URI: s.uriOf(target.Source.Name)}}, nil
		}
	}
	use, found := c.use()
	if !found || use.Symbol.InLibrary {
		return nil, nil
	}
	return s.locations([]source.Span{use.Symbol.At}), nil
}

func (s *server) references(params referenceParams) ([]location, error) {
	c, err := s.cursor(params.positionParams)
	if err != nil {
		return nil, err
	}
	use, found := c.use()
	if !found {
		return nil, nil
	}
	declaration := identityOf(use.Symbol)
	spans := slices.DeleteFunc(usesOf(declaration, s.analysesThatSee(c, use.Symbol)), func(at source.Span) bool {
		return !params.Context.IncludeDeclaration && at.File.Name == declaration.file && at.Start == declaration.at
	})
	return s.locations(spans), nil
}

// analysesThatSee looks at the disk afresh, since a use that is missed would break a rename.
func (w *workspace) analysesThatSee(c cursor, symbol *check.Symbol) []*analysis {
	w.forgetListings()
	graph := w.graph()
	if !symbol.InLibrary && symbol.Kind != check.KindTrigger {
		return w.analysesWith(graph, symbol.At.File.Name)
	}
	all := []*analysis{c.analysis}
	for _, script := range w.scriptsUnder(w.searchRoot(c.file.Source.Name)) {
		if len(graph[script]) > 0 || script == c.script() {
			continue
		}
		if a := w.analyse(script); a != nil {
			all = append(all, a)
		}
	}
	return all
}

// usesOf returns each place once, in order.
func usesOf(wanted identity, all []*analysis) (spans []source.Span) {
	for _, a := range all {
		for _, use := range a.Uses {
			if identityOf(use.Symbol) == wanted {
				spans = append(spans, use.At)
			}
		}
	}
	slices.SortFunc(spans, compareSpans)
	return slices.CompactFunc(spans, func(a, b source.Span) bool { return compareSpans(a, b) == 0 })
}

func compareSpans(a, b source.Span) int {
	return cmp.Or(cmp.Compare(a.File.Name, b.File.Name), cmp.Compare(a.Start, b.Start))
}

func (w *workspace) locations(spans []source.Span) []location {
	all, places := make([]location, len(spans)), new(mapper)
	for i, span := range spans {
		all[i] = location{w.uriOf(span.File.Name), places.rangeOf(span)}
	}
	return all
}
