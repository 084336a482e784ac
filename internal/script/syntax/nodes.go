package syntax

import "github.com/tapir/tapir/internal/text/source"

// Decl is a pointer to one of the structs whose name ends in Decl.
type Decl interface {
	Node
	declNode()
}

// Stmt is a *Block or a pointer to one of the structs whose name ends in Stmt.
type Stmt interface {
	Node
	stmtNode()
}

// Expr is a pointer to one of the structs that embed expr.
type Expr interface {
	Node
	exprNode()
}

// Type is a *NamedType, *ArrayType or *BadType.
type Type interface {
	Node
	typeNode()
}

type (
	decl struct {
		Place
		// Doc is the text of the "##" lines above, without the marks.
		Doc string
	}
	stmt     struct{ Place }
	expr     struct{ Place }
	typeExpr struct{ Place }
)

func (*decl) declNode()     {}
func (*stmt) stmtNode()     {}
func (*expr) exprNode()     {}
func (*typeExpr) typeNode() {}

// ImportDecl is "import lib/motion;".
type ImportDecl struct {
	decl
	// Path is relative, with "/" between its parts and no extension. It is empty
	// after an error.
	Path   string
	PathAt Place
}

// ValueDecl is a property, global or const. A property has only a Type and a
// const always has a Value. "global x;", with neither, is left to the checker.
type ValueDecl struct {
	decl
	// Keyword is KwProperty, KwGlobal or KwConst.
	Keyword Kind
	Name    *Ident
	Type    Type
	Value   Expr
}

// StructDecl is "struct Name { Fields }".
type StructDecl struct {
	decl
	Name   *Ident
	Fields []*Field
	// Broken is set if a syntax error may have cost it fields.
	Broken bool
}

// EnumDecl is "enum Name { Members }".
type EnumDecl struct {
	decl
	Name *Ident
	// Members have no Type.
	Members []*Field
	// Broken is set if a syntax error may have cost it members.
	Broken bool
}

// Field is a struct's field, an enum's member or a parameter. Type is nil only for
// a member, "self" and the parameters of an operator.
type Field struct {
	Place
	Doc  string
	Name *Ident
	Type Type
}

// FuncDecl is a function, method, operator or event handler:
//
//	fn Name(Params) -> Results Body
//	fn Receiver.Name(Params) -> Results Body
//	fn Left Op Right(Params) -> Results Body
//
// The checker decides whether the modifier, the form and the parameters go together.
type FuncDecl struct {
	decl
	// Modifier is KwEvent, KwExtern, KwBuiltin or, with none, KwFn.
	Modifier Kind
	// Receiver is set for a method.
	Receiver *NamedType
	// Name is, for an operator, its mark.
	Name *Ident
	// Op, Left and Right are set for an operator. Op is then an overloadable one.
	Op          Kind
	Left, Right Type
	// Params includes a "self", wherever it stands.
	Params []*Field
	// Variadic is set if the parameters end in "...", which only a library may write.
	Variadic bool
	Results  []Type
	// Body is nil exactly for KwExtern and KwBuiltin.
	Body *Block
	// Broken is set if a syntax error may have cost it parameters or results.
	Broken bool
}

// BadDecl is what is left of a declaration whose kind is unknown. Uses of Name,
// which may be nil, are not worth another error.
type BadDecl struct {
	decl
	Name *Ident
}

// NamedType is "int", "Point", "list<Arg>" and its like, or "map<Key, Arg>". The
// checker decides whether the name takes a Key or an Arg.
type NamedType struct {
	typeExpr
	Name     *Ident
	Key, Arg Type
}

// ArrayType is "[Elem; Len]".
type ArrayType struct {
	typeExpr
	Elem Type
	Len  Expr
}

// BadType stands for a type with a syntax error.
type BadType struct{ typeExpr }

// Block is "{ Stmts }".
type Block struct {
	stmt
	Stmts []Stmt
}

// VarStmt is "var a: fix, b = Values;". Values is never empty.
type VarStmt struct {
	stmt
	Vars   []Var
	Values []Expr
}

// Var is one name of a VarStmt. Type may be nil.
type Var struct {
	Name *Ident
	Type Type
}

// AssignStmt is "Targets = Values;". Op is Assign or, with exactly one target
// and one value, a compound assignment. Targets may be any expressions.
type AssignStmt struct {
	stmt
	Targets []Expr
	Op      Kind
	OpAt    TokenIndex
	Values  []Expr
}

// ExprStmt is "X;". "say(a, b);" is one, with a Call of the name "say".
type ExprStmt struct {
	stmt
	X Expr
}

// IfStmt is an "if" with all its "else if" arms. Else may be nil.
type IfStmt struct {
	stmt
	Arms []Arm
	Else *Block
}

// Arm is one condition of an IfStmt with its block.
type Arm struct {
	Cond Expr
	Body *Block
}

// LoopStmt is "while Cond Body", or "loop Body" if Cond is nil.
type LoopStmt struct {
	stmt
	Cond Expr
	Body *Block
}

// ForStmt is "for Name in X..To Body", or "for Name in X Body" if To is nil.
type ForStmt struct {
	stmt
	// Key is the first name of "for Key, Name in X", or nil.
	Key   *Ident
	Name  *Ident
	X, To Expr
	Body  *Block
}

// Match is "match X { Arms }", as a statement or as a value.
type Match struct {
	X Expr
	// Open is the "{".
	Open TokenIndex
	Arms []*MatchArm
	// Unfinished holds the patterns that lack the rest of their arm, for the language server.
	Unfinished []Expr
	// Broken is set if a syntax error may have cost it patterns or arms.
	Broken bool
}

// MatchStmt is a Match whose arms have a Body.
type MatchStmt struct {
	stmt
	Match
}

// MatchExpr is a Match whose arms have a Value.
type MatchExpr struct {
	expr
	Match
}

// MatchArm is "Patterns => Body" or "Patterns => Value". An "else" has no Patterns.
type MatchArm struct {
	Place
	Patterns []Pattern
	Body     Stmt
	Value    Expr
}

// Pattern is "X", or "X..To".
type Pattern struct{ X, To Expr }

// BreakStmt is "break;".
type BreakStmt struct{ stmt }

// ContinueStmt is "continue;".
type ContinueStmt struct{ stmt }

// ReturnStmt is "return Values;".
type ReturnStmt struct {
	stmt
	Values []Expr
}

// WaitStmt is "wait Ticks;", or "wait;" if Ticks is nil.
type WaitStmt struct {
	stmt
	Ticks Expr
}

// TriggerStmt is "trigger Name(Args);" or "trigger Name;".
type TriggerStmt struct {
	stmt
	Name *Ident
	Args []Expr
}

// SayStmt is "say Args;".
type SayStmt struct {
	stmt
	Args []Expr
}

// BadStmt stands for text that was skipped. It may have returned, waited or
// left a loop, so nothing can be said about the flow through it.
type BadStmt struct {
	stmt
	// Declares holds the locals that it seems to declare, of unknown type.
	Declares []*Ident
}

// Ident is a name, "self", or in a type one of the reserved type names. Name is
// empty only in a Selector whose name is missing.
type Ident struct {
	expr
	Name string
}

// IntLit is an int literal that is in range. It holds a minus sign only in
// -2147483648; any other negated literal is a Unary.
type IntLit struct {
	expr
	Value int32
}

// FixLit is a fix literal that is in range. The parser warns if it truncates to 0.
type FixLit struct {
	expr
	Raw int32
}

// BoolLit is "true" or "false".
type BoolLit struct {
	expr
	Value bool
}

// StringLit is a string literal with its escapes undone.
type StringLit struct {
	expr
	Value string
}

// FStringLit is f"...". Texts has one more element than Holes, which stand between them.
type FStringLit struct {
	expr
	Texts []string
	Holes []Hole
}

// Hole is "{X}" or "{X:Format}" in an f-string.
type Hole struct {
	X Expr
	// Format is nil if there is none.
	Format *Format
}

// Format is what follows the colon in a Hole.
type Format struct {
	At    source.Span
	Width int32
	Zeros bool
	// Decimals is -1 if none are asked for.
	Decimals int32
}

// ArrayLit is "[Elems]". The checker takes an empty one only as a list.
type ArrayLit struct {
	expr
	Elems []Expr
}

// RepeatLit is "[X; Len]".
type RepeatLit struct {
	expr
	X, Len Expr
}

// Paren is "(X)".
type Paren struct {
	expr
	X Expr
}

// Unary is Op X, where Op is Minus, Bang, Tilde or, for "hold" too, KwAwait.
type Unary struct {
	expr
	Op Kind
	X  Expr
}

// Binary is X Op Y, where Op may be KwThen.
type Binary struct {
	expr
	Op   Kind
	OpAt TokenIndex
	X, Y Expr
}

// Call is Fun(Args). Fun is an Ident for a function and a Selector for a method;
// the checker refuses anything else.
type Call struct {
	expr
	Fun  Expr
	Args []Expr
	// Names is nil, or holds the name before each of Args, as in "Wave(count: 6)".
	Names []*Ident
	// Open is the "(".
	Open TokenIndex
	// Broken is set if a syntax error may have cost it arguments.
	Broken bool
}

// Selector is X.Name.
type Selector struct {
	expr
	X    Expr
	Name *Ident
}

// Index is X[Index].
type Index struct {
	expr
	X, Index Expr
	// Open is the "[".
	Open TokenIndex
}

// SpawnCall is "spawn X". The checker refuses an X that is no Call.
type SpawnCall struct {
	expr
	X Expr
}

// SpawnBlock is "spawn Body".
type SpawnBlock struct {
	expr
	Body *Block
}

// MakeChannel is "channel<Elem>(Args)". The checker counts the Args.
type MakeChannel struct {
	expr
	Elem Type
	Args []Expr
}

// MakeCollection is "list<T>()" or "map<K, V>()". The checker refuses any Args.
type MakeCollection struct {
	expr
	Type *NamedType
	Args []Expr
}

// BadExpr stands for an expression with a syntax error. It may stand for any
// number of values.
type BadExpr struct {
	expr
	// Parts holds the expressions inside it, for the language server. Errors in
	// them are not worth reporting.
	Parts []Expr
}
