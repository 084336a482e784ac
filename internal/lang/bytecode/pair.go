package bytecode

// Dispatch costs more than most operations do, so linking marks the first of two
// neighbours with a code that performs both. The second stays as it is, for
// whatever jumps to it, and the first is never one that can stop the inner loop.

// The pairs: what both words of a vector need, and common ends of an expression.
const (
	MoveMove Op = iota + opCount
	ConstConst
	AddAdd
	SubSub
	AbsAbs
	FixMulFixMul
	FixMulIFixMulI
	GetPropertyGetProperty
	SetPropertySetProperty

	FixMulAdd
	FixMulIAdd
	ShlIFixMulI
	AddSetProperty
	ConstSetFlag
	AddICall
	AddReturnWord
	SetPropertyWait

	pairsEnd
)

var pairs = [opCount][opCount]Op{
	Move:        {Move: MoveMove},
	Const:       {Const: ConstConst, SetFlag: ConstSetFlag},
	Add:         {Add: AddAdd, SetProperty: AddSetProperty, ReturnWord: AddReturnWord},
	Sub:         {Sub: SubSub},
	Abs:         {Abs: AbsAbs},
	FixMul:      {FixMul: FixMulFixMul, Add: FixMulAdd},
	FixMulI:     {FixMulI: FixMulIFixMulI, Add: FixMulIAdd},
	ShlI:        {FixMulI: ShlIFixMulI},
	AddI:        {Call: AddICall},
	GetProperty: {GetProperty: GetPropertyGetProperty},
	SetProperty: {SetProperty: SetPropertySetProperty, Wait: SetPropertyWait},
}

// markPairs sets every instruction's Dispatch. No function ends in the first half of a pair.
func markPairs(code []Instr) {
	for i := range code {
		code[i].Dispatch = code[i].Op
		if i+1 < len(code) && pairs[code[i].Op][code[i+1].Op] != 0 {
			code[i].Dispatch = pairs[code[i].Op][code[i+1].Op]
		}
	}
}
