package lsp

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/tool/jsonrpc"
)

// analysis is one checked script.
type analysis struct {
	*check.Info
	log    source.Log
	place  place
	stamps map[string]stamp
}

// analyse returns nil for a script that can't be read.
func (w *workspace) analyse(script string) *analysis {
	if a := w.analyses[script]; a == nil || a.place != w.placeOf(script) || !w.unchanged(a.stamps) {
		w.analyses[script] = w.check(script, nil)
	}
	return w.analyses[script]
}

func (w *workspace) unchanged(stamps map[string]stamp) bool {
	for path, was := range stamps {
		if w.stampOf(path) != was {
			return false
		}
	}
	return true
}

func (w *workspace) check(script string, proposed map[string]*source.File) *analysis {
	files := w.filesFor(script)
	files.proposed = proposed
	config := check.Config{Files: files, Record: true, BindAssert: true}
	if files.place != (place{}) {
		config.Library = library.Declarations()
	}
	a := &analysis{place: files.place, stamps: map[string]stamp{}}
	result, err := check.Script(config, script, &a.log)
	if err != nil {
		return nil
	}
	a.Info = result.Info
	for _, input := range result.Inputs {
		for _, path := range files.candidates(input) {
			a.stamps[path] = w.stampOf(path)
		}
	}
	return a
}

// analysesWith returns those of the scripts that a file is part of: at least one if it is open.
func (w *workspace) analysesWith(graph importGraph, path string) (all []*analysis) {
	for _, script := range graph.scriptsWith(path) {
		if a := w.analyse(script); a != nil && a.file(path) != nil {
			all = append(all, a)
		}
	}
	if len(all) > 0 {
		return all
	}
	// Its importers reach it by another name, or not at all.
	if alone := w.analyse(path); alone != nil {
		return []*analysis{alone}
	}
	return nil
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
	a := s.analysesWith(s.graph(), doc.path())[0]
	return cursor{a, a.file(doc.path()), offsetOf(doc.file, *params.Position)}, nil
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
