package bytecode

import "fmt"

func (p *Program) verify(fn *Func) error {
	if len(fn.pointsByToken) != len(fn.Points) {
		return fmt.Errorf("two suspension points of %s share a token", fn.Name)
	}
	switch p.Code[fn.End-1].Op {
	case Return, ReturnWord, Jump, Loop, Wait:
	default:
		return fmt.Errorf("%s runs off its end", fn.Name)
	}
	for pc := fn.Entry + 1; pc < fn.End; pc++ {
		if problem := p.problemAt(fn, pc); problem != "" {
			in := p.Code[pc]
			return fmt.Errorf("instruction %d of %s, %v %v, %s", pc-fn.Entry, fn.Name, in.Op, in.operands(), problem)
		}
	}
	return nil
}

// problemAt returns what is wrong with an instruction, or "".
func (p *Program) problemAt(fn *Func, pc Address) string {
	in := p.Code[pc]
	switch target := pc + in.C; {
	case !in.Op.isKnown():
		return "has no format"
	case in.Op == Call && (target < 0 || int(target) >= len(p.Code) || p.Code[target].Op != Enter):
		return "calls no function"
	case in.Op.Suspends() && fn.PointAt(pc) == nil:
		return "has no suspension point"
	}
	for i, operand := range in.operands() {
		last := int64(operand)
		if i == 1 && in.Extent > 0 && !in.Op.ReachesItem() {
			last += int64(in.Extent) - 1
		}
		if low, high := p.bounds(formats[in.Op].operands[i], fn, pc); int64(operand) < low || last >= high {
			return "reaches out of bounds"
		}
	}
	return ""
}

// bounds returns the least that an operand may be, and one more than the most.
func (p *Program) bounds(kind operandKind, fn *Func, pc Address) (low, high int64) {
	const unbounded = 1 << 32
	switch kind {
	case register:
		return int64(FirstParam), int64(fn.Words)
	case window: // which may be empty, and is read as a slice
		return int64(FirstParam), int64(fn.Words) + 1
	case jump:
		return int64(fn.Entry + 1 - pc), int64(fn.End - pc)
	case divisor:
		return 1, unbounded
	case globalWord:
		return 0, int64(len(p.FirstGlobals))
	case propertyWord:
		return 0, int64(p.PropertyWords)
	case constantWord:
		return 0, int64(len(p.Constants))
	case transferIndex:
		return 0, int64(len(p.Transfers))
	case externIndex:
		return 0, int64(len(p.Externs))
	case triggerIndex:
		return 0, int64(len(p.Triggers))
	case typeIndex:
		return 0, int64(len(p.Types))
	case funcIndex:
		return 0, int64(len(p.Funcs))
	case routineIndex:
		return 0, int64(len(p.Routines))
	case number, unused:
		return -unbounded, unbounded
	default:
		return 0, 0
	}
}
