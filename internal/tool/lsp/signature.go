package lsp

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
)

func (s *server) signatureHelp(params positionParams) (*signatureHelp, error) {
	c, err := s.cursor(params)
	if err != nil {
		return nil, err
	}
	symbol, commas, argument := c.enclosingCall()
	if symbol == nil {
		return nil, nil
	}
	called := signatureOf(symbol)
	info := signatureInformation{Label: called.String(), Documentation: documentation(symbol), Parameters: []parameterInformation{}}
	for _, param := range called.params {
		info.Parameters = append(info.Parameters, parameterInformation{param})
	}
	if symbol.Decl != nil && symbol.Decl.Variadic {
		commas = min(commas, len(called.params)-1)
	}
	if symbol.Kind == check.KindStruct && c.kind(argument) == syntax.Name && c.kind(argument+1) == syntax.Colon {
		named := func(field types.Field) bool { return field.Name == c.file.TokenText(argument) }
		commas = max(slices.IndexFunc(symbol.Type.Fields, named), 0)
	}
	return &signatureHelp{Signatures: []signatureInformation{info}, ActiveParameter: commas}, nil
}

// enclosingCall reads tokens backwards, since a call that is being typed has no end yet.
// argument is the first token of the one that the cursor is in.
func (c cursor) enclosingCall() (callee *check.Symbol, commas int, argument syntax.TokenIndex) {
	depth := 0
	for i := c.tokenBefore(); i > 0; i-- {
		switch kind := c.kind(i); {
		case kind == syntax.RParen || kind == syntax.RBracket || kind == syntax.RBrace:
			depth++
		case kind == syntax.LParen || kind == syntax.LBracket || kind == syntax.LBrace:
			if depth--; depth >= 0 {
				continue
			}
			if kind == syntax.LParen && c.kind(i-1) == syntax.Name {
				return c.calleeAt(i - 1), commas, cmp.Or(argument, i+1)
			}
			if kind == syntax.LBrace {
				return nil, 0, 0
			}
			depth, commas, argument = 0, 0, 0
		case depth > 0:
		case kind == syntax.Comma:
			commas, argument = commas+1, cmp.Or(argument, i+1)
		case kind == syntax.Semicolon:
			return nil, 0, 0
		}
	}
	return nil, 0, 0
}

func (c cursor) calleeAt(name syntax.TokenIndex) *check.Symbol {
	c.at = c.file.Tokens[name].End
	use, found := c.use()
	if !found {
		return nil
	}
	isDeclaration := use.At == use.Symbol.At && use.Symbol.Kind != check.KindTrigger
	isCallable := use.Symbol.Decl != nil || use.Symbol.Kind == check.KindStruct || use.Symbol.Kind == check.KindTrigger
	if isDeclaration || !isCallable {
		return nil
	}
	return use.Symbol
}
