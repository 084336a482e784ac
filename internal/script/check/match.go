package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

func (c *checker) matchStmt(s *syntax.MatchStmt, at tree.Placed) tree.Stmt {
	b, failures := c.body, c.failures
	subject, _ := c.subject(&s.Match, s.Place, false)
	failed := c.failures != failures
	checked := &tree.Match{Placed: at, Subject: subject, Arms: make([][]tree.Stmt, len(s.Arms))}
	before, fallsThrough := b.reach, subject.Else == len(s.Arms) && !failed
	for i, arm := range s.Arms {
		mark := c.locals.open(arm.Body.Span())
		checked.Arms[i] = c.appendStmt(nil, arm.Body)
		c.locals.close(mark)
		fallsThrough = fallsThrough || b.reach == reachable
		b.reach = before
	}
	switch {
	case fallsThrough:
	case failed:
		b.reach = unreachableReported
	default:
		b.stop()
	}
	return checked
}

func (c *checker) matchValue(e *syntax.MatchExpr, hint *types.Type) operand {
	failures := c.failures
	subject, x := c.subject(&e.Match, e.Place, true)
	chosen := -1
	if x.value != nil && c.failures == failures {
		chosen = chosenArm(subject, x)
	}
	arms := make([]operand, len(e.Arms))
	for i, arm := range e.Arms {
		if armHint := cmp.Or(hint, arms[0].typ); chosen >= 0 && i != chosen {
			arms[i] = c.unevaluatedValue(arm.Value, armHint)
		} else {
			arms[i] = c.value(arm.Value, armHint)
		}
	}
	if len(arms) == 0 || slices.Contains(typesOf(arms), nil) {
		return c.invalid()
	}
	t, r := joinedType(arms), role{text: "like the others in its `match`, this arm"}
	if hint != nil && (allFit(arms, hint) || !allFit(arms, t)) {
		t, r = hint, role{text: "each arm of this `match`"}
	}
	if !c.convertAll(arms, t, r) {
		return c.invalid()
	}
	result := operandOf(&tree.MatchValue{Typed: tree.Typed{Type: t, At: e.Lead()}, Subject: subject, Arms: exprsOf(arms)})
	if chosen >= 0 {
		result.value = arms[chosen].value
	}
	return result
}

func allFit(list []operand, want *types.Type) bool {
	return !slices.ContainsFunc(list, func(x operand) bool { return commonType(x, want) != want })
}

// chosenArm returns the arm for the constant x.
func chosenArm(s tree.Subject, x operand) int {
	for _, c := range s.Cases {
		if c.Text != nil && textOf(c.Text.Value) == textOf(*x.value) || c.Text == nil && c.First <= x.word() && x.word() <= c.Last {
			return c.Arm
		}
	}
	return s.Else
}

// subject checks all of a match but the bodies of its arms.
func (c *checker) subject(m *syntax.Match, whole syntax.Place, needsValue bool) (tree.Subject, operand) {
	x := c.value(m.X, nil)
	s := tree.Subject{X: x.expr, Else: len(m.Arms)}
	c.recordOnly(m.Unfinished)
	if x.typ == nil || !c.canMatch(x) {
		c.failures++
		return s, operand{}
	}
	failures := c.failures
	var patterns []pattern
	for i, arm := range m.Arms {
		if arm.Patterns == nil {
			s.Else = i
		}
		for _, p := range arm.Patterns {
			if checked, ok := c.pattern(p, x.typ); ok {
				checked.Arm = i
				patterns = append(patterns, checked)
			}
		}
	}
	s.Cases = c.distinctCases(patterns, x.typ)
	switch names := valueNames(x.typ); {
	case m.Broken || c.failures != failures:
		c.failures++
	case s.Else < len(m.Arms):
	case names != nil && len(s.Cases) == len(names):
		s.Else = len(m.Arms) - 1
	case names != nil:
		c.reportMissingArms(m, whole, needsValue, uncovered(names, s.Cases))
	case needsValue:
		c.reportMissingArms(m, whole, true, []string{"else"})
	}
	return s, x
}

func (c *checker) canMatch(x operand) bool {
	if t := x.typ; t == types.Int || t == types.Bool || t == types.String || t.Kind == types.KindEnum {
		return true
	}
	p := c.errorf(x.span(), "`match` takes an enum, int, bool or string, but this is %s", describe(x.typ)).Helpf("use `if` and `else if`")
	if x.typ == types.Fix {
		p.Helpf("match on `%s.floor()`, or use `if` and `else if`", quoteOperand(x.node))
	}
	return false
}

// valueNames returns, by word, all the values of an enum or bool.
func valueNames(t *types.Type) []string {
	if t == types.Bool {
		return []string{"false", "true"}
	}
	return t.Members
}

func uncovered(names []string, cases []tree.Case) (missing []string) {
	for word, name := range names {
		if len(cases) > 0 && cases[0].First == int32(word) {
			cases = cases[1:]
		} else {
			missing = append(missing, name)
		}
	}
	return missing
}

func (c *checker) reportMissingArms(m *syntax.Match, whole syntax.Place, needsValue bool, missing []string) {
	const maxAdded = 256
	p := c.errorf(syntax.Place{File: whole.File, First: whole.First, End: m.Open}.Span(),
		"this `match` has no arm for %s", joinShortened(len(missing), ", ", func(i int) string { return "`" + missing[i] + "`" })).
		Helpf("add an arm for each, or end it with `else => ...`")
	if missing[0] == "else" {
		p.Message = "a `match` that gives a value needs an `else` arm, unless it is on an enum or a bool"
		p.Helpf("end it with `else => ...`, for all other values")
	}
	if len(missing) <= maxAdded && (len(m.Arms) > 0 || !needsValue) {
		at, text := armsFor(m, whole, missing)
		p.ReplaceAt(at, text)
	}
}

// armsFor returns the text that adds arms to a match, laid out like the others,
// and where it goes. A statement's do nothing, and a value's repeat the last.
func armsFor(m *syntax.Match, whole syntax.Place, patterns []string) (at source.Span, text string) {
	file := whole.File
	at = file.TokenSpan(whole.End - 2)
	at.Start = at.End
	indentOf := func(token syntax.TokenIndex) string {
		line := file.Source.LineText(file.TokenSpan(token).Line())
		return "\n" + line[:min(len(line)-len(strings.TrimLeft(line, " \t")), 4*maxQuote)]
	}
	before, body := indentOf(whole.First)+"    ", "{ }"
	if len(m.Arms) > 0 {
		last := m.Arms[len(m.Arms)-1]
		if before = indentOf(last.First); last.Value != nil {
			body = quote(last.Value) + ","
			if file.Tokens[last.End-1].Kind != syntax.Comma {
				text = ","
			}
		}
	}
	if file.TokenSpan(m.Open).Line() == file.TokenSpan(whole.End-1).Line() {
		before = " "
	}
	for _, pattern := range patterns {
		text += before + pattern + " => " + body
	}
	return at, text
}
