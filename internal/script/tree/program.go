// Package tree is a checked script: what the checker hands to the back end.
//
// Names are resolved, every expression has its type, conversions are written
// out, and each operator is either a primitive or a call. A tree exists only
// for a script with no errors. Nothing changes a tree once it is built, so the
// libraries' trees are shared by all compilations.
//
// Chains such as a + b + c + ... and a.f().g()... nest to the left and may be as long
// as the file, so walk first operands with a loop, not with recursion.
package tree

import (
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// Program is a script with all that it imports.
type Program struct {
	// Files holds the script first, then its imports. Libraries are left out.
	Files []*source.File
	// Main is the top-level task. It is there even if it has no statements.
	Main *Func
	// Funcs holds the script's functions, methods, operators and event handlers.
	// Spawn blocks and library functions are reached only through their uses.
	Funcs      []*Func
	Globals    []*Global
	Properties []*Property
	// Externs holds those that the script declares, used or not. A library's are
	// reached only through their uses.
	Externs  []*Extern
	Triggers []*Trigger
}

// MainName is the name of the top-level task's function.
const MainName = "<top level>"

// Func is a function, method, operator, event handler, spawn block or the top-level code.
type Func struct {
	// Name is unique among a script's own functions, and saves know the function
	// by it: "patrol", "fix2.flipped", "Money + Money", MainName, and "patrol#2"
	// for the second spawn block that stands directly in patrol.
	Name string
	At   source.Span
	// Params of a spawn block are the locals that it copies, in order of declaration.
	Params []*Local
	// Result is types.None, the one result's type, or a tuple of several.
	Result *types.Type
	Body   []Stmt
	// Locals is the number of Local.Index values in use.
	Locals  int
	IsEvent bool
	// InLibrary marks code that is not the script's: its faults are reported at the script's call.
	InLibrary bool
	// Fingerprint changes exactly when the function is edited. It covers the
	// function's own tokens (not those inside its spawn blocks), the values of the
	// consts and the fields of the structs that it uses, the types of its globals
	// and properties, and the Signature of the script's functions and externs that
	// it calls or spawns. Nothing in a library's source may affect it.
	Fingerprint types.ID
	// Signature covers the types of the parameters and result and, for a spawn
	// block, the names of the parameters.
	Signature types.ID
	// Uses holds types that reach all the enums that are part of the function.
	Uses []*types.Type
}

// Token is a place among a function's own tokens, counted from 0. It names a
// suspension point in saves, so no two points of a function share one.
type Token int32

// Local is a parameter or variable. Each belongs to one function: a spawn block
// has its own Local for each one that it copies.
type Local struct {
	Name string
	Type *types.Type
	// Index counts the function's locals from 0, parameters included.
	Index int
}

// Global is a variable of the instance.
type Global struct {
	Name string
	At   source.Span
	Type *types.Type
	// Init is the first value; with nil Words it is zero.
	Init types.Value
	// InitID, unless zero, stands for Init in deciding whether an edit changed it.
	InitID types.ID
	// Capacity is 1 or more if the first value is a new channel of that size.
	Capacity int32
}

// Property is a variable that lives in the host.
type Property struct {
	Name string
	At   source.Span
	Type *types.Type
}

// Extern is a function that the host provides. A library's variadic or generic extern
// has one Extern for each list of argument types with which it is called.
type Extern struct {
	// Name is "roll", or "entity.position" for a method.
	Name string
	At   source.Span
	// Params is a tuple; a method's receiver comes first.
	Params *types.Type
	// Result is types.None, the one result's type, or a tuple of several.
	Result    *types.Type
	InLibrary bool
}

// Trigger is a message to the host.
type Trigger struct {
	Name string
	// At is its first use.
	At source.Span
	// Params is a tuple, in which an argument of type task<T> stands as task.
	Params *types.Type
}
