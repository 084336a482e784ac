package bytecode

import "fmt"

// operandKind says what one of an instruction's A, B and C means.
type operandKind uint8

const (
	unused operandKind = iota
	register
	number
	divisor
	jump
	globalWord
	propertyWord
	constantWord
	window
	transferIndex
	externIndex
	triggerIndex
	typeIndex
	funcIndex
	routineIndex
)

// format is how to read an operation. The verifier and the disassembler both follow it.
type format struct {
	name     string
	operands [3]operandKind
}

var (
	oneRegister    = [3]operandKind{register}
	twoRegisters   = [3]operandKind{register, register}
	threeRegisters = [3]operandKind{register, register, register}
	withNumber     = [3]operandKind{register, register, number}
	withDivisor    = [3]operandKind{register, register, divisor}
	onlyJump       = [3]operandKind{unused, unused, jump}
	testRegisters  = [3]operandKind{register, register, jump}
	testNumber     = [3]operandKind{register, number, jump}
	onHandle       = [3]operandKind{window}
	typed          = [3]operandKind{window, typeIndex}
	typedBlocking  = [3]operandKind{window, typeIndex, jump}
)

var formats = [opCount]format{
	Move:  {"move", twoRegisters},
	Const: {"const", [3]operandKind{register, number}},

	Add:           {"add", threeRegisters},
	Sub:           {"sub", threeRegisters},
	Mul:           {"mul", threeRegisters},
	Div:           {"div", threeRegisters},
	Mod:           {"mod", threeRegisters},
	Quo:           {"quo", threeRegisters},
	Rem:           {"rem", threeRegisters},
	FixMul:        {"fix_mul", threeRegisters},
	FixDiv:        {"fix_div", threeRegisters},
	FixQuo:        {"fix_quo", threeRegisters},
	And:           {"and", threeRegisters},
	Or:            {"or", threeRegisters},
	Shl:           {"shl", threeRegisters},
	Shr:           {"shr", threeRegisters},
	Min:           {"min", threeRegisters},
	Max:           {"max", threeRegisters},
	CompareIntFix: {"compare_int_fix", threeRegisters},
	Eq:            {"eq", threeRegisters},
	Ne:            {"ne", threeRegisters},
	Lt:            {"lt", threeRegisters},
	Le:            {"le", threeRegisters},

	AddI:     {"add", withNumber},
	SubFromI: {"sub_from", withNumber},
	MulI:     {"mul", withNumber},
	DivI:     {"div", withDivisor},
	ModI:     {"mod", withDivisor},
	FixDivI:  {"fix_div", withDivisor},
	FixMulI:  {"fix_mul", withNumber},
	AndI:     {"and", withNumber},
	OrI:      {"or", withNumber},
	ShlI:     {"shl", withNumber},
	ShrI:     {"shr", withNumber},
	MinI:     {"min", withNumber},
	MaxI:     {"max", withNumber},
	EqI:      {"eq", withNumber},
	NeI:      {"ne", withNumber},
	LtI:      {"lt", withNumber},
	GtI:      {"gt", withNumber},

	Abs:   {"abs", twoRegisters},
	Ceil:  {"ceil", twoRegisters},
	Round: {"round", twoRegisters},
	Sin:   {"sin", twoRegisters},
	Cos:   {"cos", twoRegisters},
	Frame: {"frame", oneRegister},

	GetGlobal:     {"get_global", [3]operandKind{register, globalWord}},
	SetGlobal:     {"set_global", [3]operandKind{register, globalWord}},
	GetProperty:   {"get_property", [3]operandKind{register, propertyWord}},
	SetProperty:   {"set_property", [3]operandKind{register, propertyWord}},
	GetFlag:       {"get_flag", [3]operandKind{register, propertyWord}},
	SetFlag:       {"set_flag", [3]operandKind{register, propertyWord}},
	GetAt:         {"get_at", threeRegisters},
	SetAt:         {"set_at", threeRegisters},
	GetGlobalAt:   {"get_global_at", [3]operandKind{register, globalWord, register}},
	SetGlobalAt:   {"set_global_at", [3]operandKind{register, globalWord, register}},
	GetConstantAt: {"get_constant_at", [3]operandKind{register, constantWord, register}},
	CheckIndex:    {"check_index", [3]operandKind{register, number}},
	Assert:        {"assert", oneRegister},

	Len:        {"len", twoRegisters},
	StringLen:  {"string_len", twoRegisters},
	GetElement: {"get_element", threeRegisters},
	SetElement: {"set_element", threeRegisters},
	Push:       {"push", twoRegisters},
	HasKey:     {"has_key", threeRegisters},
	GetValue:   {"get_value", threeRegisters},
	PeekValue:  {"peek_value", threeRegisters},
	SetValue:   {"set_value", threeRegisters},

	Jump:    {"jump", onlyJump},
	JumpEq:  {"jump_eq", testRegisters},
	JumpNe:  {"jump_ne", testRegisters},
	JumpLt:  {"jump_lt", testRegisters},
	JumpLe:  {"jump_le", testRegisters},
	JumpEqI: {"jump_eq", testNumber},
	JumpNeI: {"jump_ne", testNumber},
	JumpLtI: {"jump_lt", testNumber},
	JumpGtI: {"jump_gt", testNumber},
	Loop:    {"loop", onlyJump},
	Count:   {"count", testRegisters},
	CountI:  {"count", testNumber},
	Charge:  {name: "charge"},

	Call:       {"call", twoRegisters},
	Return:     {name: "return"},
	ReturnWord: {"return", oneRegister},
	Wait:       {"wait", onlyJump},

	Enter:     {"enter", [3]operandKind{number}},
	Finish:    {name: "finish"},
	Sleep:     {"sleep", [3]operandKind{register, unused, jump}},
	Sqrt:      {"sqrt", twoRegisters},
	Magnitude: {"magnitude", threeRegisters},
	Copy:      {"copy", [3]operandKind{unused, transferIndex}},
	Fill:      {"fill", [3]operandKind{register, number, number}},

	CallExtern:  {"extern", [3]operandKind{window, externIndex}},
	Perform:     {"perform", [3]operandKind{window, routineIndex}},
	Fire:        {"trigger", [3]operandKind{window, triggerIndex}},
	Say:         {"say", typed},
	Spawn:       {"spawn", [3]operandKind{window, funcIndex}},
	Cancel:      {"cancel", onHandle},
	Pause:       {"pause", [3]operandKind{window, unused, jump}},
	Resume:      {"resume", onHandle},
	IsRunning:   {"is_running", onHandle},
	Await:       {"await", typedBlocking},
	MakeChannel: {"channel", typed},
	Send:        {"send", typedBlocking},
	TrySend:     {"try_send", typed},
	Receive:     {"receive", typedBlocking},
	TryReceive:  {"try_receive", typed},
	Close:       {"close", typed},
	Trace:       {"trace", [3]operandKind{unused, number}},
}

func (in Instr) operands() [3]int32 { return [3]int32{in.A, in.B, in.C} }

// String returns the name that listings show.
func (op Op) String() string {
	if !op.isKnown() {
		return fmt.Sprintf("op(%d)", uint8(op))
	}
	return formats[op].name
}

// isKnown reports whether op has a format, without which its operands can't be verified.
func (op Op) isKnown() bool { return op < opCount && formats[op].name != "" }
