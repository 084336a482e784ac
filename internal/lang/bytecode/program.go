// Package bytecode is a compiled script: what the back end writes and the
// machine runs.
//
// The machine has registers, not an operand stack. A register is one word of a
// call frame, and a struct or array is a run of them. A frame is laid out as
//
//	return address, depth | parameters | results | locals and temporaries | window
//
// The window is where the next frame will start. A caller writes arguments
// straight into it and finds the results after them; the machine's services
// (spawn, send, externs and so on) take theirs in the same way.
//
// Bytecode is never stored, so all of it may change between releases. Saves
// depend only on each function's name, fingerprint and [Point] list.
package bytecode

import (
	"slices"
	"sort"
	"sync/atomic"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// Program is a compiled script. Once linked it never changes, so any number of
// instances and goroutines may share it.
type Program struct {
	// Files holds the script, then its imports.
	Files []*source.File

	Code []Instr
	// Sites holds the source of each instruction in Code.
	Sites []*Site
	// Funcs is in order of address, with the top-level task first.
	Funcs []*Func
	// Events holds the event handlers, in order of declaration.
	Events []*Func

	Globals []Global
	// FirstGlobals holds the first value of every word of the globals.
	FirstGlobals []int32
	Properties   []Property
	// PropertyWords is the size of all properties together.
	PropertyWords int32
	// Externs holds all that the script declares, and those of a library that it uses.
	Externs  []Extern
	Triggers []Trigger

	// Strings holds each literal once. A string word above zero indexes it; Strings[0] is "".
	Strings   []string
	Constants []int32
	Types     []Type
	Transfers []Transfer
	Routines  []RoutineCall
	// Changed holds the type of the list or map for each place that changes one.
	Changed []*types.Type

	// StringLengths holds the number of characters in each of Strings. Linking sets it.
	StringLengths []int32
	// Enums holds those that a saved value may have a member of, by name. Linking sets it.
	Enums []*types.Type

	// StartTasks and StartWords estimate what a new instance soon needs.
	StartTasks, StartWords int32
	// SettledTasks and SettledWords are the same for after its first tick, and no less than it has before that.
	SettledTasks, SettledWords int32

	funcsByName map[FuncName]*Func
	stringWords map[string]int32
	// stringFilter has a bit for each literal, which spares most other strings a look at stringWords.
	stringFilter [16]uint64
	digest       atomic.Pointer[string]
}

// Global is a variable of the instance.
type Global struct {
	Name string
	Type *types.Type
	// Offset is its first word among the globals.
	Offset int32
	// Capacity is 1 or more if its first value is a new channel of that size.
	Capacity int32
	// First is its first value, if its type holds a list or map. With no Words it is the zero.
	First types.Value
	// Origin is the fingerprint of its type and first value.
	Origin types.ID
}

// Property is a variable that lives in the host.
type Property struct {
	Name string
	At   source.Span
	Type *types.Type
	// Offset is its first word among the properties.
	Offset int32
}

// Extern is a function that the host provides. A library's variadic extern has
// one Extern for each list of argument types with which it is called.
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

// Type is a type that an instruction names, with its fingerprint at hand.
type Type struct {
	*types.Type
	Fingerprint types.ID
}

// Name returns the name of the script's file.
func (p *Program) Name() string { return p.Files[0].Name }

// Event returns the handler of an event, or nil.
func (p *Program) Event(name string) *Func {
	if fn := p.Func(FuncName{Name: name}); fn != nil && fn.IsEvent {
		return fn
	}
	return nil
}

// Func returns the function with a name, or nil.
func (p *Program) Func(name FuncName) *Func { return p.funcsByName[name] }

// FuncAt returns the function that holds an address.
func (p *Program) FuncAt(pc Address) *Func {
	return p.Funcs[sort.Search(len(p.Funcs), func(i int) bool { return p.Funcs[i].Entry > pc })-1]
}

// StringWord returns the word for s, if s is one of the program's literals.
func (p *Program) StringWord(s string) (word int32, ok bool) {
	if at, bit := stringFilterBit(s); p.stringFilter[at]&bit != 0 {
		word, ok = p.stringWords[s]
	}
	return word, ok
}

func stringFilterBit(s string) (word int, bit uint64) {
	if s == "" {
		return 0, 1
	}
	return int(s[0]+s[len(s)-1]) % len(Program{}.stringFilter), 1 << (len(s) % 64)
}

// MayChange reports whether the program has code that changes a list or map of type t, or one inside it.
func (p *Program) MayChange(t *types.Type) (may bool) {
	t.Reach(map[*types.Type]bool{}, func(inner *types.Type) {
		may = may || slices.ContainsFunc(p.Changed, func(changed *types.Type) bool { return types.Identical(changed, inner) })
	})
	return may
}

// EachType calls visit once for each type that the program's variables and functions reach.
func (p *Program) EachType(visit func(*types.Type)) {
	seen := map[*types.Type]bool{}
	for i := range p.Globals {
		p.Globals[i].Type.Reach(seen, visit)
	}
	for i := range p.Properties {
		p.Properties[i].Type.Reach(seen, visit)
	}
	for _, fn := range p.Funcs {
		fn.Params.Reach(seen, visit)
		fn.Result.Reach(seen, visit)
		for _, t := range fn.Uses {
			t.Reach(seen, visit)
		}
		for i := range fn.Lives {
			fn.Lives[i].Type.Reach(seen, visit)
		}
	}
}
