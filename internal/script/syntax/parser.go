package syntax

import (
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
)

// The limits on a source file.
const (
	MaxFileSize = 4 << 20
	MaxNesting  = 256
)

// bytesPerToken is a low guess, to size the token list.
const bytesPerToken = 4

// Parse reads a whole file, adding its errors and warnings to log. It always
// returns a tree, in which Bad nodes stand for what could not be read.
func Parse(src *source.File, log *source.Log) *File {
	reported := len(log.Problems)
	file := newParser(src, log).wholeFile()
	if !file.HasErrors || file.Abandoned {
		return file
	}
	if open := openBraces(file.Tokens); open != 0 {
		log.Problems = log.Problems[:reported]
		p := newParser(src, log)
		p.missingClosers, p.extraClosers = max(open, 0), max(-open, 0)
		return p.wholeFile()
	}
	return file
}

// ParseExprList reads a text that is one or more expressions with commas between,
// such as the values on a command line. After an error it returns one *BadExpr.
func ParseExprList(src *source.File, log *source.Log) []Expr {
	p := newParser(src, log)
	values := p.exprList()
	if p.tok != EOF {
		p.expected("the end of the value")
	}
	if p.file.HasErrors {
		return []Expr{&BadExpr{expr: expr{p.from(0)}}}
	}
	return values
}

type parser struct {
	file    *File
	scanner scanner
	log     *source.Log

	// at is the next token to read, and tok its kind.
	at  TokenIndex
	tok Kind

	depth int
	// statement is the first token of the innermost statement or declaration.
	statement TokenIndex
	// inHead is set between "if", "while", "for" or "match" and its block, outside brackets.
	inHead bool

	recovery
}

func newParser(src *source.File, log *source.Log) *parser {
	p := &parser{file: &File{Source: src}, log: log, recovery: recovery{deepIndents: map[int]int{}}}
	p.scanner = scanner{file: p.file, text: src.Text, foreignComment: p.foreignComment}
	if tooLarge(src.Text) {
		p.abandon(source.Errorf(source.Span{File: src}, "the file is larger than %d MiB", MaxFileSize>>20).
			Helpf("split it into several files and `import` them"))
		return p
	}
	p.file.Tokens = make([]Token, 0, len(src.Text)/bytesPerToken+1)
	p.tok = p.peek(0)
	return p
}

// tooLarge counts characters, since decoding may have widened a file that was within the limit.
func tooLarge(text string) bool {
	return len(text) > MaxFileSize && strings.Count(text, "")-1 > MaxFileSize
}

// File = { Decl | Stmt } .
func (p *parser) wholeFile() *File {
	for p.tok != EOF {
		if s := p.item(); s != nil {
			p.file.Stmts = append(p.file.Stmts, s)
		}
	}
	if p.file.Abandoned {
		p.file.Decls, p.file.Stmts = nil, nil
	}
	return p.file
}

// token returns a token at or shortly after p.at, or any before it.
func (p *parser) token(i TokenIndex) Token {
	if i < 0 {
		return beforeStart
	}
	for int(i) >= len(p.file.Tokens) {
		if last := p.scanner.before(1); last.Kind == EOF {
			return last
		}
		p.scanner.scan()
	}
	return p.file.Tokens[i]
}

func (p *parser) peek(n TokenIndex) Kind { return p.token(p.at + n).Kind }

func (p *parser) peekText(n TokenIndex) string { return p.scanner.textOf(p.token(p.at + n)) }

func (p *parser) text() string { return p.peekText(0) }

func (p *parser) isWord(word string) bool { return p.tok == Name && p.text() == word }

// touches reports whether the n-th token from here has that kind and no space before it.
func (p *parser) touches(n TokenIndex, kind Kind) bool {
	return p.peek(n) == kind && p.token(p.at+n-1).End == p.token(p.at+n).Start
}

func (p *parser) next() {
	if p.tok != EOF {
		p.at++
		p.tok = p.peek(0)
	}
}

func (p *parser) got(kind Kind) bool {
	if p.tok != kind {
		return false
	}
	p.next()
	return true
}

func (p *parser) want(kind Kind) {
	if !p.got(kind) {
		p.expected("`" + kind.String() + "`")
	}
}

// readAs makes the parser read the current token as another kind.
func (p *parser) readAs(kind Kind) {
	if p.tok != EOF {
		p.file.Tokens[p.at].Kind, p.tok = kind, kind
	}
}

// splitGreater turns a ">>", ">=" or ">>=" into ">" and the rest.
func (p *parser) splitGreater() {
	var rest Kind
	switch p.tok {
	case Shr:
		rest = Greater
	case GreaterEq:
		rest = Assign
	case ShrAssign:
		rest = GreaterEq
	default:
		return
	}
	whole := p.token(p.at)
	p.file.Tokens = slices.Insert(p.file.Tokens, int(p.at), Token{Greater, whole.Start, whole.Start + 1})
	p.file.Tokens[p.at+1] = Token{rest, whole.Start + 1, whole.End}
	p.tok = Greater
}

// from returns the place of the tokens read since first.
func (p *parser) from(first TokenIndex) Place { return Place{p.file, first, p.at} }

// ahead returns the span of the next n tokens.
func (p *parser) ahead(n TokenIndex) source.Span {
	return source.Span{File: p.file.Source, Start: p.token(p.at).Start, End: p.token(p.at + n - 1).End}
}

func (p *parser) here() source.Span { return p.ahead(1) }

// afterLast returns the empty span that follows the last token read.
func (p *parser) afterLast() source.Span { return p.from(p.at).Span() }

// nest enters one level of nesting; the caller leaves it with unnest.
func (p *parser) nest() (wasInHead bool) {
	if p.depth++; p.depth > MaxNesting {
		p.abandon(source.Errorf(p.here(), "nesting is deeper than %d levels", MaxNesting).
			Helpf("move the inner part into a variable or a function of its own"))
	}
	wasInHead, p.inHead = p.inHead, false
	return wasInHead
}

func (p *parser) unnest(wasInHead bool) {
	p.depth--
	p.inHead = wasInHead
}

// list reads `[ item { "," item } [ "," ] ] closer`, the opener being read.
func (p *parser) list(closer Kind, item func()) {
	for p.tok != closer && !p.recovering {
		if p.tok == Semicolon || p.tok == EOF {
			p.expectedCloser(closer)
			return
		}
		item()
		if !p.got(Comma) && p.tok != closer {
			p.expectedCloser(closer)
		}
	}
	if !p.recovering {
		p.next()
	}
}

// ident reads the current token, whatever it is, as a name.
func (p *parser) ident() *Ident {
	name := &Ident{expr{Place{p.file, p.at, p.at + 1}}, p.text()}
	p.next()
	return name
}

// name reads the name of what is being declared, or returns nil.
func (p *parser) name(what string) *Ident {
	switch {
	case p.recovering:
		return nil
	case p.tok == Name:
		return p.ident()
	case p.tok.IsKeyword() && !p.startsLine(p.at) && p.peek(1) != Name:
		p.errorf(p.here(), "`%s` is a reserved word, so it can't be %s", p.tok, what).
			Helpf("choose another name, such as `my_%s`", p.tok)
		p.misusedAsName[p.tok] = true
		return p.ident()
	case p.tok == Int && strings.ContainsFunc(p.text(), isNameStart):
		p.errorf(p.here(), "a name can't start with a digit").Helpf("start it with a letter or `_`")
		return p.ident()
	}
	p.expected(what)
	return nil
}

// doc returns the text of the "##" lines directly above the current token.
func (p *parser) doc() string {
	text, top := p.scanner.text, p.token(p.at).Start
	floor := p.afterLast().End
	above, _ := slices.BinarySearchFunc(p.file.Comments, top, func(c Comment, at source.Offset) int { return int(c.Start - at) })
	var lines []string
	for _, c := range slices.Backward(p.file.Comments[:above]) {
		if c.Start < floor || strings.Count(text[c.End:top], "\n") != 1 {
			break
		}
		line, isDoc := strings.CutPrefix(text[c.Start:c.End], "##")
		if trails := p.at > 0 && !strings.Contains(text[floor:c.Start], "\n"); !isDoc || trails {
			break
		}
		lines = append(lines, strings.TrimRightFunc(strings.TrimPrefix(line, " "), isSpace))
		top = c.Start
	}
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}
