package tree

import "github.com/tapir/tapir/internal/text/source"

// Stmt is a pointer to one of the structs below that embed Placed. Each list of
// statements is a scope.
type Stmt interface{ Span() source.Span }

// Placed is what every statement has.
type Placed struct {
	// At starts at the statement's first token.
	At source.Span
}

// Span returns p.At.
func (p *Placed) Span() source.Span { return p.At }

// Var declares locals. Values has one expression for each, or one of a tuple type.
type Var struct {
	Placed
	Locals []*Local
	Values []Expr
}

// Assign stores Values, as in Var. A target is a LocalRef, GlobalRef or
// PropertyRef under any number of Field and Index.
type Assign struct {
	Placed
	Targets []Expr
	Values  []Expr
}

// Eval computes X and drops it.
type Eval struct {
	Placed
	X Expr
}

// Block is { Body }.
type Block struct {
	Placed
	Body []Stmt
}

// If runs the first arm whose condition holds, or Else.
type If struct {
	Placed
	Arms []Arm
	Else []Stmt
}

// Arm is the "if" or one "else if" of an If.
type Arm struct {
	Cond Expr
	Body []Stmt
}

// Loop is "while Cond", or "loop" if Cond is nil.
type Loop struct {
	Placed
	Cond Expr
	Body []Stmt
}

// ForRange is "for Local in From..To".
type ForRange struct {
	Placed
	Local    *Local
	From, To Expr
	Body     []Stmt
}

// ForEach is "for Local in X", over an array or a channel. Token is the "for".
type ForEach struct {
	Placed
	Local *Local
	X     Expr
	Body  []Stmt
	Token Token
}

// Break leaves the innermost loop.
type Break struct{ Placed }

// Continue starts the innermost loop's next turn.
type Continue struct{ Placed }

// Return ends a function. Values is as in Var, or empty.
type Return struct {
	Placed
	Values []Expr
}

// Wait is "wait Ticks", or "wait" if Ticks is nil.
type Wait struct {
	Placed
	Ticks Expr
	Token Token
}

// Fire is a trigger statement.
type Fire struct {
	Placed
	Trigger *Trigger
	Args    []Expr
}

// Say writes one line to the log.
type Say struct {
	Placed
	Args []Expr
}
