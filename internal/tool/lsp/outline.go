package lsp

import (
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

var valueKinds = map[syntax.Kind]symbolKind{
	syntax.KwProperty: symbolProperty, syntax.KwGlobal: symbolVariable, syntax.KwConst: symbolConstant,
}

func (s *server) documentSymbols(params documentParams) ([]documentSymbol, error) {
	doc, err := s.document(params)
	if err != nil {
		return nil, err
	}
	symbols, places := []documentSymbol{}, new(mapper)
	for _, decl := range syntax.Parse(doc.file, new(source.Log)).Decls {
		switch d := decl.(type) {
		case *syntax.ValueDecl:
			symbols = append(symbols, outlineEntry(places, d, d.Name, valueKinds[d.Keyword], d.Type))
		case *syntax.StructDecl:
			entry := outlineEntry(places, d, d.Name, symbolStruct, nil)
			for _, field := range d.Fields {
				entry.Children = append(entry.Children, outlineEntry(places, field, field.Name, symbolField, field.Type))
			}
			symbols = append(symbols, entry)
		case *syntax.EnumDecl:
			entry := outlineEntry(places, d, d.Name, symbolEnum, nil)
			for _, member := range d.Members {
				entry.Children = append(entry.Children, outlineEntry(places, member, member.Name, symbolMember, nil))
			}
			symbols = append(symbols, entry)
		case *syntax.FuncDecl:
			entry := outlineEntry(places, d, d.Name, funcKind(d), nil)
			entry.Name, entry.Detail = funcName(d), declaredSignature(d, true).String()
			symbols = append(symbols, entry)
		}
	}
	return symbols, nil
}

func outlineEntry(places *mapper, whole syntax.Node, name *syntax.Ident, kind symbolKind, typ syntax.Type) documentSymbol {
	entry := documentSymbol{Name: name.Name, Kind: kind, Range: places.rangeOf(whole.Span()), SelectionRange: places.rangeOf(name.Span())}
	if typ != nil {
		entry.Detail = written(typ)
	}
	return entry
}

func funcKind(decl *syntax.FuncDecl) symbolKind {
	switch {
	case decl.Modifier == syntax.KwEvent:
		return symbolEvent
	case decl.Receiver != nil:
		return symbolMethod
	case decl.Left != nil:
		return symbolOperator
	}
	return symbolFunction
}
