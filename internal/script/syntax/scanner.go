package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tapir/tapir/internal/script/grow"
	"github.com/tapir/tapir/internal/text/source"
)

// scanner appends tokens and comments to a File. It judges nothing: a malformed
// number or string is still one token, which the parser explains when it gets there.
type scanner struct {
	file *File
	text string
	at   int

	// foreignComment is told of each comment in another language's style.
	foreignComment func(opener, whole source.Span)
	// hasValue holds, for each open brace, whether it may end a value: that of an
	// "await spawn" or a match. Only those can be the left side of a "//".
	hasValue    []bool
	closedValue bool
	// holes holds, for each f-string being scanned, the brackets open in its current value.
	holes []int
	// noCloser is set for a closing mark that the rest of the text is known to lack.
	noCloser map[string]bool
}

var (
	keywords = map[string]Kind{}
	// marks holds, by first byte, the kinds that are spelt with punctuation.
	marks [utf8.RuneSelf][]Kind
)

func init() {
	for kind := KwAwait; kind < kindCount; kind++ {
		keywords[kind.String()] = kind
	}
	for length := len("<<="); length > 0; length-- {
		for kind := LParen; kind <= Assign; kind++ {
			if text := kind.String(); len(text) == length {
				marks[text[0]] = append(marks[text[0]], kind)
			}
		}
	}
}

// scan appends one token.
func (s *scanner) scan() {
	end := s.at
	s.skipSpace()
	start := s.at
	if len(s.holes) > 0 && strings.Contains(s.text[end:start], "\n") {
		s.holes = nil // an f-string ends with its line
	}
	kind := s.token()
	s.countInHole(kind)
	switch last := len(s.hasValue) - 1; {
	case kind == LBrace:
		s.hasValue = append(s.hasValue, s.before(1).Kind == KwSpawn && (s.before(2).Kind == KwAwait || s.textOf(s.before(2)) == "hold"))
	case kind == FatArrow && last >= 0:
		s.hasValue[last] = true
	case kind == RBrace && last >= 0:
		s.closedValue, s.hasValue = s.hasValue[last], s.hasValue[:last]
	case kind == RBrace:
		s.closedValue = false
	}
	s.file.Tokens = grow.Append(s.file.Tokens, Token{kind, source.Offset(start), source.Offset(s.at)})
}

// beforeStart stands for the tokens before the first: a file begins as if after a ";".
var beforeStart = Token{Kind: Semicolon}

// before returns the n-th last token.
func (s *scanner) before(n int) Token {
	if tokens := s.file.Tokens; len(tokens) >= n {
		return tokens[len(tokens)-n]
	}
	return beforeStart
}

func (s *scanner) textOf(t Token) string { return s.text[t.Start:t.End] }

func (s *scanner) span(start, end int) source.Span {
	return source.Span{File: s.file.Source, Start: source.Offset(start), End: source.Offset(end)}
}

// runeAt returns 0 at the end of the text.
func (s *scanner) runeAt(at int) (r rune, size int) {
	if at >= len(s.text) {
		return 0, 0
	}
	if b := s.text[at]; b < utf8.RuneSelf {
		return rune(b), 1
	}
	return utf8.DecodeRuneInString(s.text[at:])
}

func (s *scanner) nextIs(skip int, class func(rune) bool) bool {
	r, size := s.runeAt(s.at + skip)
	return size > 0 && class(r)
}

func (s *scanner) skipWhile(class func(rune) bool) {
	for r, size := s.runeAt(s.at); size > 0 && class(r); r, size = s.runeAt(s.at) {
		s.at += size
	}
}

func (s *scanner) lineEnd() int {
	if n := strings.IndexByte(s.text[s.at:], '\n'); n >= 0 {
		return s.at + n
	}
	return len(s.text)
}

func (s *scanner) skipSpace() {
	for {
		s.skipWhile(isSpace)
		switch r, _ := s.runeAt(s.at); r {
		case '#':
			end := s.lineEnd()
			s.file.Comments = append(s.file.Comments, Comment{source.Offset(s.at), source.Offset(end)})
			s.at = end
		case '/', '-':
			if !s.skipForeignComment() {
				return
			}
		default:
			return
		}
	}
}

func (s *scanner) token() Kind {
	r, size := s.runeAt(s.at)
	switch {
	case size == 0:
		return EOF
	case s.before(1).Kind == KwImport && r != ';':
		return s.path()
	case r == 'f' && strings.HasPrefix(s.text[s.at:], `f"`):
		s.at += len(`f"`)
		return s.fStringText(FStringHead, FString)
	case (r == '}' || r == ':') && len(s.holes) > 0 && s.holes[len(s.holes)-1] == 0:
		return s.fStringAfterValue()
	case isNameStart(r):
		start := s.at
		s.skipWhile(isNamePart)
		if kind, ok := keywords[s.text[start:s.at]]; ok {
			return kind
		}
		return Name
	case isDigit(r), r == '.' && s.nextIs(1, isDigit) && !s.touchesOperand():
		return s.number()
	case closingQuotes(r) != "":
		return s.quoted(r, size)
	case r < utf8.RuneSelf:
		for _, kind := range marks[r] {
			if strings.HasPrefix(s.text[s.at:], kind.String()) {
				s.at += len(kind.String())
				return kind
			}
		}
	}
	s.at += size
	return Illegal
}

func (s *scanner) touchesOperand() bool {
	last := s.before(1)
	return int(last.End) == s.at && endsOperand(last.Kind)
}

func (s *scanner) path() Kind {
	start := s.at
	s.skipWhile(func(r rune) bool { return r != ';' && r != '#' && r != '\n' })
	s.at = start + len(strings.TrimRightFunc(s.text[start:s.at], isSpace))
	return Path
}

// number takes any letters along, so that "1e5" and "0b11" are one mistake each.
func (s *scanner) number() Kind {
	start := s.at
	s.skipWhile(isNamePart)
	rest := s.text[s.at:]
	if isHex(s.text[start:s.at]) || !strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, "..") || s.nextIs(1, isNameStart) {
		return Int
	}
	s.at++
	s.skipWhile(isNamePart)
	return Fix
}

// quoted scans to the closing quote or, without one, the end of the line.
func (s *scanner) quoted(opener rune, size int) Kind {
	s.at += size
	closers := closingQuotes(opener)
	for escaped := false; ; {
		r, size := s.runeAt(s.at)
		if size == 0 || r == '\n' {
			return String
		}
		s.at += size
		if !escaped && strings.ContainsRune(closers, r) {
			return String
		}
		escaped = !escaped && r == '\\'
	}
}

// closingQuotes returns what may end a string that opens with r, if any does.
func closingQuotes(r rune) string {
	switch r {
	case '"':
		return `"`
	case '“', '”', '„':
		return `“”"`
	case '\'', '‘', '’':
		return `'‘’`
	case '`':
		return "`"
	case '«':
		return "»"
	}
	return ""
}

func isSpace(r rune) bool {
	const zeroWidthSpace, zeroWidthNoBreakSpace = '\u200B', '\uFEFF'
	return unicode.IsSpace(r) || r == zeroWidthSpace || r == zeroWidthNoBreakSpace
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isHex(number string) bool {
	return strings.HasPrefix(number, "0x") || strings.HasPrefix(number, "0X")
}

func isNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// isNamePart takes marks too: many scripts write their vowels with them.
func isNamePart(r rune) bool {
	return isNameStart(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// IsName reports whether text can name a variable, function or type.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	_, reserved := keywords[text]
	return isNameStart(first) && !reserved && strings.TrimLeftFunc(text, isNamePart) == ""
}

func isLiteral(k Kind) bool {
	return k == Int || k == Fix || k == String || k == FString || k == KwTrue || k == KwFalse
}

func endsOperand(k Kind) bool {
	return k == Name || k == KwSelf || k == RParen || k == RBracket || k == FStringTail || isLiteral(k)
}

// isWordOperand reports whether k starts an operand and cannot go on with one.
func isWordOperand(k Kind) bool {
	return k == Name || k == KwSelf || k == KwSpawn || k == KwAwait || k == FStringHead || isLiteral(k)
}

func startsOperand(k Kind) bool {
	return isWordOperand(k) || k == LParen || k == LBracket || k == Minus || k == Bang || k == Tilde
}
