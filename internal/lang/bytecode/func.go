package bytecode

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// Address indexes Program.Code.
type Address = int32

// Reg is a word of a frame, counted from its start.
type Reg = int32

// The start of every frame.
const (
	// ReturnReg holds the address of the Call that made the frame.
	ReturnReg Reg = iota
	// DepthReg holds the number of frames below this one.
	DepthReg
	// FirstParam is also the size of a frame's header.
	FirstParam
)

// RootCall is the address of a Call that never runs. A task's first frame
// returns there, and so comes to the Finish that follows it.
const RootCall Address = 0

// Preamble returns the code with which every program starts.
func Preamble() []Instr { return []Instr{{Op: Call}, {Op: Finish}} }

// FuncName identifies a function in every version of a script.
type FuncName struct {
	Name      string
	InLibrary bool
}

// Func is a function, method, operator, event handler, spawn block or the top-level code.
type Func struct {
	FuncName
	At      source.Span
	IsEvent bool
	// Params is a tuple whose fields have the parameters' names.
	Params *types.Type
	// Result is types.None, the one result's type, or a tuple of several.
	Result Type
	// HasTaskResult is whether spawning it gives a task<T>.
	HasTaskResult bool
	// Fingerprint changes when the function is edited, and Signature when its
	// parameters or result change.
	Fingerprint, Signature types.ID
	// Uses holds types that reach every enum that is part of the function. It counts
	// as edited if one of those has lost a member, which no fingerprint shows.
	Uses []*types.Type

	// Index is its place in Program.Funcs.
	Index int32
	// Entry is the address of its Enter, and End the one after its last instruction.
	Entry, End Address
	// Words is the size of its frame with the window.
	Words int32
	// StartWords is how much of that a new task has at once. If it is less, its Enter runs and gets the rest.
	StartWords int32
	// ResultReg is where a task's first frame holds its result once it has returned.
	ResultReg Reg

	// Points is in order of address.
	Points []Point
	Lives  []Live
	Refs   []Ref
	// Locals is in order of declaration. Only a debug build has it.
	Locals []Local

	pointsByToken map[Token]*Point
}

// Token is a place among a function's own tokens.
type Token = int32

// Point is a place where a task can stand between ticks: an instruction that
// suspends, or a call to a function that may.
type Point struct {
	PC    Address
	Token Token
	// Innermost is the last of the values that the source has alive here.
	Innermost LiveID
}

// LiveID indexes Func.Lives, counting from 1; 0 is none.
type LiveID = int32

// Live is a local in scope or an operand that is computed and not yet used.
// Points share their outer values, which keeps the record linear in the source.
type Live struct {
	Outer LiveID
	// Name is set for a local. It is for people, and no part of a save.
	Name string
	Type *types.Type
	// Layout is the fingerprint of Type and of the types of all the outer values.
	Layout types.ID
	// Runs says where the value's words are, in order.
	Runs []Run
}

// Run is a run of words in the frame or among the constants.
type Run struct {
	Space         Space
	Offset, Words int32
}

// Ref says that from one address to another, both included, a value that may
// keep a channel, a result or a string alive starts at a register.
type Ref struct {
	From, To Address
	Reg      Reg
	Type     *types.Type
}

// PointAt returns the point at an address, or nil.
func (f *Func) PointAt(pc Address) *Point {
	i, found := slices.BinarySearchFunc(f.Points, pc, func(p Point, pc Address) int { return cmp.Compare(p.PC, pc) })
	if !found {
		return nil
	}
	return &f.Points[i]
}

// PointOf returns the point at a token, or nil.
func (f *Func) PointOf(token Token) *Point { return f.pointsByToken[token] }

// Layout returns the fingerprint of the types of the values alive at a point.
func (f *Func) Layout(p *Point) types.ID {
	if p.Innermost == 0 {
		return types.NewID
	}
	return f.Lives[p.Innermost-1].Layout
}

// EachLive calls visit for the values alive at a point, innermost first.
func (f *Func) EachLive(p *Point, visit func(*Live)) {
	for id := p.Innermost; id != 0; id = f.Lives[id-1].Outer {
		visit(&f.Lives[id-1])
	}
}

// Site is the source of an instruction.
type Site struct {
	At   source.Span
	Func *FuncName
	// InlinedAt is the call that this code replaced, if any.
	InlinedAt *Site
}
