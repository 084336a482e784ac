package lower

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/grow"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

// value computes an expression that has at most one value.
func (l *lowerer) value(e tree.Expr) ir.Value {
	outer := l.live
	value := l.load(l.access(e))
	l.release(outer)
	return value
}

// word computes an expression of a scalar type.
func (l *lowerer) word(e tree.Expr) ir.Operand { return l.value(e).Words[0] }

// access computes all of an expression but the final reading of a variable or
// element. Its indices stay alive until the caller releases them.
func (l *lowerer) access(e tree.Expr) access {
	base, outer := len(l.chain), l.live
	for first := firstOperand(e); first != nil; first = firstOperand(e) {
		l.chain, e = grow.Append(l.chain, e), first
	}
	result := l.leaf(e)
	for len(l.chain) > base {
		e, l.chain = l.chain[len(l.chain)-1], l.chain[:len(l.chain)-1]
		switch e := e.(type) {
		case *tree.Field:
			result = result.part(result.Type.Fields[e.Index].Offset, e.Type)
		case *tree.Index:
			if result.Type.IsCollection() {
				result = l.item(result, e)
			} else {
				result = l.element(result, e, result.in != nil || leadsToItem(l.chain[base:]))
			}
		case *tree.Then:
			if result.in != nil {
				l.load(result) // for its fault, if the element is not there
			}
			l.release(outer)
			result = l.computed(e.Y)
		default:
			first := l.load(result)
			l.release(outer)
			result = l.apply(e, first)
		}
	}
	return result
}

// computed is access with the reading done, and nothing left alive.
func (l *lowerer) computed(e tree.Expr) access {
	outer := l.live
	a := l.access(e)
	if a.several == nil {
		value := l.load(a)
		a = access{Value: value, isFresh: a.isFresh || value.InMemory && value.Place.Block != a.Place.Block}
	}
	l.release(outer)
	return a
}

// firstOperand returns the operand along which a chain of any length may nest.
func firstOperand(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Binary:
		return e.X
	case *tree.Unary:
		return e.X
	case *tree.Field:
		return e.X
	case *tree.Index:
		return e.X
	case *tree.Then:
		return e.X
	}
	if args := argumentsOf(e); len(args) > 0 {
		return args[0]
	}
	return nil
}

func (l *lowerer) leaf(e tree.Expr) access {
	switch e := e.(type) {
	case *tree.Const:
		return access{Value: l.constant(e)}
	case *tree.LocalRef:
		return access{Value: l.locals[e.Local.Index], isHeld: true}
	case *tree.GlobalRef:
		return variableIn(bytecode.InGlobals, l.globals[e.Global], e.Global.Type)
	case *tree.PropertyRef:
		return variableIn(bytecode.InProperties, l.properties[e.Property], e.Property.Type)
	case *tree.Current:
		return l.current
	case *tree.Composite:
		if e.Fields != nil {
			return l.someFields(e)
		}
		return l.composite(e)
	case *tree.MatchValue:
		return l.matchValue(e)
	case *tree.Assert:
		l.assert(e)
		return access{Value: ir.Value{Type: types.None}}
	case *tree.Repeat:
		return l.repeat(e)
	case *tree.Logical:
		return access{Value: l.logical(e)}
	default:
		return l.invoke(e, nil)
	}
}

// apply finishes an expression whose first operand is computed.
func (l *lowerer) apply(e tree.Expr, first ir.Value) access {
	outer := l.live
	switch e := e.(type) {
	case *tree.Unary:
		l.at(e.At)
		return access{Value: scalar(e.Type, l.unary(e.Op, first.Words[0]))}
	case *tree.Binary:
		l.hold(first)
		second := l.word(e.Y)
		l.release(outer)
		l.at(e.At)
		return access{Value: scalar(e.Type, l.arith(e.Op, first.Words[0], second))}
	default:
		l.hold(first)
		args := l.operands([]ir.Value{first}, argumentsOf(e)[1:])
		l.release(outer)
		return l.invoke(e, args)
	}
}

// unary leaves to the machine only what is no case of a binary operation.
func (l *lowerer) unary(op arith.Op, x ir.Operand) ir.Operand {
	const fractionBits = 8
	switch op {
	case arith.Neg:
		return l.arith(arith.Sub, ir.Constant(0), x)
	case arith.Complement:
		return l.arith(arith.Sub, ir.Constant(-1), x)
	case arith.Not:
		return l.arith(arith.Eq, x, ir.Constant(0))
	case arith.ToFix:
		return l.arith(arith.Shl, x, ir.Constant(fractionBits))
	case arith.Floor:
		return l.arith(arith.Shr, x, ir.Constant(fractionBits))
	default:
		return l.arith(op, x, ir.Operand{})
	}
}

// operands appends the values of a list, each of which is alive while the later ones are computed.
func (l *lowerer) operands(values []ir.Value, list []tree.Expr) []ir.Value {
	outer := l.live
	values = slices.Grow(values, len(list))
	for _, e := range list {
		values = append(values, l.value(e))
		l.hold(values[len(values)-1])
	}
	l.release(outer)
	return values
}

// terms returns the operands of a chain of one logical operator.
func terms(e *tree.Logical) []tree.Expr {
	list := []tree.Expr{e.Y}
	for {
		inner, ok := e.X.(*tree.Logical)
		if !ok || inner.IsOr != e.IsOr {
			list = append(list, e.X)
			slices.Reverse(list)
			return list
		}
		e, list = inner, append(list, inner.Y)
	}
}

// logical sets its result only once a path is decided, so that it is never alive across a suspension.
func (l *lowerer) logical(e *tree.Logical) ir.Value {
	list, decided, end := terms(e), l.fn.NewLabel(), l.fn.NewLabel()
	for _, term := range list[:len(list)-1] {
		l.branch(term, e.IsOr, decided)
	}
	last := l.word(list[len(list)-1])
	result := l.newValue(types.Bool)
	l.move(result.Words[0], last)
	l.jump(end)
	l.mark(decided)
	l.move(result.Words[0], ir.Constant(arith.Word(e.IsOr)))
	l.mark(end)
	return result
}

// branch jumps to a label if a condition has the given value.
func (l *lowerer) branch(cond tree.Expr, when bool, to ir.Label) {
	switch e := cond.(type) {
	case *tree.Unary:
		if inner, ok := e.X.(*tree.Logical); ok && e.Op == arith.Not {
			l.branch(inner, !when, to)
			return
		}
	case *tree.Logical:
		list, past := terms(e), l.fn.NewLabel()
		decided := past
		if e.IsOr == when {
			decided = to
		}
		for _, term := range list[:len(list)-1] {
			l.branch(term, e.IsOr, decided)
		}
		l.branch(list[len(list)-1], when, to)
		l.mark(past)
		return
	}
	l.branchOn(l.word(cond), when, to)
}

func (l *lowerer) branchOn(flag ir.Operand, when bool, to ir.Label) {
	test := arith.Eq
	if when {
		test = arith.Ne
	}
	l.emit(ir.Instr{Op: ir.Branch, Arith: test, X: flag, Label: to})
}
