package check

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/source"
)

// maxJoined bounds the operands of one Concat, so that a long chain does not need a large frame.
const maxJoined = 16

func textOf(v types.Value) string { return v.Text(v.Words[0]) }

func textValue(text string) *types.Value {
	v := new(wordValue(0))
	v.Words[0] = v.Intern(text)
	return v
}

func stringLiteral(text string, at source.Span) operand {
	x := scalar(types.String, 0, at)
	x.value.Words[0] = x.value.Intern(text)
	return x
}

// concat joins values as `say` writes them. It takes over the operands of another
// concat where that can't be told apart, which saves making the strings between.
func (c *checker) concat(at source.Span, parts ...operand) operand {
	joined := &tree.Runtime{Typed: tree.Typed{Type: types.String, At: at}, Routine: bytecode.Concat}
	for _, x := range parts {
		inner, ok := x.expr.(*tree.Runtime)
		if ok && inner.Routine == bytecode.Concat && len(joined.Args)+len(inner.Args) < maxJoined && !inner.Args[0].Info().Type.HasCollections {
			joined.Args = append(joined.Args, inner.Args...)
		} else {
			joined.Args = append(joined.Args, x.expr)
		}
	}
	result := operandOf(joined)
	result.value = c.foldRoutine(bytecode.Concat, parts, at)
	return result
}

// orderStrings applies <, <=, > or >=.
func (c *checker) orderStrings(comparison arith.Op, at source.Span, x, y operand) operand {
	sign := routineCall(bytecode.StringCompare, types.Int, at, x, y)
	sign.value = c.foldRoutine(bytecode.StringCompare, []operand{x, y}, at)
	return c.primitive(comparison, tree.Typed{Type: types.Bool, At: at}, sign, scalar(types.Int, 0, at))
}

func (c *checker) fString(e *syntax.FStringLit) operand {
	at, valid := e.Lead(), true
	var parts []operand
	add := func(x operand) {
		if len(parts) == maxJoined {
			parts = []operand{c.concat(at, parts...)}
		}
		parts = append(parts, x)
	}
	for i, text := range e.Texts {
		if text != "" {
			add(stringLiteral(text, at))
		}
		if i == len(e.Holes) {
			break
		}
		if x := c.hole(e.Holes[i]); x.typ != nil {
			add(x)
		} else {
			valid = false
		}
	}
	switch {
	case !valid:
		return operand{typ: types.String}
	case len(e.Holes) == 0:
		return stringLiteral(e.Texts[0], at)
	}
	return c.concat(at, parts...)
}

func (c *checker) hole(hole syntax.Hole) operand {
	x, f := c.value(hole.X, nil), hole.Format
	switch {
	case x.typ == nil:
	case f == nil && x.typ.HasCollections:
		// It is written at once, since a later value may change it.
		return c.concat(x.span(), x)
	case f == nil:
		return x
	case f.Decimals >= 0 && x.typ != types.Fix:
		p := c.errorf(f.At, "only a fix has decimals, and this is %s", describe(x.typ)).Helpf("leave out the `.` and its digits")
		if x.typ == types.Int {
			suggestFixAt(p, x.span(), "make it a fix first: `%s`", "to_fix("+quote(x.node)+")")
		}
	case f.Zeros && !isNumber(x.typ):
		suggestFix(c.errorf(f.At, "only a number is padded with zeros, and this is %s", describe(x.typ)), "for spaces, write `%s`", fmt.Sprint(":", f.Width))
	default:
		args := []operand{x, scalar(types.Int, f.Width, f.At), scalar(types.Bool, arith.Word(f.Zeros), f.At), scalar(types.Int, f.Decimals, f.At)}
		result := routineCall(bytecode.Format, types.String, f.At, args...)
		result.value = c.foldRoutine(bytecode.Format, args, f.At)
		return result
	}
	return c.invalid()
}

// variableInBraces matches the start of what an f-string would take as a value.
var variableInBraces = regexp.MustCompile(`\{([\pL_][\pL\pN_]*)([.\[:][^{}"]*)?\}`)

// warnIfLacksF warns of a plain string that names a variable in braces, unless
// the script fills that in with replace.
func (c *checker) warnIfLacksF(e *syntax.StringLit) {
	const maxSearches = 100 // each reads the whole file
	if c.body == nil || c.constContext != nil || !strings.Contains(e.Value, "{") || c.bracesSearched == maxSearches {
		return
	}
	found := variableInBraces.FindStringSubmatch(e.Value)
	if found == nil || c.locals.find(found[1]) == nil && c.scope.values[found[1]] == nil {
		return
	}
	if c.bracesSearched++; !strings.Contains(e.File.Source.Text, `replace("`+found[0]+`"`) {
		c.warnf(e.Span(), "this string has no `f` before it, so `%s` stays as it is written", printable.Shorten(found[0], maxQuote)).
			Helpf("write `f\"...\"` to put the value in").Replace("f" + e.Span().Text())
	}
}
