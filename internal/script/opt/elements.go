package opt

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
)

// splitElementAccess reads and writes a small struct in a list one word at a time, which
// the back end does without a call. If the index is bad, the first word faults.
// It runs first, while results are still registers of their own.
func splitElementAccess(fn *ir.Func) {
	if !slices.ContainsFunc(fn.Code, func(in ir.Instr) bool { return splitPart(&in) != nil }) {
		return
	}
	code := make([]ir.Instr, 0, 2*len(fn.Code))
	for _, in := range fn.Code {
		part := splitPart(&in)
		if part == nil {
			code = append(code, in)
			continue
		}
		part.Type.EachWord(func(offset int32, scalar *types.Type) {
			wide := ir.Wide{Routine: in.Routine, Args: []ir.Value{
				oneWord(in.Args[0].Type, in.Args[0].Words[0]), oneWord(types.Int, in.Args[1].Words[0]),
				oneWord(types.Int, ir.Constant(in.Args[2].Words[0].Const+offset)),
			}}
			if word := oneWord(scalar, part.Words[offset]); in.Routine == bytecode.ListGet {
				wide.Results = []ir.Value{word}
			} else {
				wide.Args = append(wide.Args, word)
			}
			code = append(code, ir.Instr{Op: ir.Runtime, Site: in.Site, Wide: &wide})
		})
	}
	fn.Code = code
}

// splitPart returns the part of an element that an instruction moves, if that is worth splitting.
func splitPart(in *ir.Instr) (part *ir.Value) {
	const mostWords = 6
	switch {
	case in.Op != ir.Runtime:
		return nil
	case in.Routine == bytecode.ListGet:
		part = &in.Results[0]
	case in.Routine == bytecode.ListSet:
		part = &in.Args[3]
	default:
		return nil
	}
	if len(part.Words) < 2 || len(part.Words) > mostWords || !in.Args[2].Words[0].IsConst() {
		return nil
	}
	return part
}

func oneWord(t *types.Type, word ir.Operand) ir.Value {
	return ir.Value{Type: t, Words: []ir.Operand{word}}
}
