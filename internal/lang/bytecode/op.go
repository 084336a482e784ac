package bytecode

// Instr is one instruction. What its operands mean is in the table of formats.
type Instr struct {
	Op Op
	// Dispatch, set by linking, tells the inner loop what to do: Op, a Sequence that starts with it, or Stop.
	Dispatch Op
	// Extent is the number of offsets that an indexed access allows, or an offset within an item.
	Extent  uint16
	A, B, C int32
}

// Op is an operation. In the comments, a, b and c are the registers that A, B
// and C name, and a jump goes C instructions on from the one that jumps.
type Op uint8

// The operations that the interpreter's inner loop performs.
const (
	Move  Op = iota // a = b
	Const           // a = B

	Add // a = b + c, and likewise down to Le; package arith defines them
	Sub
	Mul
	Div
	Mod
	Quo
	Rem
	FixMul
	FixDiv
	FixQuo
	And
	Or
	Shl
	Shr
	Min
	Max
	CompareIntFix
	Eq
	Ne
	Lt
	Le

	AddI     // a = b + C, and likewise down to GtI
	SubFromI // a = C - b
	MulI
	DivI // C is above zero, as it is for the next two
	ModI
	FixDivI
	FixMulI
	AndI
	OrI
	ShlI
	ShrI
	MinI
	MaxI
	EqI
	NeI
	LtI
	GtI

	Abs // a = abs(b), and likewise down to Cos
	Ceil
	Round
	Sin
	Cos
	Frame // a = frame()

	GetGlobal   // a = global word B
	SetGlobal   // global word B = a
	GetProperty // a = property word B
	SetProperty
	GetFlag // the same for a bool property
	SetFlag
	GetAt // a = register B + c, where c is below Extent
	SetAt
	GetGlobalAt
	SetGlobalAt
	GetConstantAt
	CheckIndex // faults unless 0 <= a < B
	Assert     // faults unless a

	Len        // a = the length of the list or map b
	StringLen  // a = the characters in the string b
	GetElement // a = word Extent of element c of the list b
	SetElement
	Push      // adds a to the list b
	HasKey    // a = whether the map b has the key c
	GetValue  // a = word Extent of the value for the key c in the map b
	PeekValue // the same, or 0 if the key is missing
	SetValue

	Jump
	JumpEq // jumps if a == b, and likewise
	JumpNe
	JumpLt
	JumpLe
	JumpEqI // jumps if a == B, and likewise
	JumpNeI
	JumpLtI
	JumpGtI
	Loop   // jumps back, for one step
	Count  // a++, and while a < b jumps back, for one step
	CountI // the same while a < B
	Charge // one step, for a long stretch of code

	Call       // calls the Enter that C jumps to, with its frame at register B, for one step
	Return     // any results are in the frame
	ReturnWord // gives a to the register A of the Call
	Wait       // suspends until the next tick, then jumps
)

// The services: operations for which the inner loop stops. From CallExtern on, the
// arguments start at register A and the results follow them; one that suspends
// goes on by jumping, back to the start of its arguments if it has to try again.
const (
	Enter     Op = iota + Wait + 1 // heads a function: A is Func.Words; a call skips it, and a new task jumps
	Finish                         // ends the task
	Sleep                          // suspends for a ticks, then jumps
	Sqrt                           // a = sqrt(b)
	Magnitude                      // a = the length of (b, c)
	Copy                           // performs Transfers[B]
	Fill                           // repeats the B words at a until there are C

	CallExtern // calls Externs[B]
	Perform    // performs Routines[B]
	Fire       // fires Triggers[B]
	Say        // says the tuple Types[B]
	Spawn      // (arguments of Funcs[B]) task
	Cancel
	Pause
	Resume
	IsRunning
	Await       // (task) (Types[B], bool)
	MakeChannel // (capacity) channel<Types[B]>
	Send
	TrySend
	Receive
	TryReceive
	Close
	Trace // tells a debugger of the TracePoint B

	opCount
)

// Suspends reports whether a task can stand at op between ticks.
func (op Op) Suspends() bool { return op == Wait || op == Sleep || op == Pause || op.Blocks() }

// Blocks reports whether op may have to wait for another task and try again.
func (op Op) Blocks() bool { return op == Await || op == Send || op == Receive }

// ReachesItem reports whether op reads or writes a word of an item of a list or map.
func (op Op) ReachesItem() bool {
	return op == GetElement || op == SetElement || op == GetValue || op == PeekValue || op == SetValue
}

// Space is a kind of storage.
type Space uint8

// The spaces.
const (
	InFrame Space = iota
	InGlobals
	InProperties
	InConstants
)

// Place is where a run of words starts.
type Place struct {
	Space  Space
	Offset int32
	// Extent, if above zero, says that the register Index is added to Offset and must be below Extent.
	Extent int32
	Index  Reg
}

// WordsPerStep is how many words are copied for a step. A copy of fewer is free.
const WordsPerStep = 64

// Transfer copies words. At most one side is among the properties.
type Transfer struct {
	To, From Place
	Words    int32
}
