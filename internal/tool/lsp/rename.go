package lsp

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/tool/jsonrpc"
	"github.com/tapir/tapir/script/diag"
)

func (s *server) renameTarget(params positionParams) (cursor, check.Use, error) {
	c, err := s.cursor(params)
	if err != nil {
		return c, check.Use{}, err
	}
	use, found := c.use()
	switch {
	case !found || !syntax.IsName(use.Symbol.Name):
		err = errors.New("there is no name here that can be changed")
	case use.Symbol.InLibrary:
		err = fmt.Errorf("`%s` belongs to a library, so it can't be renamed", use.Symbol.Name)
	}
	return c, use, err
}

func (s *server) prepareRename(params positionParams) (textRange, error) {
	_, use, err := s.renameTarget(params)
	if err != nil {
		return textRange{}, err
	}
	return rangeOf(use.At), nil
}

func (s *server) rename(params renameParams) (*workspaceEdit, error) {
	c, use, err := s.renameTarget(params.positionParams)
	if err != nil {
		return nil, err
	}
	if !syntax.IsName(params.NewName) {
		return nil, jsonrpc.Errorf(jsonrpc.InvalidParams,
			"%q can't be a name: use letters, digits and _, with no digit first, and no reserved word", params.NewName)
	}
	spans := usesOf(identityOf(use.Symbol), s.analysesThatSee(c, use.Symbol))
	if err := s.tryRename(spans, params.NewName); err != nil {
		return nil, fmt.Errorf("can't rename `%s` to `%s`: %w", use.Symbol.Name, params.NewName, err)
	}
	edit := &workspaceEdit{map[documentURI][]textEdit{}}
	for _, at := range s.locations(spans) {
		edit.Changes[at.URI] = append(edit.Changes[at.URI], textEdit{at.Range, params.NewName})
	}
	return edit, nil
}

// tryRename checks every script that the edit touches as it would be afterwards.
func (w *workspace) tryRename(spans []source.Span, name string) error {
	proposed, graph := replaceAll(spans, name), w.graph()
	tried := map[*analysis]bool{}
	for path := range proposed {
		if w.stampOf(path) == (stamp{}) {
			return fmt.Errorf("%s comes from a zipped mod", filepath.Base(path))
		}
		for _, before := range w.analysesWith(graph, path) {
			if tried[before] {
				continue
			}
			tried[before] = true
			after := w.check(before.script(), proposed)
			if after == nil {
				return fmt.Errorf("%s can no longer be read", before.script())
			}
			if err := sameMeaning(before, after); err != nil {
				return err
			}
		}
	}
	return nil
}

// replaceAll takes spans that are in order, and returns the files that they change.
func replaceAll(spans []source.Span, text string) map[string]*source.File {
	files := map[string]*source.File{}
	for len(spans) > 0 {
		file, done := spans[0].File, source.Offset(0)
		var edited strings.Builder
		for ; len(spans) > 0 && spans[0].File.Name == file.Name; spans = spans[1:] {
			edited.WriteString(file.Text[done:spans[0].Start] + text)
			done = spans[0].End
		}
		files[file.Name] = source.NewFile(file.Name, edited.String()+file.Text[done:])
	}
	return files
}

// sameMeaning relies on the checker meeting names in the same order, whatever they are.
func sameMeaning(before, after *analysis) error {
	if was, now := errorsOf(before), errorsOf(after); len(now) > len(was) {
		known := map[string]bool{}
		for _, problem := range was {
			known[problem.Message] = true
		}
		for len(now) > 1 && known[now[0].Message] {
			now = now[1:]
		}
		return errors.New(now[0].Message)
	}
	if len(before.Uses) != len(after.Uses) {
		// The new name has mended uses of it that were unknown.
		return nil
	}
	became, cameFrom := map[identity]identity{}, map[identity]identity{}
	for i, use := range before.Uses {
		old, renamed := identityOf(use.Symbol), identityOf(after.Uses[i].Symbol)
		if _, seen := became[old]; !seen {
			became[old] = renamed
		}
		if _, seen := cameFrom[renamed]; !seen {
			cameFrom[renamed] = old
		}
		if became[old] != renamed || cameFrom[renamed] != old {
			return fmt.Errorf("the name at %s:%d would stand for something else", use.At.File.Name, use.At.Line())
		}
	}
	return nil
}

func errorsOf(a *analysis) (found []*source.Problem) {
	for _, problem := range a.log.Problems {
		if problem.Severity == diag.Error {
			found = append(found, problem)
		}
	}
	return found
}
