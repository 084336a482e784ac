// Package ir is the form of code between the tree and the back ends: a flat list of
// instructions on any number of virtual registers.
//
// A register may be assigned more than once. Control flow stays as structured
// as the source: jumps go forward, except to a loop's Head, and a loop is entered
// only through its Head. The passes lean on that in place of a flow graph.
//
// # The suspension record
//
// Wherever a task can be suspended, the instruction names the chain of values
// that the source has alive there (Func.Lives). A load restores those and
// nothing else, so two rules bind every pass:
//
//   - A Pinned register, one that is in such a chain, holds its source value at
//     every suspension.
//   - No other register carries a value across a suspension.
package ir

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/grow"
)

// Program is a script's functions, with the top-level task first.
type Program struct {
	Funcs []*Func
	// Out is the program being built. Lowering fills in its tables.
	Out *bytecode.Program
}

// Func is one function.
type Func struct {
	Out    *bytecode.Func
	Params []Value
	Code   []Instr
	// Regs is indexed by Reg; the first entry stands for no register.
	Regs   []RegInfo
	Labels Label
	Lives  []Live
	// CanSuspend is whether it or anything that it calls has an instruction that suspends.
	CanSuspend bool
	// Layout is set last, by package layout.
	Layout
}

// Reg is a virtual register; 0 is none.
type Reg int32

// Label names a place in a function's code.
type Label int32

// RegInfo describes a register.
type RegInfo struct {
	// Ref is the register's type, if that has references which the collector must see.
	Ref *types.Type
	// BlockWords is above zero for a block: a run of words that is reached only through a Place.
	BlockWords int32
	Pinned     bool
}

// Operand is a register, or a constant if Reg is 0.
type Operand struct {
	Reg   Reg
	Const int32
}

// Constant returns a constant operand.
func Constant(word int32) Operand { return Operand{Const: word} }

// IsConst reports whether o is a constant.
func (o Operand) IsConst() bool { return o.Reg == 0 }

// Place is where a run of words starts.
type Place struct {
	Space bytecode.Space
	// Kind is that of the word that a Load or Store moves.
	Kind types.Kind
	// Block is set in the frame; Offset counts from its start.
	Block  Reg
	Offset int32
	// Extent, if above zero, says that the instruction's Y is added to Offset and must be below Extent.
	Extent int32
}

// Value is a whole value of any type: an operand for each word if it is small,
// and otherwise a fixed place in a block or among the constants.
type Value struct {
	Type     *types.Type
	Words    []Operand
	InMemory bool
	Place    Place
}

// Live is one link of a chain in the suspension record.
type Live struct {
	Outer bytecode.LiveID
	Value Value
	// Name is set for a local.
	Name string
}

// Op is the kind of an instruction.
type Op uint8

// The kinds of instruction.
const (
	Nop    Op = iota
	Move      // Dst = X
	Arith     // Dst = X Arith Y
	Frame     // Dst = frame()
	Load      // Dst = Place
	Store     // Place = X
	Read      // Results[0], a block, = Place
	Write     // Place = Args[0], which is in memory
	Fill      // repeats the first X words of the block at Place to its end
	Check     // faults unless 0 <= X < Y
	Assert    // faults unless X

	Mark   // places Label
	Head   // places Label at the start of a loop
	Jump   // to Label
	Branch // to Label if X Arith Y
	Loop   // back to Label
	Count  // Dst++, and back to Label if Dst < Y
	Return // Args

	Call    // Results = Callee(Args)
	Service // Results = Service(Args), with the table index Index
	Wait    // X ticks
	Runtime // Results = Routine(Args)

	// Only a debug build has these, which make no code. It is never optimised.
	ScopeStart // Out.Locals[Index] is Args[0] from here on
	ScopeEnd   // and keeps its place up to here
)

// Instr is one instruction.
type Instr struct {
	Op    Op
	Arith arith.Op
	Dst   Reg
	X, Y  Operand
	Label Label
	Place Place
	Site  *bytecode.Site
	// Wide is set for Read, Write, Return, Call, Service, Wait and Runtime.
	*Wide
}

// Wide holds the operands that only some instructions have. It shares no memory with anything else.
type Wide struct {
	// A word of Results that is a constant is not wanted.
	Args, Results []Value
	Callee        *Func
	Service       bytecode.Op
	Routine       bytecode.Routine
	Index         int32
	// Token and Live are the suspension record, where Suspends holds.
	Token bytecode.Token
	Live  bytecode.LiveID
}

// NewReg returns a register for a word of a scalar type.
func (f *Func) NewReg(scalar *types.Type) Reg { return f.addReg(scalar, 0) }

// NewBlock returns a register for a whole value.
func (f *Func) NewBlock(t *types.Type) Reg { return f.addReg(t, t.Words) }

func (f *Func) addReg(t *types.Type, blockWords int32) Reg {
	if !t.HasRefs {
		t = nil
	}
	f.Regs = grow.Append(f.Regs, RegInfo{Ref: t, BlockWords: blockWords})
	return Reg(len(f.Regs) - 1)
}

// NewLabel returns a label that is not placed yet.
func (f *Func) NewLabel() Label {
	f.Labels++
	return f.Labels - 1
}
