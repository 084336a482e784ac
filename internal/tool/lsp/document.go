package lsp

import (
	"errors"

	"github.com/tapir/tapir/internal/script/format"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/tool/jsonrpc"
	"github.com/tapir/tapir/script/diag"
)

// document is a file that is open in the editor. Each edit gives it a new File.
type document struct {
	uri     documentURI
	version *int32
	file    *source.File
}

func (d *document) path() string { return d.file.Name }

func (s *server) document(params documentParams) (*document, error) {
	uri := params.TextDocument.URI
	if doc := s.open[pathOf(uri)]; doc != nil {
		return doc, nil
	}
	return nil, jsonrpc.Errorf(jsonrpc.InvalidParams, "the document %q is not open", uri)
}

func (s *server) didOpen(params documentParams) error {
	given := params.TextDocument
	if given.URI == "" {
		return jsonrpc.Errorf(jsonrpc.InvalidParams, "the document has no uri")
	}
	path := pathOf(given.URI)
	s.open[path] = &document{given.URI, given.Version, source.NewFile(path, textfile.UnifyLineBreaks(given.Text))}
	return s.diskChanged(nil)
}

func (s *server) didChange(params changeParams) error {
	doc, err := s.document(params.documentParams)
	if err != nil {
		return err
	}
	for _, change := range params.ContentChanges {
		text := textfile.UnifyLineBreaks(change.Text)
		if change.Range != nil {
			start, end := offsetOf(doc.file, change.Range.Start), offsetOf(doc.file, change.Range.End)
			text = doc.file.Text[:min(start, end)] + text + doc.file.Text[max(start, end):]
		}
		doc.file = source.NewFile(doc.path(), text)
	}
	doc.version, s.stale = params.TextDocument.Version, true
	return nil
}

func (s *server) didClose(params documentParams) error {
	delete(s.open, pathOf(params.TextDocument.URI))
	return s.diskChanged(nil)
}

// formatting leaves alone a document that does not parse: its diagnostics say why.
func (s *server) formatting(params documentParams) ([]textEdit, error) {
	doc, err := s.document(params)
	if err != nil {
		return nil, err
	}
	text, err := format.Source(doc.file)
	if _, unparsed := errors.AsType[diag.List](err); unparsed || text == doc.file.Text {
		return []textEdit{}, nil
	}
	if err != nil {
		return nil, err
	}
	whole := source.Span{File: doc.file, End: source.Offset(len(doc.file.Text))}
	return []textEdit{{rangeOf(whole), text}}, nil
}
