package check

import (
	"math"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/vm/fix"
)

// foldError is what went wrong in computing a constant. All after overflows leave no value.
type foldError uint8

const (
	noFoldError foldError = iota
	overflows
	dividesByZero
	negativeRoot
	notConstant
)

func wordValue(word int32) types.Value { return types.Value{Words: []int32{word}} }

// join returns the struct or array of type t that has these parts.
func join(t *types.Type, parts []types.Value) types.Value {
	whole := types.Value{Words: make([]int32, 0, t.Words)}
	for i, part := range parts {
		partType := t.Elem
		if partType == nil {
			partType = t.Fields[i].Type
		}
		whole.Add(part, partType)
	}
	return whole
}

// apply computes a primitive whose first operand has type t. A unary one ignores y.
func apply(op arith.Op, t *types.Type, x, y types.Value) (int32, foldError) {
	a, b := x.Words[0], y.Words[0]
	if t == types.String {
		a, b = 0, arith.Word(x.Text(a) != y.Text(b))
	}
	result, ok := arith.Eval(op, a, b)
	switch {
	case !ok && op == arith.Sqrt:
		return 0, negativeRoot
	case !ok:
		return 0, dividesByZero
	case wrapped(op, int64(a), int64(b), result):
		return result, overflows
	}
	return result, noFoldError
}

// wrapped reports whether result is not the true outcome of op. A shift only
// moves bits, so it never counts.
func wrapped(op arith.Op, a, b int64, result int32) bool {
	const one = int64(fix.One)
	var exact int64
	switch op {
	case arith.Add:
		exact = a + b
	case arith.Sub:
		exact = a - b
	case arith.Mul:
		exact = a * b
	case arith.Div, arith.Quo:
		exact = a / b
	case arith.FixMul:
		exact = a * b >> 8
	case arith.FixDiv:
		exact = a * one / b
	case arith.FixQuo:
		exact = a / b * one
	case arith.ToFix:
		exact = a * one
	case arith.Neg:
		exact = -a
	case arith.Abs, arith.Magnitude:
		return result < 0
	}
	return exact < math.MinInt32 || exact > math.MaxInt32
}

// maxConstantCalls bounds the calls that one call of a library function makes.
const maxConstantCalls = 200

// interpreter runs a library's function on constants. It knows only what pure
// functions need: variables that are never assigned, "if", "return" and arithmetic.
type interpreter struct {
	foldError foldError
	calls     int
}

func (in *interpreter) stopped() bool { return in.foldError > overflows }

func (in *interpreter) note(t foldError) {
	if !in.stopped() {
		in.foldError = max(in.foldError, t)
	}
}

func (in *interpreter) call(f *tree.Func, args []types.Value) types.Value {
	if in.calls++; in.calls > maxConstantCalls || f.Result.Kind == types.KindTuple {
		in.note(notConstant)
	}
	locals := make([]types.Value, f.Locals)
	copy(locals, args)
	result, ended := in.run(f.Body, locals)
	if !ended {
		in.note(notConstant)
	}
	return result
}

func (in *interpreter) run(body []tree.Stmt, locals []types.Value) (result types.Value, ended bool) {
	for _, s := range body {
		if in.stopped() {
			break
		}
		switch s := s.(type) {
		case *tree.Var:
			for i, e := range s.Values {
				locals[s.Locals[i].Index] = in.eval(e, locals)
			}
		case *tree.If:
			if result, ended = in.run(in.choose(s, locals), locals); ended {
				return result, true
			}
		case *tree.Return:
			return in.eval(s.Values[0], locals), true
		default:
			in.note(notConstant)
		}
	}
	return result, in.stopped()
}

func (in *interpreter) choose(s *tree.If, locals []types.Value) []tree.Stmt {
	for _, arm := range s.Arms {
		if in.holds(arm.Cond, locals) {
			return arm.Body
		}
	}
	return s.Else
}

func (in *interpreter) holds(e tree.Expr, locals []types.Value) bool {
	condition := in.eval(e, locals)
	return !in.stopped() && condition.Words[0] != 0
}

// eval returns the value of e, which means nothing once the interpreter has stopped.
func (in *interpreter) eval(e tree.Expr, locals []types.Value) types.Value {
	switch e := e.(type) {
	case *tree.Const:
		return e.Value
	case *tree.LocalRef:
		return locals[e.Local.Index]
	case *tree.Logical:
		if in.holds(e.X, locals) == e.IsOr {
			return wordValue(arith.Word(e.IsOr))
		}
		return in.eval(e.Y, locals)
	case *tree.Field:
		if whole := in.eval(e.X, locals); !in.stopped() {
			return whole.Part(e.X.Info().Type.Fields[e.Index].Offset, e.Type)
		}
	case *tree.Composite:
		if e.Fields != nil {
			in.note(notConstant)
		}
		if parts := in.evalAll(locals, e.Parts...); !in.stopped() {
			return join(e.Type, parts)
		}
	case *tree.Runtime:
		if e.Routine != bytecode.MulDiv {
			in.note(notConstant)
		} else if args := in.evalAll(locals, e.Args...); !in.stopped() {
			return mulDiv(args)
		}
	case *tree.Call:
		return in.call(e.Func, in.evalAll(locals, e.Args...))
	case *tree.Unary:
		return in.primitive(e.Op, e.X.Info().Type, in.evalAll(locals, e.X))
	case *tree.Binary:
		return in.primitive(e.Op, e.X.Info().Type, in.evalAll(locals, e.X, e.Y))
	default:
		in.note(notConstant)
	}
	return types.Value{}
}

func (in *interpreter) evalAll(locals []types.Value, list ...tree.Expr) []types.Value {
	values := make([]types.Value, len(list))
	for i, e := range list {
		values[i] = in.eval(e, locals)
	}
	return values
}

func (in *interpreter) primitive(op arith.Op, t *types.Type, operands []types.Value) types.Value {
	if in.stopped() {
		return types.Value{}
	}
	word, foldError := apply(op, t, operands[0], operands[len(operands)-1])
	in.note(foldError)
	return wordValue(word)
}
