package syntax

import (
	"strings"
	"unicode"
)

// maxCommentProbe bounds how much of a line is read to tell a comment from code.
const maxCommentProbe = 200

// skipForeignComment passes over a comment of C's or Lua's, if one starts here.
// "//" and "--" are also Tapir, so they count only where they make no sense as that.
func (s *scanner) skipForeignComment() bool {
	rest, start := s.text[s.at:], s.at
	last := s.before(1).Kind
	switch {
	case strings.HasPrefix(rest, "/*"):
		s.skipPast("*/")
	case strings.HasPrefix(rest, "//") && (!s.canDivide() || looksLikeSentence(s.probe())):
		s.at = s.lineEnd()
	case !strings.HasPrefix(rest, "--") || last != Semicolon && last != LBrace && last != RBrace:
		return false
	case strings.HasPrefix(rest, "--[[") && !strings.Contains(s.probe(), ";"):
		s.skipPast("]]")
	case looksLikeSentence(s.probe()) || isUnfinished(s.probe()):
		s.at = s.lineEnd()
	default:
		return false
	}
	s.foreignComment(s.span(start, start+len("//")), s.span(start, s.at))
	return true
}

func (s *scanner) canDivide() bool {
	last := s.before(1).Kind
	endsType := last.isTypeKeyword() || last == Greater || last == Shr
	return endsOperand(last) || endsType || last == RBrace && s.closedValue
}

// probe returns the start of what follows a two-character mark on its line.
func (s *scanner) probe() string {
	text := s.text[s.at+2:]
	text, _, _ = strings.Cut(text[:min(len(text), maxCommentProbe)], "\n")
	return text
}

// skipPast moves past closer or, if there is none, to the end of the line.
func (s *scanner) skipPast(closer string) {
	if !s.noCloser[closer] {
		if n := strings.Index(s.text[s.at+2:], closer); n >= 0 {
			s.at += 2 + n + len(closer)
			return
		}
	}
	if s.noCloser == nil {
		s.noCloser = map[string]bool{}
	}
	s.noCloser[closer] = true
	s.at = s.lineEnd()
}

// looksLikeSentence reports whether text starts with two words that no expression starts with.
func looksLikeSentence(text string) bool {
	wasCut := len(text) == maxCommentProbe
	text = strings.TrimLeftFunc(text, isSpace)
	rest := strings.TrimLeftFunc(text, isNamePart)
	first := text[:len(text)-len(rest)]
	text = strings.TrimLeftFunc(rest, isSpace)
	rest = strings.TrimLeftFunc(text, isNamePart)
	second := text[:len(text)-len(rest)]
	switch first {
	case "", "await", "hold", "match", "spawn":
		return false
	}
	// A word at the very end of a probe may be the start of a "then".
	return second != "" && second != "then" && (rest != "" || !wasCut)
}

// isUnfinished reports whether the line is a rule of dashes, or words with no
// sign of a statement that ends or goes on.
func isUnfinished(line string) bool {
	if len(line) == maxCommentProbe || strings.ContainsAny(line, ";({[#") {
		return false
	}
	line = strings.TrimRightFunc(line, isSpace)
	return strings.Trim(line, "-") == "" ||
		strings.ContainsFunc(line, unicode.IsLetter) && !strings.ContainsAny(line[len(line)-1:], "+*/%&|<>=")
}
