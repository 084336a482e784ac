package format

import (
	"strings"
	"unicode"

	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// bracket is an open bracket or brace. What it holds is indented one level from outer.
type bracket struct {
	outer int
	// hasItemLines is set once a part starts a line, so that lines which go on
	// with a part must be indented further to stand out.
	hasItemLines bool
	isBrace      bool
}

type printer struct {
	file  *syntax.File
	roles []role
	page  page

	open []bracket
	// comments holds those not yet printed, and done is the end of what has been.
	comments []syntax.Comment
	done     source.Offset
	// afterOpener is set while nothing but a trailing comment follows an opening bracket.
	afterOpener bool
}

// render lays out a file that has no errors, unless it would pass the size limit.
func render(file *syntax.File) (text string, fits bool) {
	p := &printer{
		file: file, roles: findRoles(file), comments: file.Comments,
		open: []bracket{{outer: -1, hasItemLines: true, isBrace: true}}, afterOpener: true,
	}
	for i := range syntax.TokenIndex(len(file.Tokens)) {
		p.token(i)
	}
	return p.page.text(syntax.MaxFileSize)
}

func (p *printer) kind(i syntax.TokenIndex) syntax.Kind { return p.file.Tokens[i].Kind }

func (p *printer) innermost() *bracket { return &p.open[len(p.open)-1] }

func isOpener(k syntax.Kind) bool {
	return k == syntax.LParen || k == syntax.LBracket || k == syntax.LBrace
}

func isCloser(k syntax.Kind) bool {
	return k == syntax.RParen || k == syntax.RBracket || k == syntax.RBrace || k == syntax.EOF
}

// breaksBefore counts the given line breaks between what is printed and an offset.
func (p *printer) breaksBefore(at source.Offset) int {
	return strings.Count(p.file.Source.Text[p.done:at], "\n")
}

func (p *printer) token(i syntax.TokenIndex) {
	token := p.file.Tokens[i]
	commented := p.commentsBefore(i)
	if token.Kind == syntax.EOF {
		return
	}
	switch {
	case commented || p.startsLine(i):
		indent := p.innermost().outer
		if !isCloser(token.Kind) {
			indent = p.indent(i)
			p.innermost().hasItemLines = p.innermost().hasItemLines || p.startsItem(i)
		}
		p.newLine(indent, token.Start, p.startsItem(i) && !isCloser(token.Kind))
	case p.needsSpace(i):
		p.page.write(" ")
	}
	p.page.write(p.file.TokenText(i))
	p.done, p.afterOpener = token.End, isOpener(token.Kind)
	p.trackBrackets(i)
}

func (p *printer) trackBrackets(i syntax.TokenIndex) {
	switch kind := p.kind(i); {
	case kind == syntax.LBrace && p.roles[i]&inOperand == 0:
		p.open = append(p.open, bracket{outer: p.innermost().outer + 1, hasItemLines: true, isBrace: true})
	case isOpener(kind):
		p.open = append(p.open, bracket{outer: p.page.indent(), isBrace: kind == syntax.LBrace})
	case isCloser(kind):
		p.open = p.open[:len(p.open)-1]
	}
}

// commentsBefore prints the comments before a token and reports whether there were any.
func (p *printer) commentsBefore(i syntax.TokenIndex) (found bool) {
	for len(p.comments) > 0 && p.comments[0].Start < p.file.Tokens[i].Start {
		comment := p.comments[0]
		if i == 0 || p.breaksBefore(comment.Start) > 0 {
			p.newLine(p.indent(i), comment.Start, p.startsItem(i))
			p.afterOpener = false
		}
		p.page.comment(strings.TrimRightFunc(p.file.Source.Text[comment.Start:comment.End], unicode.IsSpace))
		p.comments, p.done, found = p.comments[1:], comment.End, true
	}
	return found
}

func (p *printer) newLine(indent int, at source.Offset, maySeparate bool) {
	if maySeparate && !p.afterOpener && p.breaksBefore(at) > 1 {
		p.page.newLine(0)
	}
	p.page.newLine(indent)
}

// startsItem reports whether a token starts one of the parts inside the innermost
// bracket, or stands where the next would.
func (p *printer) startsItem(i syntax.TokenIndex) bool {
	if p.roles[i]&ownLine != 0 || isCloser(p.kind(i)) {
		return true
	}
	return !p.innermost().isBrace && (isOpener(p.kind(i-1)) || p.kind(i-1) == syntax.Comma)
}

// indent returns the level for a line that starts with a token, or with a comment before it.
func (p *printer) indent(i syntax.TokenIndex) int {
	around := p.innermost()
	level := p.kind(i) == syntax.KwElse || p.kind(i) == syntax.LBrace && p.roles[i]&inOperand == 0
	if p.startsItem(i) || level || !around.hasItemLines {
		return around.outer + 1
	}
	return around.outer + 2
}

func (p *printer) startsLine(i syntax.TokenIndex) bool {
	if p.roles[i]&ownLine != 0 {
		return true
	}
	switch p.kind(i) {
	case syntax.RBrace:
		return p.roles[i]&expanded != 0
	case syntax.Comma, syntax.Semicolon, syntax.Colon, syntax.LBrace, syntax.KwElse, syntax.FatArrow:
		return false
	}
	before := p.kind(i - 1)
	if before.IsKeyword() && !mayEndLine(before) || p.roles[i]&tightBefore != 0 || p.roles[i-1]&tightAfter != 0 {
		return false
	}
	return p.breaksBefore(p.file.Tokens[i].Start) > 0
}

// mayEndLine reports whether a reserved word may be the last on its line.
func mayEndLine(k syntax.Kind) bool {
	switch k {
	case syntax.KwThen, syntax.KwSelf, syntax.KwTrue, syntax.KwFalse, syntax.KwInt, syntax.KwFix, syntax.KwBool, syntax.KwTask:
		return true
	}
	return false
}

func (p *printer) needsSpace(i syntax.TokenIndex) bool {
	before, kind := p.kind(i-1), p.kind(i)
	switch {
	case before == syntax.Minus && kind == syntax.Minus:
		return true
	case kind == syntax.Dot || kind == syntax.DotDot:
		// "1." and ".abs()" must not run together.
		return strings.HasSuffix(p.file.TokenText(i-1), ".")
	case p.roles[i]&tightBefore != 0 || p.roles[i-1]&tightAfter != 0:
		return false
	}
	switch before {
	case syntax.LParen, syntax.LBracket, syntax.Dot, syntax.DotDot:
		return false
	}
	switch kind {
	case syntax.RParen, syntax.RBracket, syntax.Comma, syntax.Semicolon, syntax.Colon:
		return false
	}
	return true
}
