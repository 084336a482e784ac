package bytecode

import "slices"

// Going from one instruction to the next costs about as much as most operations do. So
// linking gives an instruction that starts a common [Sequence] a Dispatch that performs all
// of it. The others stay as they are, for whatever jumps to them or goes on from a stop.

// The values of Dispatch that are not one of the inner loop's operations.
const (
	// Stop stands for every service.
	Stop Op = iota + Wait + 1
	// Breakpoint stops the inner loop too. It is for the machine's own copies of the code.
	Breakpoint

	// A host may keep a property in a Go type that has to be converted at each access.
	// Only its own copy of the code pays for that: there, GetProperty and SetProperty of
	// such a word are dispatched to these.

	GetFloat64
	SetFloat64
	GetFloat32
	SetFloat32
	GetInt64
	SetInt64
	// GetConverted and SetConverted, for all other types, stop the inner loop.
	GetConverted
	SetConverted

	// FirstSequence is that of Sequences[0].
	FirstSequence
)

// Sequence is some instructions in the order in which they run: after a conditional
// jump comes the next one, and after a Jump, Loop or Call the one that it leads to.
type Sequence []Part

// Part is one instruction of a Sequence.
type Part struct {
	Op Op
	// Takes is 'a', 'b' or 'c' if that operand must be the register that the part
	// before has written. Its value then need not be read back.
	Takes byte
}

// Loops reports whether an instruction's Dispatch performs a jump back.
func (in *Instr) Loops() bool {
	loops := func(part Part) bool { return part.Op.IsLoop() }
	return in.Op.IsLoop() || in.Dispatch >= FirstSequence && slices.ContainsFunc(Sequences[in.Dispatch-FirstSequence], loops)
}

// IsLoop reports whether op jumps back.
func (op Op) IsLoop() bool { return op == Loop || op == Count || op == CountI }

// Converting returns a copy of a linked program's code. getter returns one of the
// Get codes above for a word of the properties, or GetProperty to leave it alone.
func (p *Program) Converting(getter func(word int32) Op) []Instr {
	code := slices.Clone(p.Code)
	setDispatch(code, func(in *Instr) Op {
		switch {
		case in.Op != GetProperty && in.Op != SetProperty || getter(in.B) == GetProperty:
			return alone(in)
		case in.Op == SetProperty:
			return getter(in.B) + 1
		default:
			return getter(in.B)
		}
	})
	return code
}

// alone returns the Dispatch of an instruction that starts no sequence.
func alone(in *Instr) Op { return min(in.Op, Stop) }

// chainOperands makes b the operand that the instruction before has written, where the order makes no difference.
func chainOperands(code []Instr) {
	for i := 1; i < len(code); i++ {
		if in := &code[i]; (in.Op == Add || in.Op == Mul || in.Op == FixMul) && in.C == code[i-1].A {
			in.B, in.C = in.C, in.B
		}
	}
}

// sequencesFrom lists the Sequences by their first operation, the longest first.
var sequencesFrom = func() (from [Stop][]uint8) {
	for i, s := range Sequences {
		from[s[0].Op] = append(from[s[0].Op], uint8(i))
	}
	for _, list := range from {
		slices.SortStableFunc(list, func(a, b uint8) int { return len(Sequences[b]) - len(Sequences[a]) })
	}
	return from
}()

// setDispatch chooses for each instruction the sequence with which the fewest
// are needed from there to the end of its stretch of code.
func setDispatch(code []Instr, alone func(*Instr) Op) {
	needed := make([]int32, len(code)+1)
	for pc := len(code) - 1; pc >= 0; pc-- {
		in := &code[pc]
		if in.Dispatch = alone(in); goesOn(in.Op) {
			needed[pc] = needed[pc+1]
		}
		needed[pc]++
		if in.Dispatch != in.Op || in.Op >= Stop || pc == int(RootCall) {
			continue
		}
		for _, i := range sequencesFrom[in.Op] {
			next, matches := Sequences[i].match(code, pc, alone)
			if matches && (needed[next]+1 < needed[pc] || needed[next]+1 == needed[pc] && in.Dispatch == in.Op) {
				in.Dispatch, needed[pc] = FirstSequence+Op(i), needed[next]+1
			}
		}
	}
}

// goesOn reports whether the next instruction mostly runs after op, with no stop.
func goesOn(op Op) bool { return op < Call && op != Jump && !op.IsLoop() }

// match reports whether s starts at pc, and returns where its stretch goes on, or else len(code).
func (s Sequence) match(code []Instr, pc int, alone func(*Instr) Op) (next int, matches bool) {
	var written Reg
	inStretch := true
	for _, part := range s {
		if pc == len(code) {
			return 0, false
		}
		in := &code[pc]
		if in.Op != part.Op || alone(in) != in.Op || part.Takes != 0 && in.operands()[part.Takes-'a'] != written {
			return 0, false
		}
		written, inStretch = in.A, inStretch && goesOn(in.Op)
		switch in.Op {
		case Jump, Loop:
			pc += int(in.C)
		case Call:
			pc += int(in.C) + 1
		default:
			pc++
		}
	}
	if !inStretch {
		return len(code), true
	}
	return pc, true
}
