package bytegen

import "github.com/tapir/tapir/internal/script/ir"

// scope notes where a local of a debug build comes into scope or leaves it.
func (w *writer) scope(in *ir.Instr) {
	if local := &w.fn.Out.Locals[in.Index]; in.Op == ir.ScopeStart {
		local.From, local.Runs = w.pc(), w.runs(in.Args[0])
	} else {
		local.To = w.pc()
	}
}
