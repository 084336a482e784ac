package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

// wordForms holds the instructions with which the inner loop does a word routine by itself.
var wordForms = map[bytecode.Routine]bytecode.Op{
	bytecode.Length: bytecode.Len, bytecode.ListGet: bytecode.GetElement, bytecode.ListSet: bytecode.SetElement,
	bytecode.ListPush: bytecode.Push, bytecode.MapHas: bytecode.HasKey, bytecode.MapGet: bytecode.GetValue,
	bytecode.MapPeek: bytecode.PeekValue, bytecode.MapSet: bytecode.SetValue, bytecode.StringLength: bytecode.StringLen,
}

func (w *writer) routine(in *ir.Instr) {
	if in.Routine.Changes() {
		w.out.Changed = append(w.out.Changed, in.Args[0].Type)
	}
	if in.IsWordRoutine() {
		w.wordRoutine(wordForms[in.Routine], in)
		return
	}
	args := w.window + bytecode.FirstParam
	results := w.put(args, in.Args)
	w.out.Routines = append(w.out.Routines, bytecode.RoutineCall{Routine: in.Routine, Params: tupleOf(in.Args), Results: tupleOf(in.Results)})
	w.emit(bytecode.Perform, args, int32(len(w.out.Routines)-1), 0)
	w.take(in.Results, results)
}

func tupleOf(values []ir.Value) *types.Type {
	parts := make([]*types.Type, len(values))
	for i, value := range values {
		parts[i] = value.Type
	}
	return types.TupleOf(parts...)
}

func (w *writer) wordRoutine(op bytecode.Op, in *ir.Instr) {
	var word, key bytecode.Reg
	if op != bytecode.Len && op != bytecode.StringLen && op != bytecode.Push {
		key = w.y(in.Args[1].Words[0])
	}
	switch {
	case len(in.Results) == 0:
		word = w.x(in.Args[len(in.Args)-1].Words[0])
	case in.Results[0].Words[0].IsConst(): // not wanted
		word = w.window
	default:
		word = w.regs[in.Results[0].Words[0].Reg]
	}
	pc := w.emit(op, word, w.regs[in.Args[0].Words[0].Reg], key)
	if op.ReachesItem() {
		w.out.Code[pc].Extent = uint16(in.Args[2].Words[0].Const)
	}
}
