package check

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// Info is what an editor needs to know about a script, valid or not.
type Info struct {
	// Files holds the script, then its imports.
	Files []*syntax.File
	// Imports leads from each import that could be read to its file.
	Imports map[*syntax.ImportDecl]*syntax.File
	// Uses holds every name in Files that declares or stands for something, in no
	// particular order. A declaration's At equals that of its Symbol.
	Uses []Use
	// Locals holds the parameters and variables of all functions. Where several of
	// one name are in Scope, the one whose Scope starts last hides the others.
	Locals []*Symbol
	// TypeOf holds the type of each expression that has a known one.
	TypeOf map[syntax.Expr]*types.Type

	scope *scope
}

// Use is one place that names a Symbol.
type Use struct {
	At     source.Span
	Symbol *Symbol
}

// Symbol is something with a name. Those of libraries are shared: never change one.
type Symbol struct {
	Kind Kind
	// Name leaves out a method's receiver. An operator's is its mark.
	Name string
	// At is the name in the declaration, or in a trigger's first use.
	At  source.Span
	Doc string
	// Type is that of a variable, const, field or member, a struct or enum itself, a function's
	// result or a trigger's arguments. It is nil after an error.
	Type *types.Type
	// Value is set for a member, and for a const with a Type.
	Value types.Value
	// Decl is set for a function, method, operator or event handler.
	Decl *syntax.FuncDecl
	// Scope is where a local or parameter is visible.
	Scope source.Span
	// InLibrary is set for what the standard library or a Library declares.
	InLibrary bool
}

// Kind says what a Symbol is.
type Kind uint8

// The kinds of symbol. An extern is a KindFunc or KindMethod.
const (
	KindLocal Kind = iota
	KindParam
	KindGlobal
	KindProperty
	KindConst
	KindFunc
	KindMethod
	KindOperator
	KindEvent
	KindStruct
	KindField
	KindTrigger
	KindEnum
	KindMember
)

var kindNames = [...]string{
	KindLocal: "variable", KindParam: "parameter", KindGlobal: "global", KindProperty: "property",
	KindConst: "const", KindFunc: "function", KindMethod: "method", KindOperator: "operator",
	KindEvent: "event handler", KindStruct: "struct", KindField: "field", KindTrigger: "trigger",
	KindEnum: "enum", KindMember: "member",
}

// String returns the manual's word for k.
func (k Kind) String() string { return kindNames[k] }
