package lower

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// ForDebugger is [Program] with trace points and the scopes of locals in the script's
// own functions. The suspension record is the same, and so are saves and hashes.
func ForDebugger(checked *tree.Program) *ir.Program { return program(checked, true) }

// scoped is a local with its index in bytecode.Func.Locals.
type scoped struct {
	index int32
	value ir.Value
}

func (l *lowerer) isDebugged() bool { return l.debug && !l.fn.Out.InLibrary }

func (l *lowerer) trace(point bytecode.TracePoint, at source.Span) {
	if l.isDebugged() {
		l.at(at)
		l.service(ir.Wide{Service: bytecode.Trace, Index: int32(point)}, nil)
	}
}

// stopsBefore is false for a block, and for a `while`, which stops before each test instead.
func stopsBefore(s tree.Stmt) bool {
	switch s := s.(type) {
	case *tree.Block:
		return false
	case *tree.Loop:
		return s.Cond == nil
	default:
		return true
	}
}

// holdLocal is hold for a local that has just got its first value.
func (l *lowerer) holdLocal(local *tree.Local) {
	value, out := l.locals[local.Index], l.fn.Out
	l.hold(value)
	l.fn.Lives[l.live-1].Name = local.Name
	if l.isDebugged() {
		s := scoped{int32(len(out.Locals)), value}
		l.inScope, out.Locals = append(l.inScope, s), append(out.Locals, bytecode.Local{Name: local.Name, Type: local.Type})
		l.emitWide(ir.Instr{Op: ir.ScopeStart}, ir.Wide{Index: s.index, Args: []ir.Value{value}})
	}
}

// endScope ends that of all the locals but the first few.
func (l *lowerer) endScope(kept int) {
	for _, s := range l.inScope[kept:] {
		l.emitWide(ir.Instr{Op: ir.ScopeEnd}, ir.Wide{Index: s.index, Args: []ir.Value{s.value}})
	}
	l.inScope = l.inScope[:kept]
}
