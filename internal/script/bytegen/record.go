package bytegen

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
)

// record notes the address of an instruction if a task can be suspended there.
func (w *writer) record(in *ir.Instr, pc bytecode.Address) {
	if in.Suspends() {
		w.fn.Out.Points = append(w.fn.Out.Points, bytecode.Point{PC: pc, Token: in.Token, Innermost: in.Live})
	}
}

// writeLives writes the values that the points name, and numbers them afresh.
func (w *writer) writeLives() {
	out := w.fn.Out
	ids := make([]bytecode.LiveID, len(w.fn.Lives)+1)
	w.fn.EachRecorded(func(id bytecode.LiveID, _ int) { ids[id] = -1 })
	for i, live := range w.fn.Lives {
		if ids[i+1] == 0 {
			continue
		}
		outer := ids[live.Outer]
		layout := out.Layout(&bytecode.Point{Innermost: outer}).With(live.Value.Type.ID())
		out.Lives = append(out.Lives, bytecode.Live{Outer: outer, Name: live.Name, Type: live.Value.Type, Layout: layout, Runs: w.runs(live.Value)})
		ids[i+1] = bytecode.LiveID(len(out.Lives))
	}
	for i := range out.Points {
		out.Points[i].Innermost = ids[out.Points[i].Innermost]
	}
}

func (w *writer) runs(value ir.Value) []bytecode.Run {
	if value.InMemory {
		return []bytecode.Run{{Space: value.Place.Space, Offset: w.locate(value.Place, ir.Operand{}).Offset, Words: value.Type.Words}}
	}
	runs := make([]bytecode.Run, len(value.Words))
	for i, word := range value.Words {
		runs[i] = bytecode.Run{Space: bytecode.InFrame, Offset: w.regs[word.Reg], Words: 1}
		if word.IsConst() {
			runs[i].Space, runs[i].Offset = bytecode.InConstants, w.constant(word.Const)
		}
	}
	return runs
}

func (w *programWriter) constant(word int32) (offset int32) {
	offset, known := w.constants[word]
	if !known {
		offset = int32(len(w.out.Constants))
		w.constants[word], w.out.Constants = offset, append(w.out.Constants, word)
	}
	return offset
}
