package check

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// pattern is a case of a match, with its place.
type pattern struct {
	tree.Case
	at source.Span
}

// pattern checks one pattern for a subject of type t.
func (c *checker) pattern(p syntax.Pattern, t *types.Type) (checked pattern, ok bool) {
	checked.at = p.X.Span()
	if p.To != nil {
		checked.at.End = p.To.Span().End
		if t != types.Int {
			c.errorf(checked.at, "a range is a pattern only for an int, and this `match` is on %s", describe(t)).
				Helpf("list the values, with `,` between them")
			return checked, false
		}
	}
	first := c.patternValue(p.X, t)
	switch {
	case first.value == nil:
		return checked, false
	case t == types.String:
		checked.Text = &tree.Const{Typed: tree.Typed{Type: t, At: checked.at}, Value: *first.value}
		return checked, c.spend(&c.budgets.evaluation, int64(len(textOf(*first.value))/bytesPerStep), checked.at)
	case p.To == nil:
		checked.First, checked.Last = first.word(), first.word()
		return checked, true
	}
	end := c.patternValue(p.To, t)
	if end.value == nil {
		return checked, false
	}
	if checked.First, checked.Last = first.word(), end.word()-1; end.word() <= first.word() {
		c.errorf(checked.at, "the range %d..%d is empty", first.word(), end.word()).Helpf("`a..b` stops before `b`, which must be the greater")
		return checked, false
	}
	return checked, true
}

func (c *checker) patternValue(e syntax.Expr, t *types.Type) operand {
	name, isName := e.(*syntax.Ident)
	enum := c.scope.declarationOf(t)
	if isName && enum != nil {
		if _, isMember := enum.fieldIndex[name.Name]; isMember {
			return c.finishExpr(e, c.member(enum, name, e.Span()))
		}
	}
	switch {
	case !c.isUnknown(e):
	case name.Name == "_" || name.Name == "default":
		suggestFix(c.errorf(e.Span(), "there is no `%s` pattern", name.Name), "write `%s` for all other values", "else")
		return operand{}
	case enum != nil:
		c.unknownMember(enum, name)
		return c.invalid()
	}
	return c.constant(e, t, role{text: "a pattern"}, "to compare with a value that can change, use `if`")
}

// distinctCases puts the patterns in order, and reports those that share a value.
func (c *checker) distinctCases(patterns []pattern, t *types.Type) []tree.Case {
	order := func(a, b pattern) int { return cmp.Compare(a.First, b.First) }
	if t == types.String {
		order = func(a, b pattern) int { return cmp.Compare(textOf(a.Text.Value), textOf(b.Text.Value)) }
	}
	slices.SortStableFunc(patterns, order)
	cases := make([]tree.Case, 0, len(patterns))
	var kept pattern
	for i, p := range patterns {
		if i == 0 || order(kept, p) != 0 && (t == types.String || p.First > kept.Last) {
			kept, cases = p, append(cases, p.Case)
			continue
		}
		shared := wordValue(p.First)
		if p.Text != nil {
			shared = p.Text.Value
		}
		earlier, later := kept, p
		if later.at.Start < earlier.at.Start {
			earlier, later = later, earlier
		}
		c.errorf(later.at, "two patterns match `%s`", shared.Abridged(t, maxQuote)).
			Helpf("each value belongs to one arm: take it out of one of the two").
			Notef("the other is on line %d", earlier.at.Line())
		kept = earlier
	}
	return cases
}
