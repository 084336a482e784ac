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
// PropertyRef under any number of Field and Index. If one of those indexes a list
// or map, it may start from any expression.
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

// Match runs the one of Arms that its Subject chooses, if any.
type Match struct {
	Placed
	Subject
	Arms [][]Stmt
}

// Subject chooses an arm of a match by the value of X.
type Subject struct {
	X Expr
	// Cases share no value. Those that are not strings are in ascending order.
	Cases []Case
	// Else is the arm for any other value, or the number of arms if there is none.
	Else int
}

// Case leads to an arm from a string, or else from the words First to Last.
type Case struct {
	Text        *Const
	First, Last int32
	Arm         int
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

// ForEach is "for Key, Local in X", over an array, list, map or channel. Key is
// the index or key, and Local the element or value; one may be nil. Token is the "for".
type ForEach struct {
	Placed
	Key, Local *Local
	X          Expr
	Body       []Stmt
	Token      Token
	// ReadsOnly is set if no list of X's type can change while Body runs, which never suspends.
	ReadsOnly bool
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
