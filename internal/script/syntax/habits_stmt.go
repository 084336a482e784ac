package syntax

import "github.com/tapir/tapir/internal/text/spell"

// This file knows how other languages start statements and declarations. Nothing
// in it may change how a correct script is read.

var (
	elseIfWords = map[string]bool{"elif": true, "elseif": true, "elsif": true}

	// synonyms holds the words after which the rest reads as Tapir.
	synonyms = map[string]Kind{
		"let": KwVar, "local": KwVar, "auto": KwVar, "val": KwVar, "mut": KwVar,
		"func": KwFn, "function": KwFn, "def": KwFn, "fun": KwFn, "proc": KwFn, "void": KwFn,
		"go": KwSpawn, "async": KwSpawn, "sleep": KwWait, "yield": KwWait, "emit": KwTrigger,
		"foreach": KwFor, "forever": KwLoop, "static": KwGlobal, "final": KwConst,
	}
	// examples show the whole form, since further mistakes on the line go unreported.
	examples = map[Kind]string{
		KwVar: "var speed = 2;", KwFn: "fn double(n: int) -> int { return n * 2; }", KwSpawn: "spawn patrol();",
		KwWait: "wait 30;", KwTrigger: "trigger Hit(3);", KwFor: "for x in array { }", KwLoop: "loop { wait; }",
		KwGlobal: "global lives = 3;", KwConst: "const GRAVITY = 0.25;",
	}
	// modifiers holds the words that can be dropped from before a declaration.
	modifiers = map[string]bool{
		"pub": true, "public": true, "private": true, "export": true, "static": true, "async": true, "local": true,
	}
	// foreignTypes holds the words that declare a type.
	foreignTypes = map[string]string{
		"class": structHelp, "type": structHelp, "interface": structHelp, "trait": structHelp, "impl": structHelp,
	}
	foreignStatements = map[string]string{
		"print": sayHelp, "println": sayHelp, "echo": sayHelp, "puts": sayHelp,
		"switch": matchHelp, "when": matchHelp, "case": matchHelp,
		"do": loopHelp, "repeat": loopHelp, "until": loopHelp, "goto": loopHelp,
		"try": faultHelp, "catch": faultHelp, "throw": faultHelp, "raise": faultHelp,
		"use": importHelp, "using": importHelp, "require": importHelp, "include": importHelp, "from": importHelp,
		"package": packageHelp, "module": packageHelp, "namespace": packageHelp,
		"elif": elseHelp, "elseif": elseHelp, "elsif": elseHelp,
		"unless": "write `if !(condition) { }`",
		"assert": "write it as a call: `assert(condition);`",
		"defer":  "put the call at the end of the function",
		"end":    "a block ends with `}`",
		"pass":   "leave the block empty: `{ }`",
		"del":    "write `m.remove(key);` or `xs.remove_at(i);`",
		"delete": "write `m.remove(key);` or `xs.remove_at(i);`",
	}
)

const (
	structHelp  = "declare `struct Point { x: fix, y: fix }`, and its methods as `fn Point.name(self) { }`"
	sayHelp     = "write `say \"hp\", hp;`"
	matchHelp   = "write `match x { 1 => { } 2, 3 => { } else => { } }`"
	loopHelp    = "write `while condition { }`, or `loop { }` with a `break;` inside"
	faultHelp   = "a fault ends only its own task; `assert(condition);` raises one"
	importHelp  = "write `import lib/motion;` for the file lib/motion.tapir"
	packageHelp = "remove it; a file needs no heading"
	elseHelp    = "write `else if`, directly after the `}` of an `if`"
)

// itemKeywords holds the words that a misspelt first word may have meant.
var itemKeywords = func() (words []string) {
	for kind := KwAwait; kind < kindCount; kind++ {
		if startsItem(kind) || kind == KwSpawn || kind == KwAwait {
			words = append(words, kind.String())
		}
	}
	return words
}()

// standsForName reports whether the current token is a reserved word that was
// wrongly declared as a name, and is used as one.
func (p *parser) standsForName() bool {
	if !p.misusedAsName[p.tok] {
		return false
	}
	after := p.peek(1)
	return p.at > p.statement || after.IsAssignment() || after == Dot || after == LParen || after == LBracket
}

// startsWithHabit reports whether the statement starts with a word and goes on as none can.
func (p *parser) startsWithHabit() bool {
	if p.tok != Name && !p.tok.isTypeKeyword() {
		return false
	}
	word, after := p.text(), p.peek(1)
	switch {
	case after.IsAssignment() || after == Dot || after == Semicolon || after == KwThen:
		return false
	case word == "say" || word == "hold" || word == "not" || word == "new" || wordOperators[p.peekText(1)] != EOF:
		return false
	case p.startsLine(p.at + 1):
		return foreignStatements[word] != "" && (after.IsKeyword() || isWordOperand(after) || after == LBrace || after == RBrace || after == EOF)
	case after == LParen:
		return (foreignStatements[word] != "" || synonyms[word] != EOF) && p.opensBlockAfterBrackets() || word == "let" && p.findOnLine(Assign, 1) > 0
	case after == Colon:
		return foreignStatements[word] != ""
	}
	return isWordOperand(after) || after.IsKeyword() || after == LBrace && p.peek(3) != Colon
}

func (p *parser) opensBlockAfterBrackets() bool {
	brace := p.findOnLine(LBrace, 1)
	if brace < 0 || p.peek(brace-1) == KwSpawn {
		return false
	}
	depth := 0
	for n := range brace {
		if kind := p.peek(n); kind == LParen {
			depth++
		} else if kind == RParen {
			depth--
		} else if startsItem(kind) && depth == 0 && n > 0 {
			return false
		}
	}
	return depth == 0
}

// statementHabit reports the habit. Unless done, it has fixed the first token.
func (p *parser) statementHabit() (s Stmt, done bool) {
	word := p.text()
	if modifiers[word] && (startsItem(p.peek(1)) || synonyms[p.peekText(1)] != EOF && p.peek(2) == Name) {
		problem := p.errorf(p.here(), "there is no `%s`", word).Helpf("remove it: any function can wait, and all that a file declares is visible")
		if p.next(); p.tok == Name {
			problem.Helpf("start with `%s`", synonyms[p.text()])
			p.readAs(synonyms[p.text()])
		}
		return nil, false
	}
	if kind := synonyms[word]; kind != EOF {
		p.errorf(p.here(), "there is no `%s`", word).Helpf("write `%s`, as in `%s`", kind, examples[kind]).Replace(kind.String())
		p.readAs(kind)
		return nil, false
	}
	if word == "enum" {
		p.failf(p.here(), "an enum needs a name").Helpf("write `enum State { Idle, Run }`")
		return p.skipForeign(), true
	}
	if help := foreignTypes[word]; help != "" {
		p.failf(p.here(), "there is no `%s`", word).Help = help
		p.next()
		p.file.Decls = append(p.file.Decls, p.badDecl(p.ident()))
		return p.skipForeign(), true
	}
	if help := foreignStatements[word]; help != "" {
		p.failf(p.here(), "there is no `%s` statement", word).Help = help
		p.next()
		return p.skipForeign(), true
	}
	if keyword := spell.Nearest(word, itemKeywords); keyword != "" && p.tok == Name {
		p.errorf(p.here(), "no statement starts with `%s`", word).Suggest(keyword)
		p.readAs(keywords[keyword])
		return nil, false
	}
	return p.twoWords()
}

// lacksKeyword reports a function or struct whose first word was left out, and returns that word.
func (p *parser) lacksKeyword() (keyword Kind, lacks bool) {
	switch {
	case p.depth > 0 || p.tok != Name || foreignStatements[p.text()] != "" || synonyms[p.text()] != EOF:
		return EOF, false
	case p.peek(1) == LParen && p.opensBlockAfterBrackets():
		keyword = KwFn
	case p.peek(1) == LBrace && p.peek(2) == Name && p.peek(3) == Colon:
		keyword = KwStruct
	default:
		return EOF, false
	}
	fixed := keyword.String() + " " + p.text()
	p.errorf(p.here(), "missing `%s`", keyword).Helpf("write `%s`", quote(fixed)).Replace(fixed)
	return keyword, true
}

// skipForeign passes over the rest of a statement of another language, with its body.
func (p *parser) skipForeign() Stmt {
	if p.findOnLine(LBrace, 0) < 0 && p.findOnLine(Semicolon, 0) < 0 {
		p.skipIndented()
		p.recovering = false
	}
	return &BadStmt{stmt: p.wholeStmt()}
}

// twoWords deals with a statement whose first word is unknown, such as C's "int x = 1;".
func (p *parser) twoWords() (s Stmt, done bool) {
	word, second := quote(p.text()), quote(p.peekText(1))
	switch after := p.peek(2); {
	case p.peek(1) != Name:
		return nil, false
	case after == LParen && p.findOnLine(LBrace, 2) > 0:
		p.failf(p.here(), "a function starts with `fn`, and its result comes last").Helpf("write `fn %s(...) -> %s { }`", second, tapirType(word))
		p.next()
		p.file.Decls = append(p.file.Decls, p.badDecl(p.ident()))
		return nil, true
	case after == Assign || after == LBracket || after == Comma || after == Semicolon && tapirTypes[word] != "":
		p.failf(p.here(), "a variable is declared with `var`, and its type comes after its name").
			Helpf("write `var %s: %s = ...;`, or leave the type out", second, tapirType(word))
		p.next()
		return p.badStmt(p.ident()), true
	}
	return nil, false
}

var tapirTypes = map[string]string{
	"int": "int", "long": "int", "short": "int", "fix": "fix", "float": "fix", "double": "fix",
	"bool": "bool", "boolean": "bool", "string": "string", "String": "string", "task": "task",
}

func tapirType(word string) string {
	if name, ok := tapirTypes[word]; ok {
		return name
	}
	return word
}

// explainSay reports a "say" that was read as a name because a bracket follows it.
func (p *parser) explainSay() bool {
	bracket := p.token(p.statement + 1).Kind
	if p.file.TokenText(p.statement) != "say" || bracket != LParen && bracket != LBracket {
		return false
	}
	p.failf(p.file.TokenSpan(p.statement), "before `%s`, `say` is read as a name", bracket).
		Helpf("put all the values in one pair of brackets, as in `say([1, 2], (a + b) * 2);`")
	return true
}

// colonAfterTargets deals with Go's "a := 1" and Python's "a: int = 1".
func (p *parser) colonAfterTargets(targets []Expr) Stmt {
	var names []*Ident
	for _, target := range targets {
		if name, ok := target.(*Ident); ok {
			names = append(names, name)
		}
	}
	written, keyword := p.from(p.statement).Span(), "`var`"
	if p.depth == 0 {
		// Functions may be using it as a global.
		keyword = "`var`, `global` or `property`"
		for _, name := range names {
			p.file.Decls = append(p.file.Decls, p.badDecl(name))
		}
	}
	switch {
	case len(names) == len(targets) && p.touches(1, Assign):
		fixed := "var " + written.Text() + " ="
		written.End = p.ahead(2).End
		p.failf(p.ahead(2), "there is no `:=`").Helpf("write `%s ...;`", quote(fixed)).ReplaceAt(written, fixed)
	case p.explainAfterOperand():
		names = nil
	case len(names) == len(targets) && startsType(p.peek(1)):
		p.failf(written, "a variable is declared with %s", keyword).Helpf("write `var %s: ...`", quote(written.Text())).Replace("var " + written.Text())
	default:
		p.expected("`;`")
	}
	return p.badStmt(names...)
}
