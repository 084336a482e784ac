package lower

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// lowerer lowers one function.
type lowerer struct {
	*tables
	fn     *ir.Func
	locals []ir.Value
	site   *bytecode.Site

	// live is the innermost value alive; links up to recorded may be in the record.
	live, recorded bytecode.LiveID
	loop           loopLabels
	// current is the target of the compound assignment being lowered.
	current access
	// chain holds the expressions that wait for their first operand.
	chain []tree.Expr
	// inScope holds the locals that a debugger can see, innermost last.
	inScope []scoped
	// filled holds the code before that in fn.Code.
	filled [][]ir.Instr
}

// pieceLength is that of the pieces in which code is gathered. Growing one slice would leave
// several times a long function's size in garbage.
const pieceLength = 4096

// lowerFunc builds the code in scratch, and returns that for the next function.
func lowerFunc(t *tables, from *tree.Func, fn *ir.Func, scratch []ir.Instr) []ir.Instr {
	l := &lowerer{tables: t, fn: fn, locals: make([]ir.Value, from.Locals)}
	fn.Code, fn.Regs = scratch[:0], make([]ir.RegInfo, 1, 16)
	l.site = &bytecode.Site{At: from.At, Func: &fn.Out.FuncName}
	for _, param := range from.Params {
		value := l.newValue(param.Type)
		fn.Params = append(fn.Params, value)
		l.locals[param.Index] = value
		l.holdLocal(param)
	}
	l.body(from)
	l.emit(ir.Instr{Op: ir.Return, Wide: &ir.Wide{}})
	scratch, fn.Code = fn.Code, slices.Concat(append(l.filled, fn.Code)...)
	return scratch
}

// at sets the source of the instructions that follow.
func (l *lowerer) at(span source.Span) {
	if span.File != nil && span != l.site.At {
		l.site = &bytecode.Site{At: span, Func: l.site.Func}
	}
}

func (l *lowerer) emit(in ir.Instr) {
	in.Site = l.site
	if len(l.fn.Code) == pieceLength {
		l.filled, l.fn.Code = append(l.filled, l.fn.Code), make([]ir.Instr, 0, pieceLength)
	}
	l.fn.Code = append(l.fn.Code, in)
}

// emitWide gives the instruction its own copy of the values, and the record of what is alive.
func (l *lowerer) emitWide(in ir.Instr, wide ir.Wide) {
	wide.Args, wide.Results = ownCopy(wide.Args), ownCopy(wide.Results)
	in.Wide = &wide
	if in.Op == ir.Call || in.Suspends() {
		wide.Live, l.recorded = l.live, max(l.recorded, l.live)
	}
	l.emit(in)
}

func ownCopy(values []ir.Value) []ir.Value {
	values = slices.Clone(values)
	for i := range values {
		values[i].Words = slices.Clone(values[i].Words)
	}
	return values
}

// hold adds a value to those alive, until release is called with an earlier l.live.
func (l *lowerer) hold(value ir.Value) {
	l.fn.Lives = append(l.fn.Lives, ir.Live{Outer: l.live, Value: value})
	l.live = bytecode.LiveID(len(l.fn.Lives))
}

func (l *lowerer) release(to bytecode.LiveID) {
	l.live, l.fn.Lives = to, l.fn.Lives[:max(to, l.recorded)]
}

func (l *lowerer) arith(op arith.Op, x, y ir.Operand) ir.Operand {
	dst := l.fn.NewReg(types.Int)
	l.emit(ir.Instr{Op: ir.Arith, Arith: op, Dst: dst, X: x, Y: y})
	return ir.Operand{Reg: dst}
}

func (l *lowerer) move(to, from ir.Operand) { l.emit(ir.Instr{Op: ir.Move, Dst: to.Reg, X: from}) }

func (l *lowerer) mark(label ir.Label) { l.emit(ir.Instr{Op: ir.Mark, Label: label}) }

func (l *lowerer) jump(label ir.Label) { l.emit(ir.Instr{Op: ir.Jump, Label: label}) }
