package ir

import (
	"github.com/tapir/tapir/internal/lang/arith"
)

// Suspends reports whether a task can stand at the instruction between ticks.
func (in *Instr) Suspends() bool {
	return in.Op == Wait || in.Op == Call && in.Callee.CanSuspend || in.Op == Service && in.Service.Suspends()
}

// Jumps reports whether the instruction may go to its Label.
func (in *Instr) Jumps() bool { return in.Op >= Jump && in.Op <= Count }

// EndsPath reports whether the next instruction never follows this one.
func (in *Instr) EndsPath() bool { return in.Op == Jump || in.Op == Loop || in.Op == Return }

// IsBoundary reports whether the instruction parts one straight stretch of code from the next.
func (in *Instr) IsBoundary() bool { return in.Op >= Mark && in.Op <= Return || in.Suspends() }

// IsPure reports whether all that the instruction does is to set Dst.
func (in *Instr) IsPure() bool {
	switch in.Op {
	case Move, Frame:
		return true
	case Load:
		return in.Place.Extent == 0
	case Arith:
		return in.Arith != arith.Sqrt && (!in.Arith.Divides() || in.Y.IsConst() && in.Y.Const != 0)
	default:
		return false
	}
}

// EachUse calls visit for each register that the instruction reads. Writing
// part of a block is a use of it.
func (in *Instr) EachUse(visit func(Reg)) {
	for _, reg := range [...]Reg{in.X.Reg, in.Y.Reg, in.Place.Block} {
		if reg != 0 {
			visit(reg)
		}
	}
	if in.Op == Count {
		visit(in.Dst)
	}
	if in.Wide != nil {
		for i := range in.Args {
			in.Args[i].EachReg(visit)
		}
	}
}

// EachDef calls visit for each register that the instruction sets.
func (in *Instr) EachDef(visit func(Reg)) {
	if in.Dst != 0 {
		visit(in.Dst)
	}
	if in.Wide != nil {
		for i := range in.Results {
			in.Results[i].EachReg(visit)
		}
	}
}

// EachReg calls visit for each register that holds some of v.
func (v *Value) EachReg(visit func(Reg)) {
	if v.Place.Block != 0 {
		visit(v.Place.Block)
	}
	for _, word := range v.Words {
		if word.Reg != 0 {
			visit(word.Reg)
		}
	}
}

// Tally is how often a register is set and read. Being a parameter counts as being set.
type Tally struct{ Defs, Uses int32 }

// Tally counts for every register.
func (f *Func) Tally() []Tally {
	tally := make([]Tally, len(f.Regs))
	for i := range f.Params {
		f.Params[i].EachReg(func(reg Reg) { tally[reg].Defs++ })
	}
	for i := range f.Code {
		f.Code[i].EachUse(func(reg Reg) { tally[reg].Uses++ })
		f.Code[i].EachDef(func(reg Reg) { tally[reg].Defs++ })
	}
	return tally
}

// IsTemporary reports whether a register carries one word from one instruction to one other.
func (f *Func) IsTemporary(reg Reg, tally []Tally) bool {
	return reg != 0 && tally[reg] == Tally{Defs: 1, Uses: 1} && !f.Regs[reg].Pinned && f.Regs[reg].BlockWords == 0
}

// EachRecorded calls visit once for each value in the suspension record, with
// the index of the last instruction that records it.
func (f *Func) EachRecorded(visit func(id int32, lastAt int)) {
	if !f.CanSuspend {
		return
	}
	seen := make([]bool, len(f.Lives)+1)
	for at := len(f.Code) - 1; at >= 0; at-- {
		if in := &f.Code[at]; in.Suspends() {
			for id := in.Live; id != 0 && !seen[id]; id = f.Lives[id-1].Outer {
				seen[id] = true
				visit(id, at)
			}
		}
	}
}

// Mirror returns the operation that gives the same with its operands swapped, if there is one.
func Mirror(op arith.Op) (mirrored arith.Op, ok bool) {
	switch op {
	case arith.Add, arith.Mul, arith.FixMul, arith.And, arith.Or, arith.Min, arith.Max, arith.Eq, arith.Ne:
		return op, true
	case arith.Lt:
		return arith.Gt, true
	case arith.Le:
		return arith.Ge, true
	case arith.Gt:
		return arith.Lt, true
	case arith.Ge:
		return arith.Le, true
	default:
		return op, false
	}
}

// Negate returns the comparison that holds exactly when op does not.
func Negate(op arith.Op) arith.Op {
	return [...]arith.Op{
		arith.Eq: arith.Ne, arith.Ne: arith.Eq, arith.Lt: arith.Ge, arith.Le: arith.Gt, arith.Gt: arith.Le, arith.Ge: arith.Lt,
	}[op]
}
