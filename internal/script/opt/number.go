package opt

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// numberer folds constants, propagates copies, reuses what is already computed
// and drops unreachable code, in one walk from top to bottom.
//
// It learns facts such as "r5 is a copy of r2". A fact stops holding when one of
// its registers is set again. At a label, so do the facts learnt since the first
// jump to it, for they are true on only some of the paths that meet there; at a
// loop's head or a suspension, all do.
type numberer struct {
	constants []int32
	computed  map[expression]fact
	// literals holds the result of literalRegs for the function.
	literals map[ir.Reg]bool

	fn    *ir.Func
	tally []ir.Tally
	regs  []regState
	// now counts the instructions from 1, and is the age of what is learnt.
	now moment
	// trusted is a stack of the moments whose facts hold, and isTrusted the same as a set.
	trusted   []moment
	isTrusted []bool
	firstJump []moment
	// Each change of an epoch forgets what was read from that space.
	globalEpoch, propertyEpoch int32
	changedFlow                bool
}

type moment int32

// version is an operand as it was between two assignments.
type version struct {
	ir.Operand
	setAt moment
}

// fact says that something equals a version.
type fact struct {
	equals   version
	learntAt moment
}

type regState struct {
	setAt moment
	// copyOf is known if its learntAt is setAt.
	copyOf fact
	// x and y are the operands of the instruction that set it, if that was a comparison.
	test arith.Op
	x, y version
}

// expression is something that a register may hold already.
type expression struct {
	op    ir.Op
	arith arith.Op
	space int16 // a bytecode.Space, widened so that no padding slows the hashing
	x, y  version
}

// literalRegs returns the pinned registers that the function's own text sets to a
// constant. No edit changes those without restarting it, whereas one may change
// what an inlined function returns, or the order of an enum. Call it before inlining.
func literalRegs(fn *ir.Func) map[ir.Reg]bool {
	if !fn.CanSuspend || len(fn.Out.Uses) > 0 {
		return nil
	}
	literals := map[ir.Reg]bool{}
	for i := range fn.Code {
		if in := &fn.Code[i]; in.Op == ir.Move && in.X.IsConst() && fn.Regs[in.Dst].Pinned {
			literals[in.Dst] = true
		}
	}
	return literals
}

// number reports whether it removed a branch or a path.
func (n *numberer) number(fn *ir.Func) bool {
	*n = numberer{
		constants: n.constants, computed: n.computed, literals: n.literals, trusted: n.trusted[:0], fn: fn, tally: fn.Tally(),
		regs: make([]regState, len(fn.Regs)), isTrusted: make([]bool, len(fn.Code)+1), firstJump: make([]moment, fn.Labels),
	}
	n.forgetExpressions()
	reachable := true
	for i := range fn.Code {
		in := &fn.Code[i]
		n.now = moment(i + 1)
		if in.Op == ir.Mark && n.firstJump[in.Label] != 0 {
			n.distrustAfter(n.firstJump[in.Label])
			reachable = true
			continue
		}
		if !reachable || in.Op == ir.Mark {
			n.changedFlow = n.changedFlow || in.Op != ir.Mark && in.Op != ir.Return && in.Op != ir.Jump
			*in = ir.Instr{}
			continue
		}
		n.trusted, n.isTrusted[n.now] = append(n.trusted, n.now), true
		n.visit(in)
		reachable = !in.EndsPath()
	}
	return n.changedFlow
}

// forgetExpressions keeps the table small, and so quick to clear and to search.
func (n *numberer) forgetExpressions() {
	if len(n.computed) > 0 {
		clear(n.computed)
	}
}

func (n *numberer) distrustAfter(last moment) {
	for len(n.trusted) > 0 && n.trusted[len(n.trusted)-1] > last {
		n.isTrusted[n.trusted[len(n.trusted)-1]] = false
		n.trusted = n.trusted[:len(n.trusted)-1]
	}
}

func (n *numberer) versionOf(o ir.Operand) version { return version{o, n.regs[o.Reg].setAt} }

func (n *numberer) holds(f fact) bool {
	return n.isTrusted[f.learntAt] && n.versionOf(f.equals.Operand) == f.equals
}

// resolve returns the oldest operand that is known to equal o.
func (n *numberer) resolve(o ir.Operand) ir.Operand {
	state := &n.regs[o.Reg]
	if f := state.copyOf; f.learntAt != 0 && f.learntAt == state.setAt {
		// A register that is only ever one constant is that constant everywhere.
		// But a save may bring back another value than an edited script would compute.
		mayDiffer := n.fn.Regs[o.Reg].Pinned && !n.literals[o.Reg]
		if n.holds(f) || f.equals.IsConst() && n.tally[o.Reg].Defs == 1 && !mayDiffer {
			return f.equals.Operand
		}
	}
	return o
}

func (n *numberer) visit(in *ir.Instr) {
	in.X, in.Y = n.resolve(in.X), n.resolve(in.Y)
	// What blocks reads its arguments again after a load, so they must stay the recorded ones.
	if in.Wide != nil && !in.Service.Blocks() {
		for _, arg := range in.Args {
			for i, word := range arg.Words {
				arg.Words[i] = n.resolve(word)
			}
		}
	}
	n.fold(in)
	key, isReusable := n.expressionOf(in)
	if known := n.computed[key]; isReusable && n.holds(known) {
		*in = ir.Instr{Op: ir.Move, Dst: in.Dst, X: known.equals.Operand, Site: in.Site}
		isReusable = false
	}
	if in.Op == ir.Move && (in.Dst == 0 || in.Dst == in.X.Reg) {
		*in = ir.Instr{}
	}
	n.learn(in)
	if isReusable {
		n.remember(key, ir.Operand{Reg: in.Dst})
	}
}

func (n *numberer) remember(key expression, equals ir.Operand) {
	const mostRemembered = 192
	if len(n.computed) >= mostRemembered {
		n.forgetExpressions()
	}
	n.computed[key] = fact{n.versionOf(equals), n.now}
}

func (n *numberer) expressionOf(in *ir.Instr) (key expression, ok bool) {
	switch in.Op {
	case ir.Arith, ir.Frame, ir.Check:
		return expression{op: in.Op, arith: in.Arith, x: n.versionOf(in.X), y: n.versionOf(in.Y)}, true
	case ir.Load:
		return n.wordAt(in.Place)
	default:
		return key, false
	}
}

func (n *numberer) wordAt(place ir.Place) (key expression, ok bool) {
	epoch := n.globalEpoch
	if place.Space == bytecode.InProperties {
		epoch = n.propertyEpoch
	}
	key = expression{op: ir.Load, space: int16(place.Space), x: version{ir.Constant(place.Offset), moment(epoch)}}
	return key, place.Extent == 0 && place.Space != bytecode.InFrame
}

func (n *numberer) learn(in *ir.Instr) {
	x, y := n.versionOf(in.X), n.versionOf(in.Y)
	in.EachDef(func(reg ir.Reg) { n.regs[reg] = regState{setAt: n.now} })
	switch in.Op {
	case ir.Move:
		n.regs[in.Dst].copyOf = fact{x, n.now}
	case ir.Arith:
		if state := &n.regs[in.Dst]; in.Arith.IsComparison() {
			state.test, state.x, state.y = in.Arith, x, y
		}
	case ir.Store, ir.Write:
		n.learnStore(in)
	case ir.Call, ir.Service:
		n.globalEpoch++
		n.propertyEpoch++
	case ir.Jump, ir.Branch:
		if n.firstJump[in.Label] == 0 {
			n.firstJump[in.Label] = n.now
		}
	default:
	}
	if in.Op == ir.Head || in.Suspends() {
		n.distrustAfter(0)
	}
}

func (n *numberer) learnStore(in *ir.Instr) {
	isOneWord := in.Op == ir.Store && in.Place.Extent == 0
	switch {
	case in.Place.Space == bytecode.InProperties:
		n.propertyEpoch++ // the host may bind two properties to one field
	case in.Place.Space == bytecode.InGlobals && !isOneWord:
		n.globalEpoch++
	}
	if key, ok := n.wordAt(in.Place); ok && isOneWord {
		n.remember(key, in.X)
	}
}
