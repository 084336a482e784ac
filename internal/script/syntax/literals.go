package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tapir/tapir/internal/text/source"
)

const (
	minInt = math.MinInt32

	fixOne   = 256
	fixLimit = (math.MaxInt32 + 1) / fixOne
	// fixDigits decimals write every multiple of 1/256 exactly, so later ones never count.
	fixDigits = 8
	fixScale  = 100_000_000
)

// Literal = Int | Fix | String | "true" | "false" .
func (p *parser) literal() Expr {
	first, node := p.at, expr{Place{p.file, p.at, p.at + 1}}
	var x Expr
	switch text := p.text(); p.tok {
	case Int:
		if value, ok := p.intValue(text); ok {
			x = &IntLit{node, value}
		}
	case Fix:
		if raw, ok := p.fixValue(text); ok {
			x = &FixLit{node, raw}
		}
	case String:
		x = &StringLit{node, p.stringValue(text)}
	default:
		x = &BoolLit{node, p.tok == KwTrue}
	}
	if p.next(); x == nil {
		return p.badExpr(first)
	}
	return x
}

func isMinIntMagnitude(text string) bool { return strings.TrimLeft(text, "0") == "2147483648" }

func allDigits(text string) bool { return strings.TrimLeftFunc(text, isDigit) == "" }

func (p *parser) intValue(text string) (value int32, ok bool) {
	if isHex(text) {
		digits := text[len("0x"):]
		bits, err := strconv.ParseUint(digits, 16, 32)
		if digits == "" || strings.Trim(digits, "0123456789abcdefABCDEF") != "" {
			p.malformedNumber(text)
		} else if err != nil {
			p.errorf(p.here(), "`%s` is too large for an int", quote(text)).Helpf("a hex literal reaches `0xFFFFFFFF`")
		}
		return int32(bits), err == nil
	}
	if !allDigits(text) {
		p.malformedNumber(text)
		return 0, false
	}
	number, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		p.errorf(p.here(), "`%s` is too large for an int", quote(text)).Helpf("an int reaches from -2147483648 to 2147483647")
	}
	return int32(number), err == nil
}

func (p *parser) fixValue(text string) (raw int32, ok bool) {
	whole, fraction, _ := strings.Cut(text, ".")
	if !allDigits(whole) || !allDigits(fraction) {
		p.malformedNumber(text)
		return 0, false
	}
	if whole == "" {
		p.errorf(p.here(), "a fix needs a digit before its point").Helpf("write `0%s`", quote(text)).Replace("0" + text)
		return 0, false
	}
	units, err := strconv.ParseInt(whole, 10, 32)
	if err != nil || units >= fixLimit {
		p.errorf(p.here(), "`%s` is too large for a fix", quote(text)).Helpf("a fix literal is below %d", fixLimit)
		return 0, false
	}
	var decimals int64
	for i := range fixDigits {
		if decimals *= 10; i < len(fraction) {
			decimals += int64(fraction[i] - '0')
		}
	}
	raw = int32(units*fixOne + decimals*fixOne/fixScale)
	if raw == 0 && strings.Trim(fraction, "0") != "" {
		p.log.Warnf(p.here(), "`%s` is too small for a fix, and truncates to 0", quote(text)).
			Helpf("a fix is a multiple of 1/256, so the smallest is `0.004`")
	}
	return raw, true
}

func (p *parser) malformedNumber(text string) {
	problem := p.errorf(p.here(), "`%s` is not a number", quote(text))
	lower := strings.ToLower(text)
	digits := text[:len(text)-len(strings.TrimLeft(text, "0123456789."))]
	suffix := lower[len(digits):]
	switch {
	case strings.Contains(text, "_") && allDigits(strings.NewReplacer("_", "", ".", "").Replace(text)):
		plain := strings.ReplaceAll(text, "_", "")
		problem.Helpf("write it without `_`: `%s`", quote(plain)).Replace(plain)
	case isHex(text):
		problem.Helpf("`0x` takes the digits 0 to 9 and A to F, as in `0x2A`")
	case strings.HasPrefix(lower, "0b") || strings.HasPrefix(lower, "0o"):
		problem.Helpf("there are no binary or octal literals; write it in decimal, or in hex as in `0x2A`")
	case strings.HasPrefix(suffix, "e") && allDigits(suffix[1:]):
		problem.Helpf("there are no exponents; write all the digits")
	case suffix == "s" || suffix == "ms" || suffix == "sec":
		problem.Helpf("numbers have no units; time is counted in ticks, as in `wait 60;`")
	default:
		problem.Helpf("numbers have no suffix: write `%s`, and `*` to multiply", quote(digits))
	}
}

var unescaped = map[string]rune{`\n`: '\n', `\t`: '\t', `\"`: '"', `\\`: '\\'}

func (p *parser) stringValue(text string) string {
	if text[0] != '"' {
		p.foreignQuotes(text)
		return ""
	}
	if end := strings.IndexAny(text[1:], `"\`); end >= 0 && text[1+end] == '"' {
		return text[1 : 1+end]
	}
	return p.stringText(1, false)
}

// stringText undoes the escapes in the current token, from an offset to its
// closing quote or, in an f-string, the "{" of a value.
func (p *parser) stringText(from int, inFString bool) string {
	var value strings.Builder
	text := p.text()
	for i := from; i < len(text); i++ {
		isBrace := inFString && (text[i] == '{' || text[i] == '}')
		switch {
		case isBrace && i+1 < len(text) && text[i+1] == text[i]:
			value.WriteByte(text[i])
			i++
		case text[i] == '"', isBrace && text[i] == '{':
			return value.String()
		case isBrace:
			p.errorf(p.within(i, i+1), "this `}` closes nothing").Helpf("write `}}` for a brace in an f-string").Replace("}}")
		case text[i] != '\\' || i+1 == len(text):
			value.WriteByte(text[i])
		default:
			size := escapeLength(text[i:])
			value.WriteRune(p.escape(p.within(i, i+size)))
			i += size - 1
		}
	}
	problem := p.failf(p.here(), "this string has no closing quote").Helpf("end it with `\"` on the same line; write `\\n` for a line break")
	if strings.ContainsAny(text, "“”") {
		problem.Helpf("end it with a straight quote, `\"`, not a curly one")
	}
	return ""
}

// within returns the span of some bytes of the current token.
func (p *parser) within(from, to int) source.Span {
	at := p.here()
	at.Start, at.End = at.Start+source.Offset(from), at.Start+source.Offset(to)
	return at
}

// escapeLength returns the length of the escape that text starts with.
func escapeLength(text string) int {
	if digits, ok := strings.CutPrefix(text, `\u{`); ok {
		return len(text) - len(strings.TrimPrefix(strings.TrimLeftFunc(digits, isNamePart), "}"))
	}
	_, size := utf8.DecodeRuneInString(text[1:])
	return 1 + size
}

func (p *parser) escape(at source.Span) rune {
	text := at.Text()
	if r, known := unescaped[text]; known {
		return r
	}
	if !strings.HasPrefix(text, `\u`) {
		problem := p.errorf(at, "unknown escape `%s`", text).Helpf(`the escapes are \n, \t, \", \\ and \u{E9}; any other character stands as it is`)
		if text == `\{` || text == `\}` {
			problem.Helpf("a brace needs no escape in a string; in an f-string, write `{{` and `}}`")
		}
		return utf8.RuneError
	}
	digits, closed := strings.CutSuffix(strings.TrimPrefix(text, `\u{`), "}")
	code, err := strconv.ParseUint(digits, 16, 31)
	if !closed || err != nil || !utf8.ValidRune(rune(code)) {
		p.errorf(at, "the escape `%s` is no character", quote(text)).
			Helpf("write a code point in hex, in braces, as in `\\u{1F600}`; they reach 10FFFF, and leave out D800 to DFFF")
		return utf8.RuneError
	}
	return rune(code)
}

func (p *parser) foreignQuotes(text string) {
	opener, size := utf8.DecodeRuneInString(text)
	closer, closerSize := utf8.DecodeLastRuneInString(text[size:])
	style := "curly quotes"
	switch opener {
	case '\'':
		style = "single quotes"
	case '`':
		style = "backquotes"
	case '«':
		style = "angle quotes"
	}
	problem := p.errorf(p.here(), "a string stands in straight double quotes, not %s", style)
	if !strings.ContainsRune(closingQuotes(opener), closer) {
		p.recovering = true
		problem.Helpf("write `\"text\"`")
		return
	}
	fixed := `"` + strings.NewReplacer(`\"`, `\"`, `"`, `\"`, `\'`, `'`).Replace(text[size:len(text)-closerSize]) + `"`
	problem.Helpf("write `%s`", quote(fixed)).Replace(fixed)
}
