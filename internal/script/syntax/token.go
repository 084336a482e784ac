package syntax

import "github.com/tapir/tapir/internal/text/source"

// Token is one word, literal or mark of a file. Comments are not tokens.
type Token struct {
	Kind       Kind
	Start, End source.Offset
}

// TokenIndex is a place in File.Tokens.
type TokenIndex = int32

// Comment runs from its "#" to the end of its line.
type Comment struct {
	Start, End source.Offset
}

// Kind says what a token is. The values may change between releases, so
// anything that is stored must use a token's text.
type Kind uint8

// The kinds of token. Words that are special only in some places, such as
// "say", "match" and "in", are Names.
const (
	EOF Kind = iota
	// Illegal is text that is no part of the language.
	Illegal
	Name
	Int
	Fix
	String
	// Path is all that stands between "import" and its ";".
	Path
	// An f-string is one FString if it has no values. Otherwise it is an FStringHead
	// up to the first "{", the tokens of each value, an FStringMiddle between two
	// values, and an FStringTail. Those two start with the format, or the "}".
	FString
	FStringHead
	FStringMiddle
	FStringTail

	LParen
	RParen
	LBracket
	RBracket
	LBrace
	RBrace
	Comma
	Semicolon
	Colon
	Dot
	DotDot
	Ellipsis
	Arrow
	FatArrow
	Bang
	Tilde

	OrOr
	AndAnd
	Eq
	NotEq
	Less
	LessEq
	Greater
	GreaterEq

	Plus
	Minus
	Star
	Slash
	Percent
	SlashSlash
	PercentPercent
	Amp
	Pipe
	Shl
	Shr

	// The compound assignments are in the order of their operators above.
	PlusAssign
	MinusAssign
	StarAssign
	SlashAssign
	PercentAssign
	SlashSlashAssign
	PercentPercentAssign
	AmpAssign
	PipeAssign
	ShlAssign
	ShrAssign
	Assign

	KwAwait
	KwBool
	KwBreak
	KwBuiltin
	KwConst
	KwContinue
	KwElse
	KwEvent
	KwExtern
	KwFalse
	KwFix
	KwFn
	KwFor
	KwGlobal
	KwIf
	KwImport
	KwInt
	KwLoop
	KwProperty
	KwReturn
	KwSelf
	KwSpawn
	KwStruct
	KwTask
	KwThen
	KwTrigger
	KwTrue
	KwVar
	KwWait
	KwWhile

	kindCount
)

var spellings = [kindCount]string{
	EOF: "the end of the file", Illegal: "a stray character", Name: "a name",
	Int: "an int", Fix: "a fix", String: "a string", Path: "a path",
	FString: "an f-string", FStringHead: "an f-string", FStringMiddle: "the rest of an f-string", FStringTail: "the end of an f-string",

	LParen: "(", RParen: ")", LBracket: "[", RBracket: "]", LBrace: "{", RBrace: "}",
	Comma: ",", Semicolon: ";", Colon: ":", Dot: ".", DotDot: "..", Ellipsis: "...",
	Arrow: "->", FatArrow: "=>", Bang: "!", Tilde: "~",

	OrOr: "||", AndAnd: "&&", Eq: "==", NotEq: "!=",
	Less: "<", LessEq: "<=", Greater: ">", GreaterEq: ">=",
	Plus: "+", Minus: "-", Star: "*", Slash: "/", Percent: "%", SlashSlash: "//", PercentPercent: "%%",
	Amp: "&", Pipe: "|", Shl: "<<", Shr: ">>",

	PlusAssign: "+=", MinusAssign: "-=", StarAssign: "*=", SlashAssign: "/=", PercentAssign: "%=",
	SlashSlashAssign: "//=", PercentPercentAssign: "%%=",
	AmpAssign: "&=", PipeAssign: "|=", ShlAssign: "<<=", ShrAssign: ">>=", Assign: "=",

	KwAwait: "await", KwBool: "bool", KwBreak: "break", KwBuiltin: "builtin", KwConst: "const",
	KwContinue: "continue", KwElse: "else", KwEvent: "event", KwExtern: "extern", KwFalse: "false",
	KwFix: "fix", KwFn: "fn", KwFor: "for", KwGlobal: "global", KwIf: "if",
	KwImport: "import", KwInt: "int", KwLoop: "loop", KwProperty: "property", KwReturn: "return",
	KwSelf: "self", KwSpawn: "spawn", KwStruct: "struct", KwTask: "task", KwThen: "then",
	KwTrigger: "trigger", KwTrue: "true", KwVar: "var", KwWait: "wait", KwWhile: "while",
}

// String returns the spelling of a mark or keyword, and describes any other kind.
func (k Kind) String() string { return spellings[k] }

// Keywords returns the reserved words in alphabetical order.
func Keywords() []string { return append([]string(nil), spellings[KwAwait:]...) }

// IsKeyword reports whether k is a reserved word.
func (k Kind) IsKeyword() bool { return k >= KwAwait }

// IsComparison reports whether k is one of == != < <= > >=.
func (k Kind) IsComparison() bool { return Eq <= k && k <= GreaterEq }

// IsAssignment reports whether k is = or a compound assignment.
func (k Kind) IsAssignment() bool { return PlusAssign <= k && k <= Assign }

// Operator returns the operator of a compound assignment: Plus for PlusAssign.
func (k Kind) Operator() Kind { return k - PlusAssign + Plus }

func (k Kind) isTypeKeyword() bool { return k == KwInt || k == KwFix || k == KwBool || k == KwTask }

func (k Kind) isOverloadable() bool { return Eq <= k && k <= PercentPercent }
