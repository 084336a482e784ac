package ir

import (
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Layout is what the back ends must agree on for the limits to strike alike: where a
// function's registers are on the stack, and where it takes steps. The size of the
// frame is in Func.Out. No pass may change the code once it has a layout.
type Layout struct {
	// Homes and Intervals are indexed by Reg. A home is a word of the frame.
	Homes     []bytecode.Reg
	Intervals []Interval
	// Window is the first word after all of the function's own.
	Window bytecode.Reg
	// Charges is in order.
	Charges []Charge
	// Addresses has the start of each instruction's bytecode, and then the end. Package bytegen sets it.
	Addresses []bytecode.Address
}

// Interval runs from the instruction that first touches a register to the last that
// needs it. They count from 1, and a parameter's starts at 0.
type Interval struct {
	First, Last int32
	IsUsed      bool
}

// Charge is one step for a long stretch of code, taken just before or after the instruction at an index.
type Charge struct {
	At    int32
	After bool
}

// Charges hands out a layout's charges to a back end that goes through the code in order.
type Charges []Charge

// Take removes those that stand before or after the instruction at an index, and returns their number.
func (c *Charges) Take(at int, after bool) (count int) {
	for ; len(*c) > 0 && (*c)[0] == (Charge{int32(at), after}); *c = (*c)[1:] {
		count++
	}
	return count
}

// ReturnsWord reports whether a function's result goes straight to a register of its caller.
func (f *Func) ReturnsWord() bool { return f.Out.Result.Words == 1 }

// WaitsAndJumps reports whether the Wait at an index goes on at a label, because it always
// suspends and a jump follows it. That jump is left out: a turn that has waited takes no step.
func (f *Func) WaitsAndJumps(at int) (to Label, ok bool) {
	ticks, rest := f.Code[at].X, f.Code[at+1:]
	for rest[0].Op == Mark {
		rest = rest[1:]
	}
	return rest[0].Label, ticks.IsConst() && ticks.Const > 0 && (rest[0].Op == Jump || rest[0].Op == Loop)
}

// IsWordRoutine reports whether the instruction is one of the simplest routines, with a key
// and a part that are single words. Such a one takes no steps, and no room in the window.
func (in *Instr) IsWordRoutine() bool {
	if in.Op != Runtime {
		return false
	}
	for _, values := range [...][]Value{in.Args, in.Results} {
		for i := range values {
			if len(values[i].Words) != 1 {
				return false
			}
		}
	}
	switch in.Routine {
	case bytecode.Length, bytecode.StringLength, bytecode.ListPush, bytecode.MapHas:
		return !in.Args[0].Words[0].IsConst()
	case bytecode.ListGet, bytecode.ListSet, bytecode.MapGet, bytecode.MapPeek, bytecode.MapSet:
		offset := in.Args[2].Words[0]
		return !in.Args[0].Words[0].IsConst() && offset.IsConst() && uint32(offset.Const) <= math.MaxUint16 &&
			(in.Routine != bytecode.MapPeek || !in.Results[0].Type.HasCollections)
	default:
		return false
	}
}

// UsesWindow reports whether the instruction takes its arguments in the window.
func (in *Instr) UsesWindow() bool {
	return in.Op == Call || in.Op == Service || in.Op == Runtime && !in.IsWordRoutine()
}

// NeedsTransfer reports whether a Load or Store has to go the long way, as a copy of one word.
func (in *Instr) NeedsTransfer() bool {
	switch place := in.Place; place.Space {
	case bytecode.InProperties:
		return place.Extent > 0 || place.Kind == types.KindString || place.Kind == types.KindList || place.Kind == types.KindMap
	case bytecode.InConstants:
		return place.Extent == 0
	default:
		return false
	}
}

// WordsOf returns the size of some values together.
func WordsOf(values []Value) (words int64) {
	for i := range values {
		words += int64(values[i].Type.Words)
	}
	return words
}
