package bytecode

import "slices"

// Sequences holds what the inner loop performs in one go. There is room for 256-FirstSequence.
// After a change, run `go generate ./internal/vm/machine`.
var Sequences = slices.Concat(
	// Both words of a vector, and arguments.
	twice(Move, Const, Add, Sub, AddI, Abs, FixMul, FixMulI, FixDiv, GetProperty, SetProperty),
	each(ops(Move), ops(Move), ops(Move)),
	each(ops(Move), ops(Const)),
	each(ops(GetProperty), ops(GetProperty), ops(Sub), ops(Sub)),
	each(ops(GetProperty), ops(GetProperty), ops(Add), ops(Add), ops(SetProperty), ops(SetProperty)),

	// Sums of products, lengths, lerp, clamp, waves and dice.
	each(ops(Mul, MulI, FixMul, FixMulI), inB(Add)),
	each(ops(FixMul), ops(FixMul), inB(Add)),
	each(ops(Abs), ops(Abs), ops(Max), inB(FixMulI), ops(Min), inB(FixMulI), inB(Add)),
	each(ops(Sub), inB(FixMulI), inB(Add)),
	each(ops(MaxI), inB(MinI)),
	each(ops(ShlI, Sin, Cos), inB(FixMulI)),
	each(ops(Frame), inB(ShlI), inB(FixMulI)),
	each(ops(MulI, ModI), inB(AddI)),
	each(ops(MulI), inB(AddI), inB(ModI)),
	each(ops(ShrI), inB(AndI)),

	// Changing a variable, and the end of a turn.
	each(ops(Add), inA(SetProperty)),
	each(ops(Add), inA(SetProperty), ops(Wait)),
	each(ops(GetProperty), inB(AddI), inA(SetProperty)),
	each(ops(GetGlobal), inB(AddI), inA(SetGlobal)),
	each(ops(Const), inA(SetFlag, SetGlobal)),
	each(ops(SetProperty, AddI), ops(Wait)),
	each(ops(SetFlag), ops(AddI), ops(Wait)),

	// Finding an element.
	each(ops(Add, AddI, Sub), inC(loads...)),
	each(ops(MulI), inB(Add), inC(loads...)),
	each(ops(CheckIndex), ops(MulI)),
	each(ops(CheckIndex), ops(MulI), inB(Add), inC(GetAt, GetGlobalAt)),
	each(ops(CheckIndex), ops(CheckIndex), ops(MulI), inB(Add), inC(GetAt, GetGlobalAt)),
	each(ops(GetGlobal), inB(GetElement, SetElement, Len, Push)),
	each(ops(GetGlobal), inC(SetGlobalAt)),

	// Using it.
	twice(loads...),
	twice(SetGlobalAt),
	each(ops(loads...), inB(Add)),
	each(ops(loads...), inA(JumpEqI, JumpNeI, JumpLtI, JumpGtI)),
	each(ops(loads...), ops(JumpLt, JumpLe)),
	each(ops(GetAt), inA(SetAt)),
	each(ops(GetGlobalAt), inA(SetGlobalAt)),
	each(ops(GetElement), inA(SetElement)),
	each(ops(Const, Add), inA(stores...)),
	each(ops(GetAt), ops(GetAt), inB(Add), inA(SetAt)),
	each(ops(GetGlobalAt), ops(GetGlobalAt), inB(Add), inA(SetGlobalAt)),
	each(ops(GetElement), ops(GetElement), inB(Add), inA(SetElement)),

	// Conditions.
	each(ops(JumpLtI), ops(JumpLtI, JumpGtI, JumpLe)),
	each(ops(JumpGtI), ops(JumpGtI)),
	each(ops(JumpLtI), ops(JumpLtI), ops(JumpGtI), ops(JumpGtI)),
	each(ops(AndI, ModI), inA(JumpEqI, JumpNeI)),
	each(ops(Len, GetGlobal), ops(JumpLe)),
	each(ops(Const, EqI), ops(Jump)),

	// The end of a loop, with the test at its top.
	each(ops(Add, AddI), ops(Count, CountI)),
	each(ops(Mul), inB(Add), ops(CountI)),
	each(ops(SetAt, SetGlobalAt), ops(CountI)),
	each(ops(SetElement), ops(Count)),
	each(ops(Const), inA(SetAt, SetGlobalAt), ops(CountI)),
	each(ops(Loop), ops(JumpLtI, JumpGtI, JumpLt, JumpLe)),
	each(ops(Add, AddI), ops(Loop)),
	each(ops(Add, AddI), ops(Loop), ops(JumpGtI, JumpLe)),
	each(ops(AddI, Move), ops(Loop), ops(JumpLtI)),
	each(ops(AddI), ops(Loop), ops(JumpLt)),

	// Calls, with a test that ends the function early.
	each(ops(AddI, Move), ops(Call)),
	each(ops(AddI), ops(Call), ops(JumpGtI)),
	each(ops(Add), inA(ReturnWord)),
)

var (
	loads  = []Op{GetAt, GetGlobalAt, GetElement}
	stores = []Op{SetAt, SetGlobalAt, SetElement}
)

// ops returns the choices for a part. With inA, inB or inC, that operand is the result of the part before.
func ops(choices ...Op) []Part { return parts(0, choices) }
func inA(choices ...Op) []Part { return parts('a', choices) }
func inB(choices ...Op) []Part { return parts('b', choices) }
func inC(choices ...Op) []Part { return parts('c', choices) }

func parts(takes byte, choices []Op) (all []Part) {
	for _, op := range choices {
		all = append(all, Part{op, takes})
	}
	return all
}

// each returns a sequence for each way to choose its parts.
func each(choices ...[]Part) (all []Sequence) {
	if len(choices) == 0 {
		return []Sequence{nil}
	}
	for _, first := range choices[0] {
		for _, rest := range each(choices[1:]...) {
			all = append(all, append(Sequence{first}, rest...))
		}
	}
	return all
}

func twice(choices ...Op) (all []Sequence) {
	for _, op := range choices {
		all = append(all, Sequence{{Op: op}, {Op: op}})
	}
	return all
}
