package opt

import "github.com/tapir/tapir/internal/script/ir"

// removeDeadCode drops what sets a register that is never read, or that is set
// again before anything, a save included, can read it.
func removeDeadCode(fn *ir.Func) {
	tally := fn.Tally()
	// A register is about to be overwritten if it is marked with the current stretch of code.
	overwritten, stretch := make([]int32, len(fn.Regs)), int32(1)
	isDead := func(reg ir.Reg) bool {
		return tally[reg].Uses == 0 && !fn.Regs[reg].Pinned || overwritten[reg] == stretch
	}
	var next *ir.Instr
	for i := len(fn.Code) - 1; i >= 0; i-- {
		in := &fn.Code[i]
		if in.Op == ir.Nop {
			continue
		}
		if in.IsPure() && isDead(in.Dst) || in.Op == ir.Check && next != nil && checksItself(next, in) {
			in.EachUse(func(reg ir.Reg) { tally[reg].Uses-- })
			*in = ir.Instr{}
			continue
		}
		if in.Wide != nil {
			dropResults(in.Results, isDead)
		}
		in.EachDef(func(reg ir.Reg) { overwritten[reg] = stretch })
		in.EachUse(func(reg ir.Reg) { overwritten[reg] = 0 })
		if in.IsBoundary() {
			stretch++
		}
		next = in
	}
	dropNops(fn)
}

func dropResults(results []ir.Value, isDead func(ir.Reg) bool) {
	for _, result := range results {
		for i, word := range result.Words {
			if isDead(word.Reg) {
				result.Words[i] = ir.Operand{}
			}
		}
	}
}

// checksItself reports whether an access faults just as the check before it would.
func checksItself(access, check *ir.Instr) bool {
	return (access.Op == ir.Load || access.Op == ir.Store) && access.Y == check.X && access.Place.Extent == check.Y.Const &&
		access.Site.At == check.Site.At && access.Site.InlinedAt == check.Site.InlinedAt
}

// coalesce turns "t = a + b; x = t" into "x = a + b".
func coalesce(fn *ir.Func) {
	tally := fn.Tally()
	// Moments count the instructions from 1, so that 0 is before them all.
	setAt, touchedAt := make([]int32, len(fn.Regs)), make([]int32, len(fn.Regs))
	var boundary int32
	for i := range fn.Code {
		in, now := &fn.Code[i], int32(i+1)
		if temp := in.X.Reg; in.Op == ir.Move && fn.IsTemporary(temp, tally) {
			at := setAt[temp]
			isFree := touchedAt[in.Dst] <= at && setAt[in.Dst] < at
			if at > boundary && isFree && (fn.Regs[temp].Ref == nil) == (fn.Regs[in.Dst].Ref == nil) && redirect(&fn.Code[at-1], temp, in.Dst) {
				setAt[in.Dst], touchedAt[in.Dst] = at, at
				*in = ir.Instr{}
				continue
			}
		}
		in.EachUse(func(reg ir.Reg) { touchedAt[reg] = now })
		in.EachDef(func(reg ir.Reg) { touchedAt[reg], setAt[reg] = now, now })
		if in.IsBoundary() {
			boundary = now
		}
	}
	dropNops(fn)
}

// redirect makes an instruction set another register, unless it has so many results that finding this one would be slow.
func redirect(in *ir.Instr, from, to ir.Reg) bool {
	const mostResults = 8
	if in.Dst == from {
		in.Dst = to
		return true
	}
	for _, result := range in.Results[:min(len(in.Results), mostResults)] {
		for i := range result.Words {
			if result.Words[i].Reg == from {
				result.Words[i].Reg = to
				return true
			}
		}
	}
	return false
}
