package tree

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// Expr is a pointer to one of the structs below that embed Typed.
type Expr interface{ Info() *Typed }

// Typed is what every expression has.
type Typed struct {
	// Type is types.None for no value, and a tuple for several.
	Type *types.Type
	// At starts on the line that a fault names: it is the operator, the "[" of an
	// index, the name in a call, or the keyword. For a constant it is all of it.
	At source.Span
}

// Info returns t.
func (t *Typed) Info() *Typed { return t }

// Const is a literal or the value of a const.
type Const struct {
	Typed
	// Value is shared by all uses of one const.
	Value types.Value
}

// LocalRef reads a local.
type LocalRef struct {
	Typed
	Local *Local
}

// GlobalRef reads a global.
type GlobalRef struct {
	Typed
	Global *Global
}

// PropertyRef reads a property.
type PropertyRef struct {
	Typed
	Property *Property
}

// Current reads the only target of the Assign around it, without computing its
// indices again: a[i] += 1 is a[i] = Current + 1.
type Current struct{ Typed }

// Field is X.name, where Index counts the struct's fields.
type Field struct {
	Typed
	X     Expr
	Index int
}

// Index is X[Index], on an array, a list or a map.
type Index struct {
	Typed
	X, Index Expr
}

// Composite builds a struct or array from its parts, which it computes in order.
type Composite struct {
	Typed
	Parts []Expr
	// Fields, unless nil, says which of a struct's fields each part is. The others are zero.
	Fields []int
}

// Repeat is [X; Len], as an array or a list. X is computed once or, if its type
// holds a list or map, once for each element.
type Repeat struct {
	Typed
	X   Expr
	Len int32
}

// Runtime is an operation on lists, maps or strings.
type Runtime struct {
	Typed
	Routine bytecode.Routine
	Args    []Expr
}

// MatchValue computes the one of Arms that its Subject chooses.
type MatchValue struct {
	Typed
	Subject
	Arms []Expr
}

// Assert faults unless Cond holds. Only then is Message, which may be nil, computed.
type Assert struct {
	Typed
	Cond, Message Expr
	// ShowsSides is set if Cond is a comparison whose operands the fault should show.
	ShowsSides bool
}

// Unary is a primitive on one word: an operator, a conversion or a maths built-in.
type Unary struct {
	Typed
	Op arith.Op
	X  Expr
}

// Binary is a primitive on two words. Strings, enums, tasks and channels compare with
// arith.Eq and arith.Ne. An int compares with a fix as CompareIntFix(X, Y) with 0,
// and strings are ordered as StringCompare(X, Y) with 0.
type Binary struct {
	Typed
	Op   arith.Op
	X, Y Expr
}

// Logical is X && Y or X || Y.
type Logical struct {
	Typed
	IsOr bool
	X, Y Expr
}

// Then computes X, drops it, and gives Y.
type Then struct {
	Typed
	X, Y Expr
}

// Call calls a function, method or overloaded operator that has a body.
type Call struct {
	Typed
	Func  *Func
	Args  []Expr
	Token Token
}

// ExternCall calls the host.
type ExternCall struct {
	Typed
	Extern *Extern
	Args   []Expr
}

// Spawn starts a task. For a block, Args reads the locals that it copies. Type
// is task<T> exactly if Func has one result, even where a plain task is wanted.
type Spawn struct {
	Typed
	Func *Func
	Args []Expr
}

// Builtin is an operation of the machine that is not arithmetic.
type Builtin struct {
	Typed
	Op    BuiltinOp
	Args  []Expr
	Token Token
}

// BuiltinOp says which Builtin it is.
type BuiltinOp uint8

// The built-ins, with their arguments and types.
const (
	Frame       BuiltinOp = iota + 1 // () int
	Cancel                           // (task)
	Pause                            // (task)
	Resume                           // (task)
	IsRunning                        // (task) bool
	Await                            // (task), or (task<T>) with the type T or (T, bool)
	MakeChannel                      // (capacity) channel<T>; the default capacity is written out
	Send                             // (channel<T>, T)
	TrySend                          // (channel<T>, T) bool
	Receive                          // (channel<T>) with the type T or (T, bool)
	TryReceive                       // (channel<T>) (T, bool)
	Close                            // (channel<T>)
)
