package lsp

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"github.com/tapir/tapir/internal/compiler/check"
	"github.com/tapir/tapir/internal/compiler/syntax"
	"github.com/tapir/tapir/internal/jsonrpc"
	"github.com/tapir/tapir/internal/library"
	"github.com/tapir/tapir/internal/report"
	"github.com/tapir/tapir/internal/source"
)

var engineLibrary = sync.OnceValues(func() (*check.Library, error) { return check.NewLibrary(library.Source()) })

// analysis is one checked script.
type analysis struct {
	*check.Info
	log    report.Log
	place  place
	stamps map[string]stamp
}

// analyse returns nil for a script that can't be read.
func (w *workspace) analyse(script string) (*analysis, error) {
	if a := w.analyses[script]; a != nil && a.place == w.placeOf(script) && w.unchanged(a.stamps) {
		return a, nil
	}
	a, err := w.check(script, nil)
	w.analyses[script] = a
	return a, err
}

func (w *workspace) unchanged(stamps map[string]stamp) bool {
	for path, was := range stamps {
		if w.stampOf(path) != was {
			return false
		}
	}
	return true
}

func (w *workspace) check(script string, proposed map[string]*source.File) (*analysis, error) {
	files := w.filesFor(script)
	files.proposed = proposed
	config := check.Config{Files: files, Record: true, BindAssert: files.place.game == "" && files.place.mod == ""}
	if !config.BindAssert {
		var err error
		if config.Library, err = engineLibrary(); err != nil {
			return nil, err
		}
	}
	a := &analysis{place: files.place, stamps: map[string]stamp{}}
	result, _ := check.Script(config, script, &a.log) // a closed script that can't be read is not the editor's concern
	if a.Info = result.Info; a.Info == nil {
		return nil, nil
	}
	for _, input := range result.Inputs {
		for _, path := range files.candidates(input) {
			a.stamps[path] = w.stampOf(path)
		}
	}
	return a, nil
}

// analysesWith returns those of the scripts that a file is part of.
func (w *workspace) analysesWith(graph importGraph, path string) ([]*analysis, error) {
	var all []*analysis
	for _, script := range graph.scriptsWith(path) {
		a, err := w.analyse(script)
		if err != nil {
			return nil, err
		}
		if a != nil && a.file(path) != nil {
			all = append(all, a)
		}
	}
	if len(all) > 0 {
		return all, nil
	}
	// Its importers reach it by another name, or not at all.
	alone, err := w.analyse(path)
	if alone == nil {
		return nil, err
	}
	return []*analysis{alone}, nil
}

func (a *analysis) script() string { return a.Files[0].Source.Name }

func (a *analysis) file(path string) *syntax.File {
	for _, file := range a.Files {
		if file.Source.Name == path {
			return file
		}
	}
	return nil
}

// cursor is a place in an open document, seen through one script that it is part of.
type cursor struct {
	*analysis
	file *syntax.File
	at   source.Offset
}

func (s *server) cursor(params positionParams) (cursor, error) {
	doc, err := s.document(params.documentParams)
	if err != nil {
		return cursor{}, err
	}
	if params.Position == nil {
		return cursor{}, jsonrpc.Errorf(jsonrpc.InvalidParams, "the request has no position")
	}
	all, err := s.analysesWith(s.graph(), doc.path())
	if len(all) == 0 {
		return cursor{}, cmp.Or(err, errors.New("the document could not be checked"))
	}
	return cursor{all[0], all[0].file(doc.path()), offsetOf(doc.file, *params.Position)}, nil
}

// use returns the name under or directly before the cursor.
func (c cursor) use() (use check.Use, found bool) {
	for _, candidate := range c.Uses {
		if at := candidate.At; at.File == c.file.Source && at.Start <= c.at && c.at <= at.End {
			// Of "a" and an overloaded "+" that touch, the name is the likelier.
			if !found || use.Symbol.Kind == check.KindOperator {
				use, found = candidate, true
			}
		}
	}
	return use, found
}

// tokenBefore returns the last token that starts before the cursor, or -1.
func (c cursor) tokenBefore() syntax.TokenIndex {
	i, _ := slices.BinarySearchFunc(c.file.Tokens, c.at, func(t syntax.Token, at source.Offset) int { return cmp.Compare(t.Start, at) })
	return syntax.TokenIndex(i - 1)
}

// kind returns EOF for a place before the first token.
func (c cursor) kind(i syntax.TokenIndex) syntax.Kind {
	if i < 0 {
		return syntax.EOF
	}
	return c.file.Tokens[i].Kind
}
