package lower

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

// choose lowers a match. All the tests come first, so the subject is not alive in any arm.
func (l *lowerer) choose(s *tree.Subject, arms int, lowerArm func(arm int)) {
	labels := make([]ir.Label, arms+1)
	for i := range labels {
		labels[i] = l.fn.NewLabel()
	}
	l.dispatch(l.word(s.X), s.Cases, labels, labels[s.Else])
	for arm := range arms {
		l.mark(labels[arm])
		if lowerArm(arm); arm < arms-1 {
			l.jump(labels[arms])
		}
	}
	l.mark(labels[arms])
}

// dispatch jumps to the arm of the case that holds x, searching by halves where it can.
func (l *lowerer) dispatch(x ir.Operand, cases []tree.Case, arms []ir.Label, otherwise ir.Label) {
	const fewCases = 4
	jumpIf := func(op arith.Op, y ir.Operand, to ir.Label) {
		l.emit(ir.Instr{Op: ir.Branch, Arith: op, X: x, Y: y, Label: to})
	}
	for len(cases) > fewCases && cases[0].Text == nil {
		half, upper := len(cases)/2, l.fn.NewLabel()
		jumpIf(arith.Ge, ir.Constant(cases[half].First), upper)
		l.dispatch(x, cases[:half], arms, otherwise)
		l.mark(upper)
		cases = cases[half:]
	}
	for _, c := range cases {
		switch {
		case c.Text != nil:
			jumpIf(arith.Eq, l.constant(c.Text).Words[0], arms[c.Arm])
		case c.First == c.Last:
			jumpIf(arith.Eq, ir.Constant(c.First), arms[c.Arm])
		default:
			jumpIf(arith.Lt, ir.Constant(c.First), otherwise)
			jumpIf(arith.Le, ir.Constant(c.Last), arms[c.Arm])
		}
	}
	l.jump(otherwise)
}

// matchValue sets its result only at the end of an arm, so that it is never alive across a suspension.
func (l *lowerer) matchValue(e *tree.MatchValue) access {
	result := access{Value: l.newValue(e.Type), isFresh: true}
	l.choose(&e.Subject, len(e.Arms), func(arm int) { l.store(result, l.value(e.Arms[arm])) })
	return result
}
