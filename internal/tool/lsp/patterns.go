package lsp

import (
	"slices"

	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
)

// patternsAfter returns, if an arm of a match on an enum may start after a token, the members that have none yet.
func (c cursor) patternsAfter(last syntax.TokenIndex) (members []*check.Symbol, isPattern bool) {
	open, afterArrow := c.enclosingBrace(last)
	var match *syntax.Match
	c.file.Inspect(func(node syntax.Node) bool {
		switch n := node.(type) {
		case *syntax.MatchStmt:
			if n.Open == open && !afterArrow {
				match = &n.Match
			}
		case *syntax.MatchExpr:
			if n.Open == open && (last == open || c.kind(last) == syntax.Comma) {
				match = &n.Match
			}
		}
		return match == nil
	})
	if match == nil || c.TypeOf[match.X] == nil {
		return nil, false
	}
	members = c.EnumMembers(c.TypeOf[match.X])
	covered := map[string]bool{}
	for _, arm := range match.Arms {
		for _, pattern := range arm.Patterns {
			if at := pattern.X.Span(); c.at < at.Start || at.End < c.at {
				covered[c.file.TokenText(pattern.X.Extent().End-1)] = true
			}
		}
	}
	return slices.DeleteFunc(members, func(member *check.Symbol) bool { return covered[member.Name] }), members != nil
}

// enclosingBrace returns the "{" that is innermost after a token, or -1 if that is
// another bracket, and whether a statement that began with "=>" goes on there.
func (c cursor) enclosingBrace(last syntax.TokenIndex) (open syntax.TokenIndex, afterArrow bool) {
	ended := false
	for i, depth := last, 0; i >= 0; i-- {
		switch kind := c.kind(i); {
		case kind == syntax.RParen || kind == syntax.RBracket || kind == syntax.RBrace:
			ended = ended || depth == 0 && kind == syntax.RBrace
			depth++
		case kind == syntax.LParen || kind == syntax.LBracket || kind == syntax.LBrace:
			if depth--; depth < 0 && kind == syntax.LBrace {
				return i, afterArrow
			} else if depth < 0 {
				return -1, false
			}
		case depth == 0 && kind == syntax.Semicolon:
			ended = true
		case depth == 0 && kind == syntax.FatArrow && !ended:
			afterArrow = true
		}
	}
	return -1, false
}
