// Package lower turns a checked tree into IR, in the plainest way.
//
// It also decides what a save holds. At each place where a function may be
// suspended it records, outermost first: the parameters; the locals in scope;
// what each enclosing for loop keeps (counter and end; array and counter; its copy
// of a list, or of a map's keys and values, with length and counter; or channel);
// and every operand that has been computed and not yet used, constants included.
// A repeat such as [f(); 3] that is computed for each element keeps the whole and
// a counter. That order is part of the save format, and must never change.
//
// No expression can assign a local, so reading one takes no copy.
package lower

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

// tables numbers what the functions of a program share.
type tables struct {
	program *ir.Program
	out     *bytecode.Program
	// sources holds the tree of each of program.Funcs.
	sources []*tree.Func

	funcs      map[*tree.Func]*ir.Func
	globals    map[*tree.Global]int32
	properties map[*tree.Property]int32
	externs    map[*tree.Extern]int32
	triggers   map[*tree.Trigger]int32
	strings    map[string]int32
	types      map[types.ID]int32
	constants  map[constantKey]ir.Value
	inMemory   map[*types.Type]bool
	textWords  types.TextMemo[int32]
	textIDs    types.TextMemo[types.ID]
	// maxRegisterWords is the size up to which a struct gets a register for each word.
	maxRegisterWords int32
	debug            bool
}

// constantKey tells apart the values of consts, which all their uses share.
type constantKey struct {
	first *int32
	of    *types.Type
}

// Program lowers the script's functions and the library code that they reach.
func Program(checked *tree.Program) *ir.Program { return program(checked, false) }

func program(checked *tree.Program, debug bool) *ir.Program {
	out := &bytecode.Program{Files: checked.Files, Strings: []string{""}}
	t := &tables{
		program: &ir.Program{Out: out}, out: out, maxRegisterWords: maxRegisterWordsFor(checked), debug: debug,
		funcs: map[*tree.Func]*ir.Func{}, globals: map[*tree.Global]int32{}, properties: map[*tree.Property]int32{},
		externs: map[*tree.Extern]int32{}, triggers: map[*tree.Trigger]int32{}, strings: map[string]int32{"": 0},
		types: map[types.ID]int32{}, constants: map[constantKey]ir.Value{}, inMemory: map[*types.Type]bool{},
	}
	t.declare(checked)
	var scratch []ir.Instr
	for i := 0; i < len(t.sources); i++ { //nolint:intrange // lowering a function adds those that it calls
		scratch = lowerFunc(t, t.sources[i], t.program.Funcs[i], scratch)
	}
	markSuspensions(t.program)
	return t.program
}

func (t *tables) declare(checked *tree.Program) {
	for _, g := range checked.Globals {
		t.declareGlobal(g)
	}
	for _, p := range checked.Properties {
		t.properties[p] = t.out.PropertyWords
		t.out.Properties = append(t.out.Properties, bytecode.Property{Name: p.Name, At: p.At, Type: p.Type, Offset: t.out.PropertyWords})
		t.out.PropertyWords += p.Type.Words
	}
	for _, extern := range checked.Externs {
		t.extern(extern)
	}
	for i, trigger := range checked.Triggers {
		t.triggers[trigger] = int32(i)
		t.out.Triggers = append(t.out.Triggers, bytecode.Trigger{Name: trigger.Name, At: trigger.At, Params: trigger.Params})
	}
	t.function(checked.Main)
	for _, fn := range checked.Funcs {
		t.function(fn)
	}
}

func (t *tables) declareGlobal(g *tree.Global) {
	first := g.Init
	if first.Words == nil {
		first.Words = make([]int32, g.Type.Words)
	}
	offset := int32(len(t.out.FirstGlobals))
	t.globals[g] = offset
	t.out.FirstGlobals = t.appendWords(t.out.FirstGlobals, first, g.Type)
	global := bytecode.Global{Name: g.Name, Type: g.Type, Offset: offset, Capacity: g.Capacity}
	if g.InitID != 0 {
		global.Origin = g.Type.ID().With(g.InitID)
	} else {
		global.Origin = first.IDWith(g.Type, &t.textIDs).Int(int64(g.Capacity))
	}
	if g.Type.HasCollections {
		global.First = g.Init
	}
	t.out.Globals = append(t.out.Globals, global)
}

// appendWords appends a constant with its strings as the program's literals. Lists
// and maps are left for each instance to make.
func (t *tables) appendWords(words []int32, value types.Value, of *types.Type) []int32 {
	start := len(words)
	words = append(words, value.Words...)
	of.EachRef(func(offset int32, scalar *types.Type) {
		if scalar.Kind == types.KindString {
			words[start+int(offset)] = t.textWords.Of(value.Text(value.Words[offset]), t.literal)
		} else if scalar.IsCollection() {
			words[start+int(offset)] = 0
		}
	})
	return words
}

func (t *tables) literal(s string) int32 {
	word, known := t.strings[s]
	if !known {
		word = int32(len(t.out.Strings))
		t.strings[s], t.out.Strings = word, append(t.out.Strings, s)
	}
	return word
}

// function returns the IR of fn, which is lowered in its turn.
func (t *tables) function(fn *tree.Func) *ir.Func {
	if known := t.funcs[fn]; known != nil {
		return known
	}
	fields := make([]types.Field, len(fn.Params))
	for i, param := range fn.Params {
		fields[i] = types.Field{Name: param.Name, Type: param.Type}
	}
	params := types.TupleOf()
	params.SetFields(fields)
	lowered := &ir.Func{Out: &bytecode.Func{
		FuncName: bytecode.FuncName{Name: fn.Name, InLibrary: fn.InLibrary}, At: fn.At, IsEvent: fn.IsEvent,
		Params: params, Result: bytecode.Type{Type: fn.Result, Fingerprint: fn.Result.ID()},
		HasTaskResult: fn.Result.Kind != types.KindTuple,
		Fingerprint:   fn.Fingerprint, Signature: fn.Signature, Uses: fn.Uses, Index: int32(len(t.sources)),
	}}
	t.funcs[fn], t.sources = lowered, append(t.sources, fn)
	t.program.Funcs, t.out.Funcs = append(t.program.Funcs, lowered), append(t.out.Funcs, lowered.Out)
	return lowered
}

func (t *tables) extern(e *tree.Extern) int32 {
	index, known := t.externs[e]
	if !known {
		index = int32(len(t.out.Externs))
		t.externs[e] = index
		t.out.Externs = append(t.out.Externs, bytecode.Extern{Name: e.Name, At: e.At, Params: e.Params, Result: e.Result, InLibrary: e.InLibrary})
	}
	return index
}

func (t *tables) typeIndex(of *types.Type) int32 {
	id := of.ID()
	index, known := t.types[id]
	if !known {
		index = int32(len(t.out.Types))
		t.types[id], t.out.Types = index, append(t.out.Types, bytecode.Type{Type: of, Fingerprint: id})
	}
	return index
}

// markSuspensions finds the functions that can suspend, and pins what they record.
func markSuspensions(p *ir.Program) {
	callers := make([][]*ir.Func, len(p.Funcs))
	var found []*ir.Func
	for _, fn := range p.Funcs {
		for i := range fn.Code {
			if in := &fn.Code[i]; in.Op == ir.Call {
				callers[in.Callee.Out.Index] = append(callers[in.Callee.Out.Index], fn)
			} else if in.Suspends() && !fn.CanSuspend {
				fn.CanSuspend, found = true, append(found, fn)
			}
		}
	}
	for i := 0; i < len(found); i++ {
		for _, caller := range callers[found[i].Out.Index] {
			if !caller.CanSuspend {
				caller.CanSuspend, found = true, append(found, caller)
			}
		}
	}
	for _, fn := range found {
		fn.EachRecorded(func(id bytecode.LiveID, _ int) {
			fn.Lives[id-1].Value.EachReg(func(reg ir.Reg) { fn.Regs[reg].Pinned = true })
		})
	}
}
