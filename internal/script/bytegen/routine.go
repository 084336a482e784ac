package bytegen

import (
	"math"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

// wordForms holds the instructions with which the inner loop does a routine by itself,
// if its key and its part are single words. They take no steps, and nor would the routine.
var wordForms = map[bytecode.Routine]bytecode.Op{
	bytecode.Length: bytecode.Len, bytecode.ListGet: bytecode.GetElement, bytecode.ListSet: bytecode.SetElement,
	bytecode.ListPush: bytecode.Push, bytecode.MapHas: bytecode.HasKey, bytecode.MapGet: bytecode.GetValue,
	bytecode.MapPeek: bytecode.PeekValue, bytecode.MapSet: bytecode.SetValue, bytecode.StringLength: bytecode.StringLen,
}

func wordForm(in *ir.Instr) (op bytecode.Op, ok bool) {
	if op, ok = wordForms[in.Routine]; !ok {
		return 0, false
	}
	for _, values := range [...][]ir.Value{in.Args, in.Results} {
		for _, value := range values {
			if len(value.Words) != 1 {
				return 0, false
			}
		}
	}
	if op.ReachesItem() {
		offset := in.Args[2].Words[0]
		ok = offset.IsConst() && uint32(offset.Const) <= math.MaxUint16
	}
	return op, ok && !in.Args[0].Words[0].IsConst() && (op != bytecode.PeekValue || !in.Results[0].Type.HasCollections)
}

// usesWindow reports whether an instruction takes its arguments in the window.
func usesWindow(in *ir.Instr) bool {
	if in.Op == ir.Runtime {
		_, isInLoop := wordForm(in)
		return !isInLoop
	}
	return in.Op == ir.Call || in.Op == ir.Service
}

func (w *writer) routine(in *ir.Instr) {
	if op, ok := wordForm(in); ok {
		w.wordRoutine(op, in)
		return
	}
	args := w.window + bytecode.FirstParam
	w.reserve(bytecode.FirstParam + int32(wordsOf(in.Args)+wordsOf(in.Results)) - 1)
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
		word = w.reserve(0)
	default:
		word = w.regs[in.Results[0].Words[0].Reg]
	}
	pc := w.emit(op, word, w.regs[in.Args[0].Words[0].Reg], key)
	if op.ReachesItem() {
		w.out.Code[pc].Extent = uint16(in.Args[2].Words[0].Const)
	}
}
