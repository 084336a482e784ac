package lower

import (
	"math"
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// loopLabels is where break and continue go.
type loopLabels struct {
	exit  ir.Label
	again ir.Instr
}

// repeatUntilExit lowers a loop whose turns end only by jumping to exit.
func (l *lowerer) repeatUntilExit(at source.Span, start func(exit ir.Label), body []tree.Stmt) {
	head, exit := l.fn.NewLabel(), l.fn.NewLabel()
	l.emit(ir.Instr{Op: ir.Head, Label: head})
	locals := len(l.inScope)
	start(exit)
	again := ir.Instr{Op: ir.Loop, Label: head}
	l.loopBody(loopLabels{exit, again}, body)
	l.endScope(locals)
	l.at(at)
	l.emit(again)
	l.mark(exit)
}

// count lowers a loop that raises a counter to end.
func (l *lowerer) count(at source.Span, counter, end ir.Operand, start func(), body []tree.Stmt) {
	head, next, exit := l.fn.NewLabel(), l.fn.NewLabel(), l.fn.NewLabel()
	l.emit(ir.Instr{Op: ir.Branch, Arith: arith.Ge, X: counter, Y: end, Label: exit})
	l.emit(ir.Instr{Op: ir.Head, Label: head})
	locals := len(l.inScope)
	start()
	l.loopBody(loopLabels{exit, ir.Instr{Op: ir.Jump, Label: next}}, body)
	l.endScope(locals)
	l.at(at)
	l.mark(next)
	l.trace(bytecode.AtStatement, at)
	l.emit(ir.Instr{Op: ir.Count, Dst: counter.Reg, Y: end, Label: head})
	l.mark(exit)
}

func (l *lowerer) loopBody(labels loopLabels, body []tree.Stmt) {
	outer := l.loop
	l.loop = labels
	l.block(body)
	l.loop = outer
}

func (l *lowerer) whileLoop(s *tree.Loop) {
	l.repeatUntilExit(s.At, func(exit ir.Label) {
		if s.Cond != nil {
			l.trace(bytecode.AtStatement, s.At)
			l.branch(s.Cond, false, exit)
		}
	}, s.Body)
}

// keep returns a loop's own copy of a value, alive until the loop ends.
func (l *lowerer) keep(a access) ir.Value {
	value := a.Value
	if !value.InMemory || value.Place.Space != bytecode.InConstants {
		value = l.own(a.Type, a)
	}
	l.hold(value)
	return value
}

func (l *lowerer) forRange(s *tree.ForRange) {
	defer l.release(l.live)
	counter := l.keep(l.computed(s.From))
	end := l.keep(l.computed(s.To))
	l.count(s.At, counter.Words[0], end.Words[0], func() { l.declare(s.Local, access{Value: counter}) }, s.Body)
}

func (l *lowerer) forEach(s *tree.ForEach) {
	defer l.release(l.live)
	if s.X.Info().Type.IsCollection() {
		l.forItems(s)
		return
	}
	whole := l.keep(l.computed(s.X))
	l.at(s.At)
	if whole.Type.Kind == types.KindChannel {
		l.repeatUntilExit(s.At, func(exit ir.Label) {
			taken := l.take(bytecode.Receive, whole, s.Token)
			l.branchOn(taken[1].Words[0], false, exit)
			l.declare(s.Local, access{Value: taken[0], isFresh: true})
		}, s.Body)
		return
	}
	counter := l.keep(access{Value: intValue(0)})
	l.count(s.At, counter.Words[0], ir.Constant(whole.Type.Len), func() {
		if s.Key != nil {
			l.declare(s.Key, access{Value: counter})
		}
		l.declare(s.Local, access{Value: l.load(elementAt(whole, counter, s.At)), isFresh: true})
	}, s.Body)
}

// elementAt returns the element of an array at an index that is known to be in range.
func elementAt(array, i ir.Value, at source.Span) access {
	element := access{Value: array}.part(0, array.Type.Elem)
	element.indices = []index{{operand: i.Words[0], length: array.Type.Len, stride: element.Type.Words, at: at}}
	return element
}

// forItems goes over a list or map as it is now, by way of lists that nothing else can change.
func (l *lowerer) forItems(s *tree.ForEach) {
	whole := l.value(s.X)
	l.at(s.At)
	var keys, values ir.Value
	switch of := whole.Type; {
	case of.Kind == types.KindMap:
		keys = l.keep(access{Value: l.routine(bytecode.MapKeys, types.ListOf(of.Key), whole)})
		if s.Local != nil {
			values = l.keep(access{Value: l.routine(bytecode.MapValues, types.ListOf(of.Elem), whole)})
		}
	case s.ReadsOnly || isNewList(s.X):
		values = l.keep(access{Value: whole})
	default:
		values = l.keep(access{Value: l.routine(bytecode.ListSlice, of, whole, intValue(0), intValue(math.MaxInt32))})
	}
	length := l.keep(access{Value: l.routine(bytecode.Length, types.Int, whole)})
	counter := l.keep(access{Value: intValue(0)})
	take := func(local *tree.Local, from ir.Value) {
		l.declare(local, access{Value: l.routine(bytecode.ListGet, local.Type, from, counter, intValue(0)), isFresh: true})
	}
	l.count(s.At, counter.Words[0], length.Words[0], func() {
		if keys.Type != nil {
			take(s.Key, keys)
		} else if s.Key != nil {
			l.declare(s.Key, access{Value: counter})
		}
		if s.Local != nil {
			take(s.Local, values)
		}
	}, s.Body)
}

// isNewList reports whether e makes a list that has no other name.
func isNewList(e tree.Expr) bool {
	made, ok := e.(*tree.Runtime)
	return ok && slices.Contains([]bytecode.Routine{
		bytecode.StringSplit, bytecode.ListSlice, bytecode.DeepCopy, bytecode.MapKeys, bytecode.MapValues,
	}, made.Routine)
}
